/* Detached claims sets (RFC 9711, 4.2.18.2 and 5): claims that travel outside a token, which holds
 * only their digest. A bundle packs a token together with such sets. */
#ifndef CORBEL_BUNDLE_H
#define CORBEL_BUNDLE_H

#include "provider.h"
#include "token.h"
#include "writer.h"

#ifdef __cplusplus
extern "C" {
#endif

#define CORBEL_TAG_BUNDLE 602 /* the CBOR tag of a bundle */

/* Hashes an encoded claims set, and writes the digest as the value of a submodule. A failure, such
 * as an unknown hash, stays in the writer. */
void corbel_put_detached_digest(corbel_writer *w, const corbel_provider *provider, corbel_alg hash,
                                corbel_bytes claims);

/* A claims set and its name, both borrowed. */
typedef struct {
    const char *name;    /* the name of its digest among the token's submodules */
    corbel_bytes claims; /* the encoded map */
} corbel_detached_set;

/* Writes a bundle of a tagged token and 1 to 128 sets, copying them. A failure stays in the
 * writer. */
void corbel_put_bundle(corbel_writer *w, corbel_bytes token, const corbel_detached_set *sets,
                       size_t count);

/* Verifies the bundle's token as corbel_token_verify_with does, and that each set matches a digest
 * in it and holds valid claims. out->detached then has the sets, and out points into the bundle.
 * Also fails with CORBEL_ERR_BUNDLE if the input is not a bundle, and CORBEL_ERR_DIGEST if a set
 * does not match. */
corbel_status corbel_bundle_verify(const corbel_keyring *keys, const corbel_provider *provider,
                                   corbel_bytes bundle, const corbel_token_policy *policy,
                                   corbel_token *out);

/* Returns how many digests in a verified token's submodules have no set in its bundle. The names of
 * the first `cap` go to `names`, as items of the token's reader. */
size_t corbel_bundle_missing_sets(const corbel_token *token, corbel_item *names, size_t cap);

/* Returns the claims of a set that arrived separately, if they match the digest of that name in a
 * verified token and are valid. The item points into the set. On failure it does not exist, and the
 * token's reader has the error. */
corbel_item corbel_detached_claims(const corbel_token *token, const corbel_provider *provider,
                                   corbel_detached_set set);

#ifdef __cplusplus
}
#endif
#endif
