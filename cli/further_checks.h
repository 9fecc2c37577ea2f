/* What is asked of a message besides its own signature: --countersigner, --content and --log-key.
 */
#ifndef CORBEL_CLI_FURTHER_CHECKS_H
#define CORBEL_CLI_FURTHER_CHECKS_H

#include "args.h"
#include "corbel/message.h"
#include "report.h"

typedef struct further_checks further_checks;

/* Loads the keys that the options name. */
further_checks *start_further_checks(const arguments *args);
void end_further_checks(further_checks *checks);

/* Adds to a list the labels that the checks process, for crit, and returns how many. */
enum { MAX_FURTHER_LABELS = 3 };
size_t add_further_labels(const arguments *args, corbel_value *labels);

/* Comes before each attempt to verify a message. If that is a hash envelope with a detached digest
 * and no --payload, it sets the options' payload to the digest of --content. */
void prepare_further_checks(further_checks *checks, corbel_bytes message,
                            corbel_verify_options *options);

/* Comes after the message has verified with those options. Of nested tokens, `verified` is the
 * innermost. The checks have scratch of their own, and leave the options' alone. */
corbel_status run_further_checks(further_checks *checks, corbel_bytes message,
                                 const corbel_verify_options *options,
                                 const corbel_verified *verified);

/* Whether the last message was refused by one of the checks. */
bool further_checks_failed(const further_checks *checks);
/* Returns the same, and if so sets why. */
bool explain_further_refusal(const further_checks *checks, sentence *why);
/* What to add to the refusal of an envelope that was given the wrong payload, or none; or "". */
const char *content_hint(const further_checks *checks, corbel_status status, corbel_bytes message);

/* Says what went unchecked in the last message that passed. */
void note_unchecked(const further_checks *checks, notes *out);

#endif
