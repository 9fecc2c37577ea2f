/* DICE chains in CBOR, as Android and the Open Profile for DICE write them: a root key, then one
 * certificate for each layer of the boot, signed by the key of the layer before it. */
#ifndef CORBEL_DICE_H
#define CORBEL_DICE_H

#include "keyring.h"
#include "provider.h"

#ifdef __cplusplus
extern "C" {
#endif

#define CORBEL_MAX_DICE_LAYERS 32 /* the most certificates in one chain */

/* How a layer was booted. */
typedef enum {
    CORBEL_DICE_NOT_CONFIGURED, /* its security has not been set up */
    CORBEL_DICE_NORMAL,         /* securely */
    CORBEL_DICE_DEBUG,          /* with debugging enabled */
    CORBEL_DICE_RECOVERY        /* for recovery or maintenance */
} corbel_dice_mode;

/* The claims of one certificate. A claim that it lacks has a NULL ptr. */
typedef struct {
    corbel_bytes issuer, subject, profile_name; /* text: who signed, for whom, by which rules */
    corbel_bytes code_hash, code_descriptor;    /* the code that this layer runs */
    corbel_bytes configuration_hash, configuration_descriptor; /* how it is configured */
    corbel_bytes authority_hash, authority_descriptor;         /* who authorized that code */
    corbel_bytes subject_public_key;                           /* this layer's key, as a COSE_Key */
    corbel_bytes key_usage;                                    /* the bits of X.509's key usage */
    corbel_dice_mode mode;                                     /* how it was booted */
    corbel_bytes claims;                                       /* all the claims, encoded */
} corbel_dice_layer;

/* A chain that verified; all zeros after any failure. It points into the input and the scratch. */
typedef struct {
    corbel_dice_layer layers[CORBEL_MAX_DICE_LAYERS]; /* in boot order */
    size_t count;                                     /* how many there are */
    /* The last layer's key, which the caller must release. A chain that has been cut short is still
     * valid, so check that this key signed the evidence. */
    corbel_key leaf;
} corbel_dice_chain;

/* Options of corbel_dice_verify. */
typedef struct {
    const corbel_provider *provider; /* for the layers' keys; required */
    const corbel_provider *fallback; /* optional: for keys that the first cannot use */
    bool any_mode;                   /* accept layers that did not boot in normal mode */
    int64_t now;            /* for a certificate with exp or nbf; with 0, such a one is refused */
    corbel_scratch scratch; /* Ed25519 needs a little more than the largest certificate */
    corbel_error *error;    /* its value is the layer at fault, from 1, or a date */
} corbel_dice_options;

/* Verifies a chain. Its root key must be in `roots`, each signature must be good, each issuer must
 * be the previous subject, each key must be allowed to sign certificates, no key or subject may
 * occur twice, and each layer must have booted normally. A degenerate chain, with one certificate
 * for the root key itself, measures nothing and needs any_mode. Rules specific to an Android
 * version are not checked.
 *
 * Fails with CORBEL_ERR_DICE, CORBEL_ERR_DICE_MODE, or the status of the key or signature at fault.
 * After a success, release out->leaf. */
corbel_status corbel_dice_verify(const corbel_keyring *roots, corbel_bytes chain,
                                 const corbel_dice_options *options, corbel_dice_chain *out);

/* Writes {"chain":[...]} to out, with no NUL: each layer's claims by name, and bytes in base64url.
 * Fails if out or the scratch is too small. */
corbel_status corbel_dice_to_json(const corbel_dice_chain *chain, corbel_scratch scratch,
                                  corbel_buffer *out);

#ifdef __cplusplus
}
#endif
#endif
