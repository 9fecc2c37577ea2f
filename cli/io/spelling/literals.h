/* Bytes as programming languages print them. */
#ifndef CORBEL_CLI_IO_SPELLING_LITERALS_H
#define CORBEL_CLI_IO_SPELLING_LITERALS_H

#include "decoder.h"

/* A list of numbers: [210, 132], [0xd2u8, 0x84], [d2, 84], [-46, -124], <Buffer d2 84>, D2-84. */
decoder decode_list;
/* A string with escapes: Python's and Rust's b"\xd2\x84C", or C's "\322\204C". */
decoder decode_string;

#endif
