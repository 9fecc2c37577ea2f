/* corbel verify. */
#include "../io/input.h"
#include "../io/output.h"
#include "../sequence.h"
#include "../verifying.h"
#include "commands.h"

int run_verify(const arguments *args)
{
    require_with(args, OPT_JOBS, OPT_SEQ);
    if (has(args, OPT_SEQ)) {
        return verify_sequence(args);
    }
    verifier *v = start_verifying(args);
    cbor_input input = read_cbor(args, EXPECT_MESSAGE);
    if (has(args, OPT_PAYLOAD) && v->checks_payload_profile) {
        v->options.payload = read_option(args, OPT_PAYLOAD); /* it has to be whole to be checked */
    } else if (has(args, OPT_PAYLOAD)) {
        v->options.source = open_source(value_of(args, OPT_PAYLOAD));
    }
    corbel_verified verified;
    finish_verifying(v, verify_message(v, input.cbor, &verified), input.name, input.cbor);
    if (verified.payload.ptr != v->options.payload.ptr) { /* it is attached */
        write_output(args, verified.payload, CONTENT_PAYLOAD, false);
    }
    return 0;
}
