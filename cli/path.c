/* Following --at, and saying where it went astray. */
#include "path.h"

#include "corbel/token.h"
#include "memory.h"

corbel_status follow_path(const arguments *args, expectation expected, corbel_bytes *cbor,
                          corbel_scratch scratch, sentence *why)
{
    const char *path = value_of(args, OPT_AT);
    if (!path) {
        return CORBEL_OK;
    }
    if (path[0] != '/') {
        fail(EXIT_USAGE, "--at takes steps after slashes, such as /documents/0, not \"%s\"", path);
    }
    corbel_reader reader;
    corbel_item item = corbel_follow(corbel_read(&reader, *cbor, scratch), path);
    corbel_bytes found =
        expected == EXPECT_MESSAGE ? corbel_get_message(item) : corbel_get_encoded(item);
    if (reader.status == CORBEL_OK) {
        *cbor = found;
        return CORBEL_OK;
    }
    const char *step = path + reader.error.value;
    int len = (int)strcspn(step, "/");
    *why = (sentence){""};
    if (reader.status == CORBEL_ERR_NOT_FOUND) {
        say(why, "--at: there is no %.*s in %.*s", len, step, (int)reader.error.value, path);
    } else if (reader.status == CORBEL_ERR_TYPE) {
        say(why, "--at: %.*s is neither an array nor a map", (int)reader.error.value, path);
    } else {
        say(why, "--at: on the way to %.*s: %s",
            len > 0 ? (int)reader.error.value + len : (int)strlen(path), path,
            corbel_status_text(reader.status));
    }
    say(why, ", at offset %zu", reader.error.offset);
    return reader.status;
}

cbor_input item_at_path(const arguments *args, expectation expected, cbor_input input)
{
    workspace *work = new_workspace(0);
    sentence *why = allocate(sizeof *why);
    corbel_status status;
    do {
        status = follow_path(args, expected, &input.cbor, work->scratch, why);
    } while (again(work, status));
    if (status != CORBEL_OK) {
        fail(EXIT_REFUSED, "%s: %s", input.name, why->text);
    }
    *why = (sentence){""};
    say(why, "%s at %s", input.name, value_of(args, OPT_AT));
    input.name = why->text;
    return input;
}

cbor_input read_cbor_at(const arguments *args, expectation expected)
{
    if (!has(args, OPT_AT)) {
        return read_cbor(args, expected);
    }
    return item_at_path(args, expected, read_cbor(args, EXPECT_ITEM));
}
