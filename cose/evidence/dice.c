/* Verifying a DICE chain, from the root down. A certificate is read only after it has verified, and
 * a key is used only after a trusted one has vouched for it.
 *
 * Every refusal is the error of one reader over the whole chain, after which further steps do
 * nothing. */
#include "corbel/dice.h"

#include "corbel/key_set.h"
#include "corbel/sign1.h"

#include "../key/formats.h"
#include "../keyring.h"
#include "../token/claims_set.h"
#include "../token/policy.h"
#include "dice_claims.h"

typedef struct {
    corbel_dice_layer layer;
    corbel_item mode;
} dice_record;

#define DICE_ROW(kind, label, member, presence)                                                    \
    CORBEL_FIELD_##kind(label, dice_record, layer.member, CORBEL_##presence)

static const corbel_field dice_rows[] = {
    DICE_ROW(TEXT, CORBEL_CWT_ISS, issuer, OPTIONAL),
    DICE_ROW(TEXT, CORBEL_CWT_SUB, subject, OPTIONAL),
    DICE_ROW(BYTES, DICE_CODE_HASH, code_hash, OPTIONAL),
    DICE_ROW(BYTES, DICE_CODE_DESCRIPTOR, code_descriptor, OPTIONAL),
    DICE_ROW(BYTES, DICE_CONFIGURATION_HASH, configuration_hash, OPTIONAL),
    DICE_ROW(BYTES, DICE_CONFIGURATION_DESCRIPTOR, configuration_descriptor, OPTIONAL),
    DICE_ROW(BYTES, DICE_AUTHORITY_HASH, authority_hash, OPTIONAL),
    DICE_ROW(BYTES, DICE_AUTHORITY_DESCRIPTOR, authority_descriptor, OPTIONAL),
    CORBEL_FIELD_ITEM(DICE_MODE, dice_record, mode, CORBEL_OPTIONAL),
    DICE_ROW(BYTES, DICE_SUBJECT_PUBLIC_KEY, subject_public_key, OPTIONAL),
    DICE_ROW(BYTES, DICE_KEY_USAGE, key_usage, OPTIONAL),
    DICE_ROW(TEXT, DICE_PROFILE_NAME, profile_name, OPTIONAL),
};
static const corbel_fields dice_fields = CORBEL_FIELDS(dice_record, dice_rows);

typedef struct {
    const corbel_dice_options *options;
    corbel_dice_chain *out; /* its leaf is the key that the next certificate has to verify under */
    corbel_reader reader;
    size_t certificate_count;
    corbel_bytes public_keys[1 + CORBEL_MAX_DICE_LAYERS]; /* the x or the modulus of each, the
                                                             root's first */
    size_t key_count;
} dice_verifier;

static void demand(bool truth, corbel_item item, const char *subject, const char *reason)
{
    if (!truth) {
        corbel__refuse(item, CORBEL_ERR_DICE, subject, reason);
    }
}

/* Makes a COSE_Key the leaf. Returns whether the chain has had that key before. */
static bool take_dice_key(dice_verifier *v, corbel_item map)
{
    if (!corbel_exists(map)) {
        return false;
    }
    corbel_key_data data;
    corbel_key_release(&v->out->leaf);
    corbel_status status = corbel__read_cose_key(map, &data, &v->reader.error);
    demand(status != CORBEL_OK || !is_private(&data), map, "a key", "is not public");
    if (status == CORBEL_OK && corbel_exists(map)) {
        status = corbel_key_import_with_fallback(&v->out->leaf, v->options->provider,
                                                 v->options->fallback, &data);
    }
    if (status != CORBEL_OK) {
        corbel_reject(map, status);
    }
    corbel_bytes public_key = without_zeros(data.type == CORBEL_KEY_RSA ? data.n : data.x);
    bool is_known = false;
    for (size_t i = 0; i < v->key_count; i++) {
        is_known = is_known || bytes_equal(v->public_keys[i], public_key);
    }
    v->public_keys[v->key_count++] = public_key;
    return is_known;
}

