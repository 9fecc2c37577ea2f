/* Detached claims sets and their bundles (RFC 9711, 4.2.18.2 and 5). */
#include "corbel/bundle.h"

#include "../../src/inner/encode.h"
#include "../alg.h"
#include "../key/provider.h"
#include "../token/claims_set.h"
#include "../token/detached.h"
#include "../token/tags.h"
#include "../token/verify.h"

void corbel_put_detached_digest(corbel_writer *w, const corbel_provider *provider, corbel_alg hash,
                                corbel_bytes claims)
{
    uint8_t bytes[DIGEST_MAX];
    corbel_buffer digest = {bytes, sizeof bytes, 0};
    corbel_status status = corbel_hash(provider, hash, claims, &digest);
    if (status != CORBEL_OK) {
        corbel__writer_fail(w, status);
    }
    corbel_begin_array(w);
    corbel_put_int(w, hash);
    corbel_put_bytes(w, corbel_bytes_of(bytes, digest.len));
    corbel_end(w);
}

void corbel_put_bundle(corbel_writer *w, corbel_bytes token, const corbel_detached_set *sets,
                       size_t count)
{
    if (count == 0 || !corbel__is_tagged_token(token)) {
        corbel__writer_fail(w, CORBEL_ERR_BUNDLE);
    } else if (count > CORBEL_MAX_PARAMS) {
        corbel__writer_fail(w, CORBEL_ERR_CLAIM_COUNT);
    }
    corbel_put_tag(w, CORBEL_TAG_BUNDLE);
    corbel_begin_array(w);
    corbel_put_bytes(w, token);
    corbel_begin_map(w);
    for (size_t i = 0; i < count; i++) {
        corbel_put_string(w, sets[i].name);
        corbel_put_bytes(w, sets[i].claims);
    }
    corbel_end(w);
    corbel_end(w);
}

/* A digest names its hash by number or by the registry's name. */
static corbel_alg hash_of(corbel_item id)
{
    int64_t number;
    if (corbel_type_of(id) == CORBEL_TYPE_TEXT) {
        return corbel__alg_spelled(corbel_get_text(id));
    }
    return corbel__saturated(id, &number) && digest_size_of(number) ? (corbel_alg)number
                                                                    : CORBEL_ALG_NONE;
}

static corbel_item open_set(const corbel_token *token, const corbel_provider *provider,
                            corbel_value name, corbel_bytes set, const corbel_token_rules *rules)
{
    corbel_reader *reader = token->claims.reader;
    corbel_item submods = corbel_claim(token, CORBEL_EAT_SUBMODS);
    corbel_item expected = corbel_exists(submods) ? corbel_lookup(submods, name) : submods;
    if (corbel_type_of(expected) != CORBEL_TYPE_ARRAY) {
        corbel__refuse(item_at(reader, set.ptr), CORBEL_ERR_DIGEST, "submods",
                       "has no digest of that name");
    }
    uint8_t bytes[DIGEST_MAX];
    corbel_buffer digest = {bytes, sizeof bytes, 0};
    corbel_status status = corbel_hash(provider, hash_of(corbel_at(expected, 0)), set, &digest);
    if (status != CORBEL_OK) {
        corbel_reject(expected, status);
    }
    if (!corbel_equals(corbel_at(expected, 1),
                       corbel_bytes_value(corbel_bytes_of(bytes, digest.len)))) {
        corbel_reject(item_at(reader, set.ptr), CORBEL_ERR_DIGEST);
    }
    return corbel__open_claims(reader, set, rules_or_default(rules));
}

corbel_item corbel_detached_claims(const corbel_token *token, const corbel_provider *provider,
                                   corbel_detached_set set)
{
    if (!corbel_exists(token->claims)) {
        return token->claims;
    }
    return open_set(token, provider, corbel_text_value(set.name), set.claims, NULL);
}

size_t corbel_bundle_missing_sets(const corbel_token *token, corbel_item *names, size_t cap)
{
    corbel_item submods = corbel_claim(token, CORBEL_EAT_SUBMODS);
    if (corbel_type_of(submods) != CORBEL_TYPE_MAP) {
        return 0;
    }
    detached_index index;
    corbel__index_detached(token, &index);
    size_t count = 0;
    corbel_item name;
    corbel_item submodule;
    for (corbel_iter it = corbel_iterate(submods); corbel_next_pair(&it, &name, &submodule);) {
        bool is_digest = corbel_type_of(submodule) == CORBEL_TYPE_ARRAY;
        if (is_digest && !corbel_exists(corbel__detached_set(&index, submodule))) {
            if (count < cap) {
                names[count] = name;
            }
            count++;
        }
    }
    return count;
}

static bool is_bundle(corbel_item pair)
{
    return corbel_type_of(pair) == CORBEL_TYPE_ARRAY && corbel_get_size(pair) == 2 &&
           corbel_type_of(corbel_at(pair, 0)) == CORBEL_TYPE_BYTES &&
           corbel_type_of(corbel_at(pair, 1)) == CORBEL_TYPE_MAP &&
           corbel_get_size(corbel_at(pair, 1)) > 0;
}

corbel_status corbel_bundle_verify(const corbel_keyring *keys, const corbel_provider *provider,
                                   corbel_bytes bundle, const corbel_token_policy *policy,
                                   corbel_token *out)
{
    corbel_token_policy p = policy_or_default(policy);
    corbel_item root = corbel_read_checked(&out->reader, bundle, CORBEL_GENERAL, p.message.scratch);
    corbel_item pair = corbel_untag(corbel_untag(root, TAG_SELF_DESCRIBED), CORBEL_TAG_BUNDLE);
    corbel_bytes token =
        is_bundle(pair) ? corbel_get_bytes(corbel_at(pair, 0)) : corbel_bytes_of(NULL, 0);
    if (!corbel__is_tagged_token(token)) {
        corbel_reject(pair, CORBEL_ERR_BUNDLE);
    } else if (p.rules && p.rules->single) {
        corbel__refuse(pair, CORBEL_ERR_TOKEN_PROFILE, NULL, "must not be a bundle");
    }
    corbel__verify_token(keys, token, &p, out);

    out->detached = corbel_at(pair, 1);
    if (corbel_get_size(out->detached) > CORBEL_MAX_PARAMS) {
        corbel_reject(out->detached, CORBEL_ERR_CLAIM_COUNT);
    }
    corbel_item key;
    corbel_item set;
    for (corbel_iter it = corbel_iterate(out->detached); corbel_next_pair(&it, &key, &set);) {
        if (corbel_type_of(key) != CORBEL_TYPE_TEXT || corbel_type_of(set) != CORBEL_TYPE_BYTES) {
            corbel_reject(key, CORBEL_ERR_BUNDLE);
        }
        corbel_bytes name = corbel_get_text(key);
        open_set(out, provider, (corbel_value){name.len, name.ptr, CORBEL_TYPE_TEXT},
                 corbel_get_bytes(set), p.rules);
    }
    return corbel__token_verdict(keys, out, p.message.error);
}
