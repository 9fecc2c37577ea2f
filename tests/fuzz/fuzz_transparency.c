/* Receipts, statements and hash envelopes: a refusal hands out nothing, the scratch that is asked
 * for is enough, and a root that is handed out is the one that was signed.
 * Inputs in CI: 10000. */
#include "../../cose/key/provider.h"
#include "lenient.h"

enum { INCLUSION, CONSISTENCY, STATEMENT, ENVELOPE, USES };

/* As the lenient provider's, every digest is all ones. */
static corbel_status hash_content(const corbel_content *content, uint8_t *digest, size_t size)
{
    corbel_bytes piece;
    do {
        piece = corbel_bytes_of(NULL, 0);
        REQUIRE_OK(content->read(content->context, &piece));
    } while (copy_of(piece).len > 0);
    memset(digest, 1, size);
    return CORBEL_OK;
}

static corbel_status verifying_receipts(call *c)
{
    static const corbel_provider provider = {.hash_content = hash_content};
    unsigned use = *(const unsigned *)c->context;
    uint8_t ones[CORBEL_TREE_HASH_SIZE];
    corbel_bytes start = corbel_bytes_of(memset(ones, 1, sizeof ones), sizeof ones);
    corbel_keyring ring = lenient_keyring();
    corbel_verify_options options = {.scratch = c->scratch, .error = &c->error};
    corbel_receipt out;
    corbel_status status;
    if (use == INCLUSION) {
        status = corbel_receipt_verify_inclusion(&ring, &provider, c->input, start, &options, &out);
    } else if (use == CONSISTENCY) {
        status =
            corbel_receipt_verify_consistency(&ring, &provider, c->input, start, &options, &out);
    } else {
        status = corbel_statement_verify_receipts(&ring, &provider, c->input, &options, &out);
    }
    c->out.len = 0;
    corbel_bytes accepted = take_accepted();
    if (status != CORBEL_OK) {
        REQUIRE(is_zeroed(&out, sizeof out));
        return status;
    }
    REQUIRE(out.key && out.index < CORBEL_MAX_RECEIPTS && accepted.len > sizeof out.root);
    REQUIRE(same(bytes_from(accepted, accepted.len - sizeof out.root),
                 corbel_bytes_of(out.root, sizeof out.root)));
    return status;
}

static void read_envelope(corbel_bytes data)
{
    corbel_keyring ring = lenient_keyring();
    corbel_verify_options options = {.scratch = ample_scratch()};
    corbel_verified verified;
    corbel_status status = corbel_verify(&ring, data, &options, &verified);
    take_accepted();
    if (status != CORBEL_OK) {
        return;
    }
    corbel_hash_envelope envelope;
    if (corbel_hash_envelope_read(&verified, options.scratch, &envelope, NULL) != CORBEL_OK) {
        REQUIRE(is_zeroed(&envelope, sizeof envelope));
        return;
    }
    REQUIRE(copy_of(envelope.digest).len == digest_size_of(envelope.hash));
    copy_of(envelope.location);
    corbel_unverified seen;
    REQUIRE_OK(corbel_peek(data, 0, &(corbel_verify_options){.scratch = spare_scratch()}, &seen));
    REQUIRE(corbel_hash_envelope_alg(&seen) == envelope.hash);
}

void fuzz(corbel_bytes data)
{
    unsigned use = choice(USES);
    if (use == ENVELOPE) {
        read_envelope(data);
    } else {
        tightly(verifying_receipts, data, &use);
    }
}