/* Returns the payload, which stays where it is even if it was joined in scratch. */
static corbel_bytes verify_dice_certificate(dice_verifier *v, corbel_item certificate,
                                            const corbel_keyring *keys)
{
    corbel_error error = {0};
    corbel_verify_options options = {
        .tagging = CORBEL_UNTAGGED, .scratch = scratch_unused(&v->reader.scratch), .error = &error};
    corbel_verified verified = {0};
    corbel_bytes message = corbel_get_encoded(certificate);
    if (!corbel_exists(certificate)) {
        return verified.payload;
    }
    corbel_status status = corbel_verify(keys, message, &options, &verified);
    if (status != CORBEL_OK) {
        corbel__reject_at(&v->reader, message.ptr + error.offset, status);
        v->reader.error.needed = v->reader.scratch.len + error.needed;
        v->reader.error.subject = error.subject;
        return verified.payload;
    }
    if (verified.payload.ptr == options.scratch.ptr) {
        v->reader.scratch.len += verified.payload.len;
    }
    demand(verified.type == CORBEL_SIGN1, certificate, "a certificate", "is no COSE_Sign1");
    uint32_t fingerprint = verified.key->fingerprint;
    demand(fingerprint == 0 || fingerprint == v->out->leaf.fingerprint, certificate, "the root key",
           "is not the trusted one");
    return verified.payload;
}

/* One byte, or in early versions an integer. What is not known counts as not configured. */
static corbel_dice_mode mode_of(corbel_item item)
{
    int64_t number = 0;
    if (corbel_type_of(item) == CORBEL_TYPE_BYTES) {
        corbel_bytes byte = corbel_get_bytes(item);
        demand(byte.len == 1, item, "mode", "must be one byte");
        number = byte.len == 1 ? byte.ptr[0] : 0;
    } else if (corbel_exists(item)) {
        demand(corbel__saturated(item, &number), item, "mode", "must be one byte");
    }
    return number > 0 && number <= CORBEL_DICE_RECOVERY ? (corbel_dice_mode)number
                                                        : CORBEL_DICE_NOT_CONFIGURED;
}

/* The bits are little-endian, but early versions have them the other way round. */
static bool is_key_cert_sign_alone(corbel_bytes usage)
{
    enum { KEY_CERT_SIGN = 0x20 };
    size_t nonzero = 0;
    for (size_t i = 0; i < usage.len; i++) {
        nonzero += usage.ptr[i] != 0 ? 1 : 0;
    }
    return nonzero == 1 &&
           (usage.ptr[0] == KEY_CERT_SIGN || usage.ptr[usage.len - 1] == KEY_CERT_SIGN);
}

static void check_dice_names(const dice_verifier *v, const corbel_dice_layer *layer,
                             corbel_item claims)
{
    const corbel_dice_chain *chain = v->out;
    demand(layer->issuer.len > 0, claims, "iss", "is missing or empty");
    demand(layer->subject.len > 0, claims, "sub", "is missing or empty");
    demand(chain->count == 0 || bytes_equal(layer->issuer, chain->layers[chain->count - 1].subject),
           claims, "iss", "is not the sub of the certificate before");
    for (size_t i = 0; i < chain->count; i++) {
        demand(!bytes_equal(layer->subject, chain->layers[i].subject), claims, "sub",
               "comes twice in the chain");
    }
}

static void check_dice_dates(dice_verifier *v, corbel_item claims)
{
    if (corbel_exists(claims)) {
        policy_claims found = {.reader = &v->reader};
        corbel__find_policy_claims(&found, claims.at);
        corbel__check_policy(&found,
                             &(corbel_cwt_policy){.now = v->options->now, .any_audience = true});
    }
}

