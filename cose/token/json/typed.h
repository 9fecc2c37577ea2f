/* What people type in claims, beyond the JSON that is printed: dates, words, and slips. */
#ifndef CORBEL_COSE_TOKEN_JSON_TYPED_H
#define CORBEL_COSE_TOKEN_JSON_TYPED_H

#include "corbel/writer.h"

#include "../shape.h"

/* If a value of that shape is a date or a word in text, writes its number or refuses it. Returns
 * false if the value is still to be written. */
bool corbel__put_typed(corbel_writer *w, const corbel_claims_options *options, const char *claim,
                       corbel_item value, const shape *s, bool by_name);

/* These two do nothing if options is NULL. The key is a text that names no field of the shape. */
void corbel__note_if_near(const corbel_claims_options *options, const char *claim, corbel_item key,
                          const shape *s);
void corbel__note_if_not_base64(const corbel_claims_options *options, const char *claim,
                                corbel_bytes text);

#endif
