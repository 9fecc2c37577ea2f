/* What verify, verify --seq and token verify share. */
#ifndef CORBEL_CLI_VERIFYING_H
#define CORBEL_CLI_VERIFYING_H

#include "fleet.h"
#include "further_checks.h"
#include "report.h"
#include "trust.h"

typedef struct {
    verifying_keys keys;
    certificate_trust trust; /* with --trust */
    corbel_keyring ring;
    corbel_verify_options options;
    further_checks *further;
    bool is_batch;
    bool checks_payload_profile;
    bool brings_own_keys; /* the last message is also checked with keys that are inside it */
    int64_t now;
    workspace *work;
} verifier;

verifier *start_verifying(const arguments *args);

/* Reads the clock again, unless --now stands in for it. */
void keep_time(const arguments *args, verifier *v);

/* Forgets the last attempt, and hands the workspace's scratch, as it now is, to the options and the
 * keyring. */
void begin_attempt(verifier *v);

/* What became of one message. */
typedef struct {
    corbel_status status;
    sentence why;        /* if it was refused */
    corbel_bytes result; /* if not: a token's claims as text, good until the next is verified */
    notes notes;
} judgement;

/* Puts the outcome of the last attempt into words. */
void conclude(const verifier *v, corbel_status status, corbel_bytes message, judgement *out);
void verify_message(verifier *v, corbel_bytes message, corbel_verified *verified, judgement *out);

void release_verifier(verifier *v);
/* Releases the verifier, and prints the notes or, if the message was refused, ends the program. */
void finish_verifying(verifier *v, const judgement *j, const char *name);

#endif
