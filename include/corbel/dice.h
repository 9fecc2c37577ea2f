/* DICE chains in CBOR, as Android and the Open Profile for DICE write them: a root key, then one
 * certificate for each layer of the boot, signed by the key of the layer before it. */
#ifndef CORBEL_DICE_H
#define CORBEL_DICE_H

#include "keyring.h"
#include "provider.h"

#ifdef __cplusplus
extern "C" {
#endif

#define CORBEL_MAX_DICE_LAYERS 32 /* certificates in one chain */

/* How a layer was booted. */
typedef enum {
    CORBEL_DICE_NOT_CONFIGURED,
    CORBEL_DICE_NORMAL,
    CORBEL_DICE_DEBUG,
    CORBEL_DICE_RECOVERY
} corbel_dice_mode;

/* The claims of one certificate. What it lacks has a NULL ptr. */
typedef struct {
    corbel_bytes issuer, subject, profile_name; /* text */
    corbel_bytes code_hash, code_descriptor;
    corbel_bytes configuration_hash, configuration_descriptor;
    corbel_bytes authority_hash, authority_descriptor;
    corbel_bytes subject_public_key; /* a COSE_Key */
    corbel_bytes key_usage;
    corbel_dice_mode mode;
    corbel_bytes claims; /* all of them, encoded */
} corbel_dice_layer;

/* A chain that verified; all zeros after any failure. It points into the input and the scratch. */
typedef struct {
    corbel_dice_layer layers[CORBEL_MAX_DICE_LAYERS];
    size_t count;
    /* The last layer's key, for the caller to release. Any start of a chain is a chain too, so
     * check that it is this key that signed the evidence. */
    corbel_key leaf;
} corbel_dice_chain;

/* What verifying a chain takes besides its root. */
typedef struct {
    const corbel_provider *provider; /* for the layers' keys; required */
    const corbel_provider
        *fallback;          /* optional: for keys that the first cannot use, such as Ed25519 */
    bool any_mode;          /* accept layers that did not boot in normal mode */
    int64_t now;            /* for a certificate with exp or nbf; with 0, such a one is refused */
    corbel_scratch scratch; /* Ed25519 needs a little more than the largest certificate */
    corbel_error *error;    /* its value is the layer at fault, from 1, or a date */
} corbel_dice_options;

/* Verifies that the chain's root key is one of `roots`, each signature, that each issuer is the
 * subject before it, that each key may sign certificates, that no key or subject comes twice, and
 * the modes. A degenerate chain, of one certificate for the root key itself, measures nothing and
 * needs any_mode. The further rules of each Android version are not checked. */
corbel_status corbel_dice_verify(const corbel_keyring *roots, corbel_bytes chain,
                                 const corbel_dice_options *options, corbel_dice_chain *out);

/* Prints {"chain":[...]} with no NUL: each layer's claims by name, and bytes in base64url. */
corbel_status corbel_dice_to_json(const corbel_dice_chain *chain, corbel_scratch scratch,
                                  corbel_buffer *out);

#ifdef __cplusplus
}
#endif
#endif
