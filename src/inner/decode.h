/* Decoding well-formed CBOR without a reader. */
#ifndef CORBEL_SRC_INNER_DECODE_H
#define CORBEL_SRC_INNER_DECODE_H

#include "../chunks.h"
#include "../head.h"
#include "../scan.h"

#endif
