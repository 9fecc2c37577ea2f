/* What verify, verify --seq and token verify share. */
#ifndef CORBEL_CLI_VERIFYING_H
#define CORBEL_CLI_VERIFYING_H

#include "keys.h"
#include "report.h"
#include "trust.h"

typedef struct {
    loaded_keys loaded;
    certificate_trust trust; /* with --trust */
    corbel_keyring ring;
    corbel_verify_options options;
    bool checks_payload_profile;
    int64_t now;
    workspace *work;
} verifier;

verifier *start_verifying(const arguments *args);

/* Forgets the last attempt, and hands the workspace's scratch, as it now is, to the options and the
 * keyring. */
void begin_attempt(verifier *v);
corbel_status verify_message(verifier *v, corbel_bytes message, corbel_verified *out);
/* Why the last attempt failed. */
sentence explain_refusal(const verifier *v, corbel_status status, corbel_bytes message);

void release_verifier(verifier *v);
/* Releases the verifier, and ends the program if the message was refused. */
void finish_verifying(verifier *v, corbel_status status, const char *name, corbel_bytes message);

#endif