static void add_dice_layer(dice_verifier *v, corbel_bytes payload)
{
    dice_record record;
    corbel_dice_layer *layer = &record.layer;
    corbel_item claims = corbel__open_checked(&v->reader, payload, CORBEL_GENERAL);
    if (corbel_get_fields(claims, &dice_fields, &record, sizeof record) == CORBEL_ERR_TYPE) {
        v->reader.status = CORBEL_ERR_DICE;
        v->reader.error.subject = "a claim";
        v->reader.error.reason = "has the wrong type";
    }
    layer->claims = payload;
    layer->mode = mode_of(record.mode);
    check_dice_names(v, layer, claims);
    check_dice_dates(v, claims);
    demand(is_key_cert_sign_alone(layer->key_usage), claims, "key_usage",
           "must be keyCertSign alone");
    demand(layer->subject_public_key.len > 0, claims, "subject_public_key", "is missing");

    bool is_known = take_dice_key(
        v, corbel__open_checked(&v->reader, layer->subject_public_key, CORBEL_GENERAL));
    bool is_degenerate = is_known && v->certificate_count == 1;
    if (!is_degenerate) {
        demand(!is_known, claims, "subject_public_key", "comes twice in the chain");
        demand(layer->code_hash.ptr, claims, "code_hash", "is missing");
        demand(layer->configuration_descriptor.ptr, claims, "configuration_descriptor",
               "is missing");
        demand(layer->authority_hash.ptr, claims, "authority_hash", "is missing");
        demand(record.mode.at, claims, "mode", "is missing");
    }
    if (!v->options->any_mode && (is_degenerate || layer->mode != CORBEL_DICE_NORMAL)) {
        corbel_reject(claims, CORBEL_ERR_DICE_MODE);
    }
    v->out->layers[v->out->count++] = *layer;
}

static void verify_dice_layers(dice_verifier *v, const corbel_keyring *roots, corbel_item chain)
{
    size_t size = corbel_type_of(chain) == CORBEL_TYPE_ARRAY ? corbel_get_size(chain) : 0;
    demand(size >= 2, chain, "it", "must be an array of a root key and certificates");
    demand(size <= 1 + CORBEL_MAX_DICE_LAYERS, chain, "it", "has more than 32 certificates");
    v->certificate_count = size - 1;
    corbel_item item;
    corbel_iter elements = corbel_iterate(chain);
    if (corbel_next(&elements, &item)) {
        take_dice_key(v,
                      corbel__open_checked(&v->reader, corbel_get_encoded(item), CORBEL_GENERAL));
    }
    const corbel_keyring issuer = {.keys = &v->out->leaf, .count = 1};
    while (corbel_next(&elements, &item)) {
        int64_t position = (int64_t)v->out->count + 1;
        if (position == 1) {
            verify_dice_certificate(v, item, roots);
        }
        add_dice_layer(v, verify_dice_certificate(v, item, &issuer));
        bool value_is_a_date =
            v->reader.status == CORBEL_ERR_EXPIRED || v->reader.status == CORBEL_ERR_NOT_YET_VALID;
        if (v->reader.status != CORBEL_OK && !value_is_a_date) {
            v->reader.error.value = position;
        }
    }
}

corbel_status corbel_dice_verify(const corbel_keyring *roots, corbel_bytes chain,
                                 const corbel_dice_options *options, corbel_dice_chain *out)
{
    memset(out, 0, sizeof *out);
    if (!options || !options->provider) {
        return CORBEL_ERR_ARGUMENT;
    }
    dice_verifier v = {.options = options, .out = out};
    verify_dice_layers(&v, roots, corbel_read(&v.reader, chain, options->scratch));
    if (v.reader.status != CORBEL_OK) {
        corbel_key_release(&out->leaf);
        memset(out, 0, sizeof *out);
        corbel__forget_signer_keys(roots);
    }
    return corbel__reader_verdict(&v.reader, options->error);
}
