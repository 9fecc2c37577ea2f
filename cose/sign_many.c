#include "corbel/sign.h"

#include "compose.h"

/* Readies the trip for a signer, and appends its COSE_Signature up to the signature itself. */
static corbel_status append_signer(corbel_buffer *out, trip *t, const corbel_signer *signer,
                                   const corbel_sign_options *options)
{
    corbel_status status = ready_to_sign(t, &corbel__sign, signer->key, options);
    if (status != CORBEL_OK) {
        return status;
    }
    corbel_sign_options headers = {
        .kid = signer->kid, .params = signer->params, .protected_bytes = signer->protected_bytes};
    header_plan plan = {.options = &headers, .alg = t->op.alg->id};
    append_head(out, CORBEL_TYPE_ARRAY, 3);
    status = corbel__append_headers(out, &plan);
    t->parts[SIGNER_PROTECTED] = plan.protected_bytes;
    return status;
}

static corbel_status compose(trip *t, const corbel_signer *signers, size_t count,
                             const corbel_sign_options *options, corbel_buffer *out)
{
    if (count == 0 || count > CORBEL_MAX_SIGNERS) {
        return CORBEL_ERR_SIGNER_COUNT;
    }
    corbel_buffer rest = {0};
    append_head(&rest, CORBEL_TYPE_ARRAY, count);
    for (size_t i = 0; i < count; i++) {
        corbel_status status = append_signer(&rest, t, &signers[i], options);
        if (status != CORBEL_OK) {
            return status;
        }
        rest.len += signature_room(t);
    }

    header_plan body = {.options = options};
    corbel_status status =
        corbel__compose_body(out, CORBEL_SIGN, &body, &t->parts[PAYLOAD], rest.len);
    if (status != CORBEL_OK) {
        return status;
    }
    append_head(out, CORBEL_TYPE_ARRAY, count);
    for (size_t i = 0; i < count && status == CORBEL_OK; i++) {
        append_signer(out, t, &signers[i], options);
        t->parts[BODY_PROTECTED] = body.protected_bytes;
        append_signature(out, t);
        status = corbel__sign.run(t);
    }
    return status;
}

corbel_status corbel_sign_many(const corbel_signer *signers, size_t count, corbel_bytes payload,
                               const corbel_sign_options *options, corbel_buffer *out)
{
    trip t = {.parts[PAYLOAD] = payload};
    options = sign_options(options);
    corbel_status status = compose(&t, signers, count, options, out);
    if (status != CORBEL_OK) {
        restore_payload(&t, payload, out);
    }
    return signing_result(&t, status, options->error, out);
}
