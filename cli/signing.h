/* What sign and token sign share. */
#ifndef CORBEL_CLI_SIGNING_H
#define CORBEL_CLI_SIGNING_H

#include "corbel/sign.h"
#include "keys.h"

typedef struct {
    loaded_keys loaded;
    corbel_sign_options options; /* with one key, its headers are here too */
    corbel_signer signers[CORBEL_MAX_SIGNERS];
    workspace *work;
    bool writes_digest, attaches;
    corbel_bytes signature;
} signing;

static inline bool signs_elsewhere(const signing *s)
{
    return s->writes_digest || s->attaches;
}

/* Loads the keys, and turns the options into headers. */
signing *start_signing(const arguments *args);
/* Signs a payload into the workspace, as whatever type of message the keys call for. */
corbel_status sign_payload(signing *s, corbel_bytes payload);
/* Writes the message, or ends the program with the cause of the failure. */
int finish_signing(const arguments *args, signing *s, corbel_status status);

#endif
