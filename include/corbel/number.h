/* Integers of any size, dates and decimal fractions. As in reader.h and writer.h, a failure stays
 * in the reader or the writer, and a getter then returns zero. */
#ifndef CORBEL_NUMBER_H
#define CORBEL_NUMBER_H

#include "reader.h"
#include "writer.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The most bytes of a number that is converted to or from decimal. */
#define CORBEL_MAX_DECIMAL_BYTES 4096

/* An integer of any size. The magnitude is the true absolute value, without the offset of one that
 * CBOR gives negative numbers. */
typedef struct {
    corbel_bytes magnitude; /* big-endian; borrowed */
    bool negative;          /* the sign */
} corbel_bignum;

/* Writes a plain integer if one holds the number, else a bignum with no leading zeros. */
void corbel_put_bignum(corbel_writer *w, corbel_bignum number);
/* Reads an integer or a bignum. The magnitude is written to room, with no leading zeros, and the
 * result points there. A zeroed room only measures, without an error. Any other that is too small
 * is CORBEL_ERR_BUFFER. */
corbel_bignum corbel_get_bignum(corbel_item item, corbel_buffer *room);

#ifdef __SIZEOF_INT128__
__extension__ typedef __int128 corbel_int128;           /* only where the compiler has it */
__extension__ typedef unsigned __int128 corbel_uint128; /* only where the compiler has it */
/* Writes a signed 128-bit number as corbel_put_bignum does. */
void corbel_put_int128(corbel_writer *w, corbel_int128 number);
/* Writes an unsigned 128-bit number as corbel_put_bignum does. */
void corbel_put_uint128(corbel_writer *w, corbel_uint128 number);
/* Reads an integer or a bignum. One that does not fit is CORBEL_ERR_RANGE. */
corbel_int128 corbel_get_int128(corbel_item item);
/* Reads an integer or a bignum. One that is negative or does not fit is CORBEL_ERR_RANGE. */
corbel_uint128 corbel_get_uint128(corbel_item item);
#endif

/* Writes the number as an integer if it equals one from -2^64 to 2^64 - 1, and otherwise as a
 * float. This is called numeric reduction. */
void corbel_put_number(corbel_writer *w, double number);
/* Reads a float, or an integer or bignum that a double holds exactly. */
double corbel_get_number(corbel_item item);

/* Writes seconds since 1970 under tag 1, as an integer unless they have a fraction. */
void corbel_put_date(corbel_writer *w, double seconds);
/* Reads seconds since 1970 from an integer or a float, with or without tag 1. A NaN or an infinity
 * is CORBEL_ERR_RANGE. */
double corbel_get_date(corbel_item item);

/* The two kinds of scaled number. Each value is the kind's CBOR tag. */
typedef enum {
    CORBEL_DECIMAL_FRACTION = 4, /* mantissa * 10^exponent */
    CORBEL_BIGFLOAT = 5          /* mantissa * 2^exponent */
} corbel_scale;

/* Writes a scaled number, moving the mantissa's trailing zeros, decimal or binary, into the
 * exponent. */
void corbel_put_scaled(corbel_writer *w, corbel_scale scale, int64_t mantissa, int64_t exponent);
/* The same for a mantissa of any size up to CORBEL_MAX_DECIMAL_BYTES. One of over 64 bytes needs
 * room in the writer's scratch, in addition to that for nesting. */
void corbel_put_big_scaled(corbel_writer *w, corbel_scale scale, corbel_bignum mantissa,
                           int64_t exponent);
/* Reads a scaled number of that kind. Sets the exponent, and returns the mantissa as an item for
 * any integer getter. */
corbel_item corbel_get_scaled(corbel_item item, corbel_scale scale, int64_t *exponent);

#ifdef __cplusplus
}
#endif
#endif
