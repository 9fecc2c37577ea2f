/* What verify, verify --seq and token verify share. */
#ifndef CORBEL_CLI_VERIFYING_H
#define CORBEL_CLI_VERIFYING_H

#include "corbel/x509.h"
#include "keys.h"

typedef struct {
    loaded_keys loaded;
    corbel_x509_signer signer; /* with --trust */
    corbel_keyring ring;
    corbel_verify_options options;
    int64_t now;
    workspace *work;
} verifier;

verifier *start_verifying(const arguments *args);

/* Hands the workspace's scratch, as it now is, to the options and the signer. */
void lend_scratch(verifier *v);
corbel_status verify_message(verifier *v, corbel_bytes message, corbel_verified *out);

/* Releases the keys, and ends the program if the message was refused. */
void finish_verifying(verifier *v, corbel_status status, const char *name, corbel_bytes message);

/* An integer if it reads as one, else text. */
corbel_value label_from(const char *text);

#endif
