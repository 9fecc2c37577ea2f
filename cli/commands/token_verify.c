/* corbel token verify. */
#include "../batch.h"
#include "../io/output.h"
#include "../path.h"
#include "../tokens.h"
#include "commands.h"

int run_token_verify(const arguments *args)
{
    check_batch_options(args);
    verifier *v;
    token_verifier *tokens = start_tokens(args, &v);
    if (has(args, OPT_SEQ) || has(args, OPT_LINES)) {
        return verify_batches(args, v, judge_token, tokens);
    }
    bool is_chain = token_profile_of(args, false) == TOKEN_DICE;
    cbor_input input =
        read_cbor_at(args, is_chain && !has(args, OPT_AT) ? EXPECT_ITEM : EXPECT_MESSAGE);
    judgement j;
    judge_token(tokens, input.cbor, corbel_bytes_of(NULL, 0), &j);
    finish_verifying(v, &j, input.name);
    write_output(args, j.result, CONTENT_LINE, false);
    return 0;
}
