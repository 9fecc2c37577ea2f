/* --profile dcbor and --tag-rules: the rules above the serialization. */
#ifndef CORBEL_CLI_RULES_H
#define CORBEL_CLI_RULES_H

#include "args.h"
#include "corbel/value_rules.h"

/* What --profile, --tag-rules and --seq ask for, with no scratch yet. */
corbel_value_rules rules_asked_for(const arguments *args, corbel_profile otherwise);

#endif
