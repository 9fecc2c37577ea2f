/* Characters, digits and printing. */
#ifndef CORBEL_SRC_INNER_TEXT_H
#define CORBEL_SRC_INNER_TEXT_H

#include "../text/digits.h"
#include "../text/places.h"
#include "../text/print.h"
#include "../utf8.h"

/* Object identifiers (RFC 9090) in dotted decimal, with arcs of up to 128 bits. Each
 * returns false, having written nothing, for what it cannot convert. */
bool corbel__print_oid(printer *out, corbel_bytes oid);
bool corbel__parse_oid(corbel_bytes text, corbel_buffer *out);

#endif
