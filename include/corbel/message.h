/* What signing and verifying take and give, for every type of message. In each options struct
 * zero is the safe default, and NULL stands for all zeros. */
#ifndef CORBEL_MESSAGE_H
#define CORBEL_MESSAGE_H

#include "header.h"
#include "key.h"

#ifdef __cplusplus
extern "C" {
#endif

#define CORBEL_MAX_SIGNERS 32 /* of one COSE_Sign */

/* The numbers are the CBOR tags. */
typedef enum { CORBEL_MAC0 = 17, CORBEL_SIGN1 = 18, CORBEL_SIGN = 98 } corbel_message_type;

typedef enum {
    CORBEL_UNTAGGED = 1 << 0,
    CORBEL_TAGGED = 1 << 1,
    CORBEL_CWT_TAGGED = 1 << 2 /* tag 61 around the message's own */
} corbel_tagging;

/* As with the lists of header.h, the fields of these two are private, and only a program that
 * makes one links the code behind it. */
struct corbel_sig_structure;
typedef struct {
    uint64_t len;
    corbel_status (*read)(void *, uint64_t, corbel_bytes *);
    void *context;
    void (*feed)(struct corbel_sig_structure *);
} corbel_source;

struct corbel_envelope;
typedef struct {
    corbel_status (*apply)(struct corbel_envelope *);
    uint16_t profiles[3];
} corbel_requirements;

/* A detached payload that is not in memory. read sets piece to one or more bytes from offset on,
 * good until its next call. The payload is read once for each signature that is made or tried. */
corbel_source corbel_source_of(uint64_t len,
                               corbel_status (*read)(void *context, uint64_t offset,
                                                     corbel_bytes *piece),
                               void *context);

/* The serialization to insist on for each part of a message; 0 insists on none. */
corbel_requirements corbel_require(corbel_profile envelope_profile, corbel_profile protected_header,
                                   corbel_profile payload);

typedef struct {
    corbel_bytes kid;     /* goes in the unprotected bucket; a parameter can protect one */
    corbel_params params; /* made by corbel_params_of */
    /* The protected map ready-made, alg and all. It is signed as it is, unread. */
    corbel_bytes protected_bytes;
    corbel_bytes aad;       /* external data: signed, but not sent */
    corbel_tagging tagging; /* CORBEL_TAGGED by default */
    bool detached;          /* the payload is signed, but not sent */
    const corbel_source
        *source;            /* with detached: in place of the payload, which is then {NULL, 0} */
    corbel_scratch scratch; /* for EdDSA, which needs the whole Sig_structure */
    corbel_error *error;
    bool self_described; /* put tag 55799 before all else; verifying always takes it */
} corbel_sign_options;

typedef struct {
    corbel_bytes aad;
    /* Of a detached message, with a ptr even if it is empty. An attached one has to equal it. */
    corbel_bytes payload;
    const corbel_source *source; /* in place of that */
    /* The labels that the caller processes, so that crit may list them; 1 to 7 need no mention. */
    corbel_labels understood;
    corbel_requirements profiles; /* made by corbel_require */
    uint8_t tagging;  /* the corbel_tagging values to accept, joined by |; all by default */
    bool all_signers; /* of a COSE_Sign: every signature has to verify, not just one */
    /* For EdDSA, deep nesting, a chunked protected header and signature of over 136 bytes together,
     * and a chunked payload. Anyone can chunk a payload, and the result then points here: while it
     * is in use, lend this memory to no other call. */
    corbel_scratch scratch;
    corbel_error *error;
} corbel_verify_options;

/* A message that verified. It points into the message, and is all zeros after any failure. */
typedef struct {
    corbel_bytes payload;
    corbel_bytes headers;        /* for corbel_verified_headers */
    corbel_bytes signer_headers; /* of a COSE_Sign's first signer that verified; else headers */
    const corbel_key *key;       /* that verified that signer, */
    corbel_alg alg;              /* and with what */
    uint32_t signers;            /* bit n is set if signature n verified */
    corbel_message_type type;
    corbel_tagging tagging;
} corbel_verified;

/* Start a reader on the headers of the body, or of the signer that the result names. Any scratch
 * will do, that of the verifying call too: what the result points to in it is left alone. */
corbel_headers corbel_verified_headers(corbel_reader *reader, const corbel_verified *message,
                                       corbel_scratch scratch);
corbel_headers corbel_verified_signer_headers(corbel_reader *reader, const corbel_verified *message,
                                              corbel_scratch scratch);

/* Encodes the protected map that a key and options would give, but in another profile than the
 * deterministic one. Pass the result on as protected_bytes. Without a key it has no alg.
 * Headers of over 256 bytes are first written in scratch. */
corbel_status corbel_protected_header(const corbel_key *key, const corbel_sign_options *options,
                                      corbel_profile profile, corbel_buffer *out);

#ifdef __cplusplus
}
#endif
#endif
