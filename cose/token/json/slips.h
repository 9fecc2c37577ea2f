/* Telling text that was probably meant otherwise than it is read. */
#ifndef CORBEL_COSE_TOKEN_JSON_SLIPS_H
#define CORBEL_COSE_TOKEN_JSON_SLIPS_H

#include "corbel/base.h"

/* Whether a text is whole bytes in hex digits of one case, perhaps after 0x or parted as in a UUID
 * or a MAC address. */
bool corbel__looks_like_hex(corbel_bytes text);

/* Of a text that decodes as base64: whether it has spaces or spare bits, which decoding drops. */
bool corbel__is_loose_base64(corbel_bytes text);

#endif
