/* How claims and their parts are named in JSON. */
#ifndef CORBEL_COSE_TOKEN_NAMES_H
#define CORBEL_COSE_TOKEN_NAMES_H

#include "../../src/inner/text.h"
#include "shape.h"

/* A field of a shape, which may be NULL. In a claims set, those of every kind of token count. */
const field *corbel__named_by_label(const shape *s, int64_t label);
/* The same by the text at `at`. */
const field *corbel__named_by_text(const shape *s, const uint8_t *at);

/* Whether the text at `at` is an integer as one is printed: no plus sign, no leading zero. */
bool corbel__spells_integer(const uint8_t *at);

/* json_value.c. Prints a valid item that has no shape. */
void corbel__print_json(printer *out, corbel_bytes item, corbel_scratch scratch);
/* Prints the key at `at` as a JSON string that no other key of a map of that shape has. */
void corbel__print_json_key(printer *out, const uint8_t *at, const shape *s,
                            corbel_scratch scratch);

#endif
