/* Bytes as plain digits. */
#ifndef CORBEL_CLI_IO_SPELLING_DIGITS_H
#define CORBEL_CLI_IO_SPELLING_DIGITS_H

#include "decoder.h"

/* Hex may have spaces, commas, colons, comments, 0x or \x, h'..' around it, or be a C array. It is
 * loose with an odd number of digits. */
decoder decode_hex;
/* In either alphabet, wrapped or padded or not. It is loose if its last digit has bits to spare
 * that are not zero. */
decoder decode_base64;

#endif
