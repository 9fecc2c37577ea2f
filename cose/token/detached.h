/* Pairing the digests among a verified token's submodules with the sets of its bundle. */
#ifndef CORBEL_COSE_TOKEN_DETACHED_H
#define CORBEL_COSE_TOKEN_DETACHED_H

#include "corbel/token.h"

/* A bundle's own bytes are not signed, and anyone can pad them with empty chunks. So they are gone
 * through once, and not for each submodule. */
typedef struct {
    const uint8_t *digests[CORBEL_MAX_PARAMS], *sets[CORBEL_MAX_PARAMS];
    size_t count;
} detached_index;

void corbel__index_detached(const corbel_token *token, detached_index *index);
/* The byte string that holds a submodule's set; it does not exist if there is none. */
corbel_item corbel__detached_set(const detached_index *index, corbel_item submodule);

#endif
