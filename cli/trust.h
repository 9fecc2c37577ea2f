/* Trusting signers by their certificates: --trust and the options that go with it. */
#ifndef CORBEL_CLI_TRUST_H
#define CORBEL_CLI_TRUST_H

#include "args.h"
#include "corbel/x509.h"
#include "report.h"

typedef struct {
    corbel_trust_store *store;
    corbel_x509_signer signer;
    corbel_x509_fault fault;
    uint32_t
        uncovered; /* bit n: signer n verified, but its signature does not cover its certificate */
} certificate_trust;

/* Ends the program if any of those options is given without --trust. */
void require_trust_for_its_options(const arguments *args);
/* trust must not be moved afterwards. */
void start_trust(const arguments *args, int64_t now, certificate_trust *trust);
/* A zeroed one may be ended too. */
void end_trust(certificate_trust *trust);

/* A note for each of those signers. */
void note_uncovered(uint32_t signers, notes *out);

#endif
