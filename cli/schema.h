/* The schema that --schema and --rule name. */
#ifndef CORBEL_CLI_SCHEMA_H
#define CORBEL_CLI_SCHEMA_H

#include "args.h"
#include "report.h"

typedef struct loaded_schema loaded_schema;

/* NULL if there is no --schema. A schema or a rule that cannot be used ends the program. The result
 * lasts until the program ends, and never changes. */
const loaded_schema *load_schema(const arguments *args);

/* Validates one encoded item. Any number of threads or jobs may call this at once.
 * After a failure, message says why. After CORBEL_OK it is empty, or else a note for standard
 * error: the verdict rests on an operator that is not implemented. */
corbel_status match_schema(const loaded_schema *schema, corbel_bytes item, sentence *message);

/* Whether such a failure is the schema's and not the item's, and so calls for EXIT_USAGE. */
bool is_schema_fault(corbel_status status);

#endif
