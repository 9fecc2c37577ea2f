/* Decoding well-formed CBOR without a reader. */
#ifndef CORBEL_SRC_INNER_DECODE_H
#define CORBEL_SRC_INNER_DECODE_H

#include "../chunks.h"
#include "../head.h"
#include "../scan.h"

/* Takes a tag off the start of bytes that may be anything, or returns false. */
bool corbel__take_leading_tag(corbel_bytes *bytes, uint64_t *tag);
/* What follows tag 55799, if bytes begin with it. */
corbel_bytes corbel__without_self_description(corbel_bytes bytes);

#endif
