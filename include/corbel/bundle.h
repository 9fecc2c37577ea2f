/* Detached claims sets and their bundles (RFC 9711, 4.2.18.2 and 5). */
#ifndef CORBEL_BUNDLE_H
#define CORBEL_BUNDLE_H

#include "provider.h"
#include "token.h"
#include "writer.h"

#ifdef __cplusplus
extern "C" {
#endif

#define CORBEL_TAG_BUNDLE 602

/* Writes a submodule that is the digest of an encoded claims set. */
void corbel_put_detached_digest(corbel_writer *w, const corbel_provider *provider, corbel_alg hash,
                                corbel_bytes claims);

typedef struct {
    const char *name; /* that of its digest among the submodules */
    corbel_bytes claims;
} corbel_detached_set;

/* Writes a bundle of a tagged token and 1 to 128 sets. */
void corbel_put_bundle(corbel_writer *w, corbel_bytes token, const corbel_detached_set *sets,
                       size_t count);

/* Verifies the main token, and that every set in the bundle has a digest in it, matches that and
 * holds sound claims. out->detached then leads to them. */
corbel_status corbel_bundle_verify(const corbel_keyring *keys, const corbel_provider *provider,
                                   corbel_bytes bundle, const corbel_token_policy *policy,
                                   corbel_token *out);

/* A bundle may lack some of the sets whose digests its token has. This counts the digests among the
 * submodules of a verified token that have no set, and gives the names of the first `cap`. */
size_t corbel_missing_sets(const corbel_token *token, corbel_item *names, size_t cap);

/* The claims of a set that came by another way, if they match the digest of that name in a
 * verified token and are sound. If not, the token's reader has the error. */
corbel_item corbel_detached_claims(const corbel_token *token, const corbel_provider *provider,
                                   corbel_detached_set set);

#ifdef __cplusplus
}
#endif
#endif
