/* The names of claims and of their parts. */
#ifndef CORBEL_COSE_TOKEN_NAMES_H
#define CORBEL_COSE_TOKEN_NAMES_H

#include "shape.h"

/* A field of a shape, which may be NULL. In a claims set, those of every kind of token count. */
const field *corbel__named_by_label(const shape *s, int64_t label);
/* The same by the text at `at`. */
const field *corbel__named_by_text(const shape *s, const uint8_t *at);
/* The name among a shape's fields that a text is nearest to, or NULL if it is unlike them all. */
const char *corbel__name_near(const shape *s, corbel_bytes text);

/* Whether the well-formed text at `at` is that name. */
bool corbel__text_is(const uint8_t *at, const char *name);

#endif
