/* Any valid CBOR as JSON. */
#ifndef CORBEL_COSE_TOKEN_JSON_PRINT_VALUE_H
#define CORBEL_COSE_TOKEN_JSON_PRINT_VALUE_H

#include "../../../src/inner/text.h"
#include "../shape.h"

/* Prints an item that has no shape. */
void corbel__print_json(printer *out, corbel_bytes item, corbel_scratch scratch);
/* Prints the key at `at` as a JSON string that no other key of a map of that shape has, and a
 * colon. */
void corbel__print_json_key(printer *out, const uint8_t *at, const shape *s,
                            corbel_scratch scratch);

#endif
