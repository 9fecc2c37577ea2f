/* The options and results of signing and verifying, for every type of message. In each options
 * struct zero is the safe default, and NULL means all defaults. */
#ifndef CORBEL_MESSAGE_H
#define CORBEL_MESSAGE_H

#include "header.h"
#include "key.h"

#ifdef __cplusplus
extern "C" {
#endif

#define CORBEL_MAX_SIGNERS 32 /* the most signers of one COSE_Sign */

/* The types of message. Each number is the type's CBOR tag. */
typedef enum {
    CORBEL_MAC0 = 17,  /* one HMAC */
    CORBEL_SIGN1 = 18, /* one signature */
    CORBEL_SIGN = 98   /* several signatures */
} corbel_message_type;

/* The CBOR tags in front of a message. */
typedef enum {
    CORBEL_UNTAGGED = 1 << 0,  /* none */
    CORBEL_TAGGED = 1 << 1,    /* the tag of its type */
    CORBEL_CWT_TAGGED = 1 << 2 /* tag 61 (CWT), then the tag of its type */
} corbel_tagging;

struct corbel_sig_structure; /* private */
struct corbel_envelope;      /* private */

/* A payload that is read through a callback, made by corbel_source_of. Only a program that makes
 * one links the code for it. The fields are private. */
typedef struct {
    uint64_t len;
    corbel_status (*read)(void *, uint64_t, corbel_bytes *);
    void *context;
    void (*feed)(struct corbel_sig_structure *);
} corbel_source;

/* The serializations that a message must have, made by corbel_require. Only a program that makes
 * one links the code for it. The fields are private. */
typedef struct {
    corbel_status (*apply)(struct corbel_envelope *);
    uint16_t profiles[3];
} corbel_requirements;

/* Describes a detached payload of len bytes that is not in memory. read sets piece to one or more
 * bytes starting at offset, which must stay valid until its next call. If it returns a failure, so
 * does the signing or verifying. The payload is read once for each signature that is made or
 * tried. */
corbel_source corbel_source_of(uint64_t len,
                               corbel_status (*read)(void *context, uint64_t offset,
                                                     corbel_bytes *piece),
                               void *context);

/* Makes the option `profiles`: the serialization that the outer array, the protected header and the
 * payload must each have, or 0 for any. Verifying then fails with the status of the broken rule. */
corbel_requirements corbel_require(corbel_profile envelope_profile, corbel_profile protected_header,
                                   corbel_profile payload);

/* Options for signing. Everything here is borrowed for the call. */
typedef struct {
    corbel_bytes kid;     /* the key id, sent unprotected; use params to protect one */
    corbel_params params; /* other header parameters, from corbel_params_of */
    /* A ready-made protected header, including alg. It is signed as it is, without being read. */
    corbel_bytes protected_bytes;
    corbel_bytes aad;       /* external data: signed, but not sent */
    corbel_tagging tagging; /* CORBEL_TAGGED by default */
    bool detached;          /* the payload is signed, but not sent */
    /* With detached: reads the payload. Pass {NULL, 0} as the payload itself. */
    const corbel_source *source;
    corbel_scratch scratch; /* for EdDSA and ML-DSA, which need all their input at once */
    corbel_error *error;    /* optional: gets the details of a failure */
    bool self_described;    /* start with tag 55799, which marks the bytes as CBOR */
} corbel_sign_options;

/* Options for verifying. */
typedef struct {
    corbel_bytes aad; /* the external data that the signer used */
    /* The payload of a detached message; its ptr must be set even if it is empty. If the message
     * has its own payload, the two must be equal. */
    corbel_bytes payload;
    const corbel_source *source; /* or a callback that reads it */
    /* The labels that the caller processes, so that crit may list them; 1 to 7 need no mention. */
    corbel_labels understood;
    corbel_requirements profiles; /* serializations to require, from corbel_require */
    uint8_t tagging;  /* the corbel_tagging values to accept, joined by |; all by default */
    bool all_signers; /* of a COSE_Sign: every signature has to verify, not just one */
    /* Needed for EdDSA and ML-DSA, deep nesting, a chunked payload, and a chunked protected header
     * and signature of over 136 bytes together; corbel_peek and the calls of cwt.h, nitro.h and
     * receipt.h need it for any chunks. Any sender can chunk a payload, and the result then
     * points here, so do not lend this memory to another call while the result is in use. */
    corbel_scratch scratch;
    corbel_error *error; /* optional: gets the details of a failure */
} corbel_verify_options;

/* A message that verified. It points into the message or the scratch, and is all zeros after any
 * failure. */
typedef struct {
    corbel_bytes payload;        /* what was signed */
    corbel_bytes headers;        /* for corbel_verified_headers */
    corbel_bytes signer_headers; /* of a COSE_Sign's first signer that verified; else headers */
    const corbel_key *key;       /* the key that verified that signer */
    corbel_alg alg;              /* the algorithm that it used */
    uint32_t signers;            /* bit n is set if signature n verified */
    corbel_message_type type;    /* the message's type */
    corbel_tagging tagging;      /* the tags that it had */
} corbel_verified;

/* Starts a reader on a verified message's headers. A failure stays in the reader. You may pass the
 * scratch that the verifying call used: the parts of it that the result points to are left
 * alone. */
corbel_headers corbel_verified_headers(corbel_reader *reader, const corbel_verified *message,
                                       corbel_scratch scratch);
/* The same for the headers of the signer that the result names. */
corbel_headers corbel_verified_signer_headers(corbel_reader *reader, const corbel_verified *message,
                                              corbel_scratch scratch);

/* Writes to out the protected header that this key and these options would give, but in the given
 * profile. Pass it as protected_bytes when signing. If key is NULL, it has no alg. A header of over
 * 256 bytes needs the options' scratch. Fails as signing would for bad parameters. */
corbel_status corbel_protected_header(const corbel_key *key, const corbel_sign_options *options,
                                      corbel_profile profile, corbel_buffer *out);

#ifdef __cplusplus
}
#endif
#endif
