/* Regular expressions for .regexp. */
#ifndef CORBEL_CLI_REGEXP_H
#define CORBEL_CLI_REGEXP_H

#include "corbel/cddl.h"

/* NULL if the tool was built without PCRE2. What it compiles lasts until the program ends. */
const corbel_regexp_engine *regexp_engine(void);

#endif
