/* corbel sign. */
#include "../content.h"
#include "../io/input.h"
#include "../signing.h"
#include "commands.h"

int run_sign(const arguments *args)
{
    signing *s = start_signing(args);
    corbel_bytes payload = {0};
    s->options.detached = has(args, OPT_DETACHED);
    if (has(args, OPT_HASH)) {
        payload = hash_input(args, &s->options);
    } else if (s->options.detached) {
        s->options.source = open_source(args->input);
    } else {
        payload = read_raw(args->input);
    }
    return finish_signing(args, s, sign_payload(s, payload));
}
