/* Acting on a reading: refusing it, asking for --in, or saying how the input was read. */
#include "input.h"

#include <stdlib.h>

#include "../memory.h"
#include "../report.h"
#include "spelling/decoder.h"
#include "spelling/others.h"
#include "system.h"

/* An argument of this length that spells bytes was hardly meant as a file's name. */
enum { LONG_ARGUMENT = 80 };

spelling stated_spelling(const arguments *args)
{
    sentence names = {""};
    for (spelling how = SPELLED_BINARY; how < SPELLED_UNKNOWN; how++) {
        say(&names, "%s|", spelling_name(how));
    }
    say(&names, "base64url");
    int choice = choice_of(args, OPT_IN, names.text, -1);
    if (choice < 0) {
        return SPELLED_UNKNOWN;
    }
    return choice < SPELLED_UNKNOWN ? (spelling)choice : SPELLED_BASE64;
}

static void refuse_if_unclear(const reading *r, const char *name)
{
    if (r->trouble && r->line > 0) {
        fail(EXIT_REFUSED, "%s: line %zu: %s", name, r->line, r->trouble);
    }
    if (r->trouble) {
        fail(EXIT_REFUSED, "%s: %s", name, r->trouble);
    }
    if (r->rival != SPELLED_UNKNOWN) {
        fail(EXIT_USAGE, "%s is well-formed CBOR both as %s and as %s; say which with --in", name,
             spelling_name(r->spelling), spelling_name(r->rival));
    }
}

static const char *name_with_reading(const reading *r, const char *name)
{
    if (r->spelling == SPELLED_BINARY && !r->has_newline) {
        return name;
    }
    sentence *full = allocate(sizeof *full);
    say(full, "%s", name);
    if (r->spelling != SPELLED_BINARY) {
        say(full, " (read as %s", spelling_in_words(r->spelling));
        if (r->overruled != SPELLED_UNKNOWN) {
            say(full, "; --in %s reads it otherwise", spelling_name(r->overruled));
        }
        say(full, ")");
    }
    if (r->has_newline) {
        say(full, " has a newline after the CBOR, as echo and editors add one");
    }
    return full->text;
}

static cbor_input cbor_named(const arguments *args, corbel_bytes raw, expectation expected,
                             const char *name)
{
    spelling stated = stated_spelling(args);
    reading r = find_cbor(raw, stated, expected, new_workspace(0)->scratch);
    keep(r.owned, r.cbor);
    refuse_if_unclear(&r, name);
    if (r.likelier != SPELLED_UNKNOWN) {
        warn(
            "note: %s looks like %s, but was read as %s, so offsets and other text count as items; "
            "--in %s leaves them out",
            name, spelling_in_words(r.likelier), spelling_name(r.spelling),
            spelling_name(r.likelier));
    }
    if (r.doubt) {
        warn("note: %s %s", name, r.doubt);
    }
    if (r.spelling == SPELLED_LIST && stated != SPELLED_LIST && expected < EXPECT_MESSAGE) {
        warn("note: %s was read as a list of bytes, not as an array of numbers", name);
    }
    return (cbor_input){r.cbor, name_with_reading(&r, name)};
}

cbor_input cbor_in(const arguments *args, corbel_bytes raw, expectation expected)
{
    return cbor_named(args, raw, expected, input_name(args->input));
}

/* A misspelt file name must stay a missing file, though many are base64 or hex of something. So the
 * argument has to be a well-formed array, map or tag; or, to be refused for what it is, a long one
 * that has a frame, or starts as a message or a JWT does. */
bool is_spelled_in_argument(const arguments *args, expectation expected)
{
    enum { ARRAY_OF_FOUR = 0x84 };
    if (!args->input || strcmp(args->input, "-") == 0 || !system_is_missing(args->input)) {
        return false;
    }
    corbel_bytes text = corbel_string(args->input);
    corbel_scratch scratch = new_workspace(0)->scratch;
    reading r = find_cbor(text, stated_spelling(args), expected, scratch);
    bool is_spelled = r.spelling != SPELLED_BINARY && starts_with_container(r.cbor);
    bool is_good = is_spelled && !r.trouble && is_as_expected(r.cbor, expected, scratch);
    bool is_message =
        is_spelled && (major_of(r.cbor.ptr) == CORBEL_TYPE_TAG || *r.cbor.ptr == ARRAY_OF_FOUR);
    bool is_framed = r.spelling > SPELLED_BASE64;
    free(r.owned);
    return is_good || (text.len >= LONG_ARGUMENT && (is_message || is_framed || is_jwt(text)));
}

cbor_input read_cbor(const arguments *args, expectation expected)
{
    if (!is_spelled_in_argument(args, expected)) {
        return cbor_in(args, read_raw(args->input), expected);
    }
    if (strlen(args->input) < LONG_ARGUMENT) {
        warn("note: there is no file %s, so the argument itself is the input", args->input);
    }
    return cbor_named(args, corbel_string(args->input), expected, "the argument");
}
