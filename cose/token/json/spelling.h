/* The spellings that printing and reading JSON have to agree on. */
#ifndef CORBEL_COSE_TOKEN_JSON_SPELLING_H
#define CORBEL_COSE_TOKEN_JSON_SPELLING_H

#include "corbel/reader.h"

/* Whether the text at `at` is an integer as one is printed: no plus sign, no leading zero. */
bool corbel__spells_integer(const uint8_t *at);

/* The first element of a submodule in JSON, which says what the second is (RFC 9711, 4.2.18). */
typedef enum {
    SELECTOR_NONE,
    SELECTOR_CBOR,
    SELECTOR_DIGEST,
    SELECTOR_JWT,
    SELECTOR_BUNDLE
} selector_type;

selector_type corbel__selector_of(corbel_item array);

#endif
