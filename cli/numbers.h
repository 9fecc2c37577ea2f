/* Numbers and labels as people type them. */
#ifndef CORBEL_CLI_NUMBERS_H
#define CORBEL_CLI_NUMBERS_H

#include "corbel/base.h"

/* Whether text is a decimal integer that fits. */
bool parse_integer(const char *text, int64_t *number);
/* An integer if it reads as one, else text. */
corbel_value label_from(const char *text);

#endif
