/* The text of a QR code. */
#ifndef CORBEL_CLI_IO_SPELLING_QR_H
#define CORBEL_CLI_IO_SPELLING_QR_H

#include "decoder.h"

/* Base45 (RFC 9285), after a prefix such as HC1: or none, of CBOR or of a zlib stream of it. */
decoder decode_qr;

/* Whether bytes start with the header of RFC 1950, 2.2. */
bool starts_as_zlib(corbel_bytes bytes);

#endif
