/* corbel countersign. */
#include "corbel/countersign.h"

#include "../explain.h"
#include "../io/input.h"
#include "../io/output.h"
#include "../keys.h"
#include "commands.h"

static const corbel_key *only_key(const arguments *args, const loaded_keys *loaded)
{
    if (loaded->count > 1 || use_count(args, OPT_KID) > 1) {
        fail(EXIT_USAGE, "countersign takes one key and one --kid; run it once for each key");
    }
    if (loaded->keys->type == CORBEL_KEY_SYMMETRIC) {
        fail(EXIT_USAGE, "a symmetric key cannot make a countersignature");
    }
    return loaded->keys;
}

static bool is_fault_of_message(corbel_status status)
{
    bool is_about_key = status >= CORBEL_ERR_KEY_FORMAT && status <= CORBEL_ERR_PROVIDER;
    return status > CORBEL_ERR_TOO_LARGE && !is_about_key;
}

int run_countersign(const arguments *args)
{
    loaded_keys loaded = load_keys(args, true);
    forget_passwords();
    const corbel_key *key = only_key(args, &loaded);
    cbor_input input = read_cbor(args, EXPECT_MESSAGE);
    workspace *work = new_workspace(0);
    corbel_countersign_options options = {
        .kid = has(args, OPT_KID) ? corbel_string(value_of(args, OPT_KID)) : key->kid,
        .aad = read_option(args, OPT_AAD),
        .source = has(args, OPT_PAYLOAD) ? open_source(value_of(args, OPT_PAYLOAD)) : NULL,
        .error = &work->error};
    corbel_status status;
    do {
        options.scratch = work->scratch;
        status = corbel_countersign(key, input.cbor, &options, &work->out);
    } while (again(work, status));
    release_keys(&loaded);
    if (is_fault_of_message(status)) {
        fail(EXIT_REFUSED, "%s: %s", input.name,
             explain_message(status, &work->error, input.cbor, work->scratch).text);
    }
    if (status != CORBEL_OK) {
        fail(EXIT_USAGE, "cannot countersign: %s", explain(status, &work->error).text);
    }
    write_output(args, output_of(work), CONTENT_BINARY, false);
    return 0;
}
