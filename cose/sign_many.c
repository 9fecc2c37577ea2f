/* Writing a COSE_Sign (RFC 9052, 4.1). */
#include "corbel/sign.h"

#include "../src/inner/encode.h"
#include "sign.h"

/* Prepares s for a signer, and appends its COSE_Signature up to the signature itself. */
static corbel_status append_signer(corbel_buffer *out, sig_structure *s,
                                   const corbel_signer *signer, const corbel_sign_options *options)
{
    corbel_status status = corbel__prepare_to_sign(s, &corbel__sign, signer->key, options);
    if (status != CORBEL_OK) {
        return status;
    }
    corbel_sign_options headers = {
        .kid = signer->kid, .params = signer->params, .protected_bytes = signer->protected_bytes};
    header_plan plan = {.options = &headers, .alg = s->op.alg->id};
    append_head(out, CORBEL_TYPE_ARRAY, 3);
    status = corbel__append_headers(out, &plan);
    s->signer_protected = plan.protected_bytes;
    return status;
}

/* This also finds any fault in the signers, before anything is written. */
static corbel_status measure_signers(sig_structure *s, const corbel_signer *signers, size_t count,
                                     const corbel_sign_options *options, size_t *size)
{
    if (count == 0 || count > CORBEL_MAX_SIGNERS) {
        return CORBEL_ERR_SIGNER_COUNT;
    }
    corbel_buffer counter = {0};
    append_head(&counter, CORBEL_TYPE_ARRAY, count);
    for (size_t i = 0; i < count; i++) {
        corbel_status status = append_signer(&counter, s, &signers[i], options);
        if (status != CORBEL_OK) {
            return status;
        }
        counter.len += string_size(s->signature.len);
    }
    *size = counter.len;
    return CORBEL_OK;
}

static corbel_status write_and_sign_all(sig_structure *s, const corbel_signer *signers,
                                        size_t count, const corbel_sign_options *options,
                                        corbel_buffer *out)
{
    size_t signers_size = 0;
    corbel_status status = measure_signers(s, signers, count, options, &signers_size);
    if (status != CORBEL_OK) {
        return status;
    }
    header_plan body = {.options = options};
    status = corbel__write_body(out, s, &body, signers_size);
    if (status != CORBEL_OK) {
        return status;
    }
    append_head(out, CORBEL_TYPE_ARRAY, count);
    for (size_t i = 0; i < count && status == CORBEL_OK; i++) {
        append_signer(out, s, &signers[i], options);
        corbel__reserve_signature(out, s);
        status = corbel__sign.run(s);
    }
    return status;
}

corbel_status corbel_sign_many(const corbel_signer *signers, size_t count, corbel_bytes payload,
                               const corbel_sign_options *options, corbel_buffer *out)
{
    sig_structure s = {.payload = payload};
    options = sign_options(options);
    corbel_status status = write_and_sign_all(&s, signers, count, options, out);
    return corbel__signing_result(&s, status, payload.ptr, options->error, out);
}
