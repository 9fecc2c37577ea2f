/* The words for a status and its details. */
#ifndef CORBEL_CLI_EXPLAIN_H
#define CORBEL_CLI_EXPLAIN_H

#include "corbel/x509.h"
#include "report.h"

/* The cause of a failure, with the claim, the date or the place that the error gives. */
sentence explain(corbel_status status, const corbel_error *error);
/* Adds the algorithm or the label that a message was refused for. */
sentence explain_message(corbel_status status, const corbel_error *error, corbel_bytes message,
                         corbel_scratch scratch);

/* Reports a refusal of CBOR, with the bytes around its offset. `base` bytes came before it. */
_Noreturn void refuse_cbor(const char *name, corbel_status status, const corbel_error *error,
                           corbel_bytes cbor, uint64_t base);

/* Adds an item from a message, unless it is long. */
void say_item(sentence *s, corbel_bytes item);
void say_certificate_fault(sentence *s, const corbel_x509_fault *fault);

/* Whether it was the provider that failed, and not the input or a key. */
bool is_provider_failure(corbel_status status);

#endif
