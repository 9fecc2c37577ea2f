/* Verifying a CCA collection: the platform vouches for the realm's key by its hash. */
#include "corbel/cca.h"

#include "../../src/inner/bytes.h"
#include "../alg.h"
#include "../key/formats.h"
#include "../keyring.h"
#include "../token/claims_set.h"
#include "../token/verify.h"

enum { FORMAT_EAT_CWT = 263 };

static const char *judge(corbel_message_type type, corbel_alg alg, bool identified)
{
    (void)alg;
    (void)identified;
    return type == CORBEL_SIGN1 ? NULL : "must be a COSE_Sign1";
}

#define RULES(shape)                                                                               \
    {                                                                                              \
        .claims = &(shape), .tagging = CORBEL_TAGGED, .single = true, .judge_message = judge       \
    }
static const corbel_token_rules platform_rules = RULES(corbel__cca_platform_claims);
static const corbel_token_rules realm_rules = RULES(corbel__cca_realm_claims);

/* Starts a reader on the collection, and returns one of its tokens. */
static corbel_bytes open_member(corbel_reader *reader, corbel_bytes collection, int64_t label,
                                corbel_scratch scratch)
{
    corbel_item root = corbel_read_checked(reader, collection, CORBEL_GENERAL, scratch);
    root = corbel_untag(root, TAG_SELF_DESCRIBED);
    uint64_t tag = corbel_type_of(root) == CORBEL_TYPE_TAG ? corbel_get_tag(root) : 0;
    corbel_item map = corbel_untag(root, tag);
    if ((tag != CORBEL_TAG_CCA && tag != CORBEL_TAG_CCA_CMW) ||
        corbel_type_of(map) != CORBEL_TYPE_MAP) {
        corbel_reject(root, CORBEL_ERR_CCA);
    }
    corbel_item token = corbel_find(map, label);
    if (tag == CORBEL_TAG_CCA_CMW && corbel_type_of(token) == CORBEL_TYPE_ARRAY &&
        corbel_equals(corbel_at(token, 0), corbel_int_value(FORMAT_EAT_CWT))) {
        token = corbel_at(token, 1);
    }
    if (corbel_type_of(token) != CORBEL_TYPE_BYTES) {
        corbel_reject(token, CORBEL_ERR_CCA);
    }
    return corbel_get_bytes(token);
}

typedef struct {
    const corbel_provider *provider;
    corbel_item challenge; /* the platform's */
    corbel_reader *reader; /* the platform's, which gets the error if there is no key to be had */
    corbel_key key;
} realm_key;

/* A COSE_Key or, in older tokens, a bare point. */
static corbel_status import_key(realm_key *r, corbel_item claim, corbel_bytes encoded)
{
    corbel_key_data data = {.type = CORBEL_KEY_EC2};
    corbel_status status = CORBEL_ERR_KEY_MALFORMED;
    if (encoded.ptr[0] != POINT_UNCOMPRESSED) {
        status = corbel__read_cose_key(corbel_enter(claim, CORBEL_GENERAL), &data, NULL);
    }
    for (unsigned curve = CORBEL_CURVE_P256;
         curve <= CORBEL_CURVE_P521 && encoded.ptr[0] == POINT_UNCOMPRESSED && status != CORBEL_OK;
         curve++) {
        data.curve = curve;
        status = corbel__set_point(&data, encoded) ? CORBEL_OK : status;
    }
    return status == CORBEL_OK ? corbel_key_import(&r->key, r->provider, &data) : status;
}

/* The realm's claims are not yet verified here; the key among them is, by the binding. */
static corbel_status choose(void *context, const corbel_unverified *message, size_t attempt,
                            const corbel_key **key)
{
    realm_key *r = context;
    if (attempt > 0 || r->key.ops) {
        return CORBEL_ERR_NO_KEY;
    }
    corbel_item claims = corbel__open_claims(r->reader, message->unverified_payload, &realm_rules);
    corbel_item claim = corbel_find(claims, CORBEL_CCA_REALM_KEY);
    corbel_bytes encoded = corbel_get_bytes(claim);
    corbel_alg hash =
        corbel__alg_spelled(corbel_get_text(corbel_find(claims, CORBEL_CCA_REALM_KEY_HASH)));
    if (r->reader->status != CORBEL_OK) {
        return r->reader->status;
    }
    uint8_t bytes[DIGEST_MAX];
    corbel_buffer digest = {bytes, sizeof bytes, 0};
    corbel_status status = corbel_hash(r->provider, hash, encoded, &digest);
    if (status != CORBEL_OK) {
        return status;
    }
    if (!corbel_equals(r->challenge, corbel_bytes_value(corbel_bytes_of(bytes, digest.len)))) {
        return CORBEL_ERR_BINDING;
    }
    *key = &r->key;
    return import_key(r, claim, encoded);
}

corbel_status corbel_cca_verify(const corbel_keyring *platform_keys,
                                const corbel_provider *provider, corbel_bytes token,
                                const corbel_token_policy *policy, corbel_cca_token *out)
{
    corbel_token_policy for_realm = policy_or_default(policy);
    corbel_scratch scratch = for_realm.message.scratch;
    corbel_error *error = for_realm.message.error;
    corbel_token_policy for_platform = {.now = for_realm.now,
                                        .leeway = for_realm.leeway,
                                        .has_now = for_realm.has_now,
                                        .no_clock = for_realm.no_clock,
                                        .any_audience = true,
                                        .rules = &platform_rules,
                                        .message = for_realm.message};
    for_realm.rules = &realm_rules;
    corbel_reader *reader = &out->platform.reader;
    corbel_bytes member = open_member(reader, token, CORBEL_CCA_PLATFORM_TOKEN,
                                      corbel_scratch_of(scratch.ptr, scratch.cap / 2));
    corbel__verify_token(platform_keys, member, &for_platform, &out->platform);

    if (reader->status == CORBEL_OK) {
        realm_key r = {provider, corbel_find(out->platform.claims, CORBEL_EAT_NONCE), reader, {0}};
        member = open_member(&out->realm.reader, token, CORBEL_CCA_REALM_TOKEN,
                             scratch_after(scratch, scratch.cap / 2));
        corbel__verify_token(&(corbel_keyring){.choose = choose, .context = &r}, member, &for_realm,
                             &out->realm);
        corbel_key_release(&r.key);
        out->realm.message.key = NULL;
        reader = reader->status == CORBEL_OK ? &out->realm.reader : reader;
    }
    reader->error.needed = reader->error.needed ? 2 * (reader->error.needed + sizeof(size_t)) : 0;
    corbel_status status = corbel__reader_verdict(reader, error);
    if (status != CORBEL_OK) {
        memset(out, 0, sizeof *out);
        corbel__forget_signer_keys(platform_keys);
    }
    return status;
}
