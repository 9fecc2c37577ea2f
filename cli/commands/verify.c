/* corbel verify. */
#include "../batch.h"
#include "../io/output.h"
#include "../path.h"
#include "commands.h"

static void judge_message(void *context, corbel_bytes message, corbel_bytes nonce, judgement *out)
{
    (void)nonce;
    corbel_verified verified;
    verify_message(context, message, &verified, out);
}

int run_verify(const arguments *args)
{
    require_with(args, OPT_JOBS, OPT_SEQ);
    check_batch_options(args);
    verifier *v = start_verifying(args);
    if (has(args, OPT_SEQ)) {
        return verify_batches(args, v, judge_message, v);
    }
    cbor_input input = read_cbor_at(args, EXPECT_MESSAGE);
    bool reads_payload =
        v->checks_payload_profile || has(args, OPT_CONTENT) || v->trust.signer.at_iat;
    if (has(args, OPT_PAYLOAD) && reads_payload) {
        v->options.payload = read_option(args, OPT_PAYLOAD);
    } else if (has(args, OPT_PAYLOAD)) {
        v->options.source = open_source(value_of(args, OPT_PAYLOAD));
    }
    corbel_verified verified;
    judgement j;
    verify_message(v, input.cbor, &verified, &j);
    finish_verifying(v, &j, input.name);
    if (verified.payload.ptr != v->options.payload.ptr) { /* it is attached */
        write_output(args, verified.payload, CONTENT_PAYLOAD, false);
    }
    return 0;
}
