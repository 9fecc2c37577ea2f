/* An AWS Nitro attestation document: a COSE_Sign1 whose payload has the signer's certificates. So
 * the payload is read first, and nothing of it is kept unless the signature then verifies. */
#include "corbel/nitro.h"

#include "corbel/fields.h"

#include "../../token/claims_set.h"

typedef struct {
    corbel_bytes module_id, digest, certificate;
    uint64_t timestamp;
    corbel_item pcrs, cabundle, public_key, user_data, nonce;
} nitro_payload;

static const corbel_field nitro_rows[] = {
    CORBEL_FIELD_TEXT("module_id", nitro_payload, module_id, CORBEL_REQUIRED),
    CORBEL_FIELD_TEXT("digest", nitro_payload, digest, CORBEL_REQUIRED),
    CORBEL_FIELD_INT("timestamp", nitro_payload, timestamp, CORBEL_REQUIRED),
    CORBEL_FIELD_ITEM("pcrs", nitro_payload, pcrs, CORBEL_REQUIRED),
    CORBEL_FIELD_BYTES("certificate", nitro_payload, certificate, CORBEL_REQUIRED),
    CORBEL_FIELD_ITEM("cabundle", nitro_payload, cabundle, CORBEL_REQUIRED),
    CORBEL_FIELD_ITEM("public_key", nitro_payload, public_key, CORBEL_OPTIONAL),
    CORBEL_FIELD_ITEM("user_data", nitro_payload, user_data, CORBEL_OPTIONAL),
    CORBEL_FIELD_ITEM("nonce", nitro_payload, nonce, CORBEL_OPTIONAL),
};
static const corbel_fields nitro_fields = CORBEL_FIELDS(nitro_payload, nitro_rows);

static corbel_bytes bytes_or_null(corbel_item item)
{
    if (!corbel_exists(item) || corbel_equals(item, simple_value(CORBEL_NULL))) {
        return corbel_bytes_of(NULL, 0);
    }
    return corbel_get_bytes(item);
}

static void read_pcrs(corbel_item map, corbel_bytes pcrs[CORBEL_NITRO_PCRS])
{
    if (corbel_type_of(map) != CORBEL_TYPE_MAP || corbel_get_size(map) == 0) {
        corbel__refuse(map, CORBEL_ERR_NITRO, "pcrs", "must be a map with one register or more");
    }
    corbel_item index;
    corbel_item value;
    for (corbel_iter it = corbel_iterate(map); corbel_next_pair(&it, &index, &value);) {
        corbel_bytes pcr = corbel_get_bytes(value);
        pcrs[corbel_get_int_in(index, 0, CORBEL_NITRO_PCRS - 1)] = pcr;
        if (pcr.len != 32 && pcr.len != 48 && pcr.len != 64) {
            corbel__refuse(value, CORBEL_ERR_NITRO, "pcrs", "must each be 32, 48 or 64 bytes");
        }
    }
}

/* Returns how many certificates there are in chain, the signer's first. */
static size_t read_nitro_payload(corbel_nitro_document *out,
                                 corbel_bytes chain[1 + CORBEL_MAX_CERTIFICATES])
{
    nitro_payload p;
    if (corbel_get_fields(out->payload, &nitro_fields, &p, sizeof p) != CORBEL_OK) {
        return 0;
    }
    if (p.module_id.len == 0 || p.timestamp == 0) {
        corbel__refuse(out->payload, CORBEL_ERR_NITRO, p.timestamp ? "module_id" : "timestamp",
                       "is empty");
    }
    if (!bytes_equal(p.digest, corbel_string("SHA384"))) {
        corbel__refuse(out->payload, CORBEL_ERR_NITRO, "digest", "must be SHA384");
    }
    read_pcrs(p.pcrs, out->pcrs);
    out->module_id = p.module_id;
    out->timestamp = p.timestamp;
    out->certificate = p.certificate;
    out->public_key = bytes_or_null(p.public_key);
    out->user_data = bytes_or_null(p.user_data);
    out->nonce = bytes_or_null(p.nonce);
    chain[0] = p.certificate;
    return 1 + corbel_get_certificates(p.cabundle, chain + 1);
}

/* The rest of the scratch is shared between the message and its keyring. */
static corbel_status verify_nitro_signature(const corbel_trust *trust, corbel_bytes document,
                                            const corbel_bytes *chain, size_t count,
                                            corbel_verify_options options, corbel_scratch scratch)
{
    corbel_x509_signer signer = {
        .trust = *trust, .alg = CORBEL_ES384, .chain = chain, .chain_count = count};
    corbel_keyring ring = corbel_x509_keyring(&signer);
    ring.scratch = corbel_scratch_of(scratch.ptr, scratch.cap / 2);
    options.scratch = scratch_after(scratch, scratch.cap / 2);
    corbel_verified verified;
    corbel_status status = corbel_verify(&ring, document, &options, &verified);
    if (status == CORBEL_OK &&
        (verified.type != CORBEL_SIGN1 || !bytes_equal(signer.certificate, chain[0]))) {
        status = CORBEL_ERR_NITRO;
    }
    corbel_key_release(&signer.key);
    return status;
}

static corbel_status verify_nitro(const corbel_trust *trust, corbel_bytes document,
                                  corbel_bytes nonce, const corbel_verify_options *options,
                                  corbel_nitro_document *out)
{
    corbel_unverified seen;
    corbel_status status = corbel_peek(document, 0, options, &seen);
    if (status != CORBEL_OK) {
        return status;
    }
    corbel_reader *reader = &out->reader;
    corbel__reader_init(reader, document, options->scratch);
    reader->scratch.len = options->scratch.cap - seen.scratch.cap;
    out->payload = corbel__open_checked(reader, seen.unverified_payload, CORBEL_GENERAL);
    corbel_bytes chain[1 + CORBEL_MAX_CERTIFICATES];
    size_t count = read_nitro_payload(out, chain);
    if (reader->status >= CORBEL_ERR_TYPE && reader->status <= CORBEL_ERR_NOT_FOUND) {
        reader->error.reason = reader->status == CORBEL_ERR_NOT_FOUND
                                   ? "is missing"
                                   : "has a value of the wrong type or range";
        reader->status = CORBEL_ERR_NITRO;
    }
    if (reader->status != CORBEL_OK) {
        return corbel__reader_verdict(reader, options->error);
    }
    status = verify_nitro_signature(trust, document, chain, count, *options,
                                    scratch_unused(&reader->scratch));
    if (status == CORBEL_ERR_SCRATCH && options->error) {
        options->error->needed = reader->scratch.len + 2 * options->error->needed + 16;
    }
    if (status != CORBEL_OK) {
        return status;
    }
    if (nonce.ptr && !(out->nonce.ptr && bytes_equal(nonce, out->nonce))) {
        corbel__refuse(out->payload, CORBEL_ERR_NONCE, "nonce",
                       out->nonce.ptr ? "has another value" : "is missing");
    }
    return corbel__reader_verdict(reader, options->error);
}

corbel_status corbel_nitro_verify(const corbel_trust *trust, corbel_bytes document,
                                  corbel_bytes nonce, const corbel_verify_options *options,
                                  corbel_nitro_document *out)
{
    memset(out, 0, sizeof *out);
    corbel_status status =
        verify_nitro(trust, document, nonce, options ? options : &(corbel_verify_options){0}, out);
    if (status != CORBEL_OK) {
        memset(out, 0, sizeof *out);
    }
    return status;
}
