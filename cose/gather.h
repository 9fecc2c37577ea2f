/* Operations for a provider that needs the whole Sig_structure at once, as EdDSA does. They gather
 * it in the caller's scratch. */
#ifndef CORBEL_COSE_GATHER_H
#define CORBEL_COSE_GATHER_H

#include "corbel/key.h"

corbel_status corbel__gather_begin(corbel_operation *op);
corbel_status corbel__gather_update(corbel_operation *op, const uint8_t *piece, size_t size);
void corbel__gather_end(corbel_operation *op);

/* Returns false if it did not fit; op->scratch.len then says how much it needs. */
bool corbel__gathered_input(const corbel_operation *op, corbel_bytes *input);

#endif
