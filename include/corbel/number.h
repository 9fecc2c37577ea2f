/* Integers of any size, and the application-level rules that make numbers deterministic. */
#ifndef CORBEL_NUMBER_H
#define CORBEL_NUMBER_H

#include "reader.h"
#include "writer.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The most bytes of a number that is converted to or from decimal. */
#define CORBEL_MAX_DECIMAL_BYTES 4096

/* An integer by its sign and absolute value. CBOR's offset by one of negatives stays inside. */
typedef struct {
    corbel_bytes magnitude; /* big-endian */
    bool negative;
} corbel_bignum;

/* Writes a plain integer if one holds the number, else a bignum with no leading zeros. */
void corbel_put_bignum(corbel_writer *w, corbel_bignum number);
/* Reads an integer or a bignum. Its magnitude goes to room, with no leading zeros. A zeroed
 * room only measures, which is no error; any other that is too small is CORBEL_ERR_BUFFER. */
corbel_bignum corbel_get_bignum(corbel_item item, corbel_buffer *room);

#ifdef __SIZEOF_INT128__
__extension__ typedef __int128 corbel_int128;
__extension__ typedef unsigned __int128 corbel_uint128;
void corbel_put_int128(corbel_writer *w, corbel_int128 number);
void corbel_put_uint128(corbel_writer *w, corbel_uint128 number);
corbel_int128 corbel_get_int128(corbel_item item);
corbel_uint128 corbel_get_uint128(corbel_item item);
#endif

/* Numeric reduction: writes an integer if one from -2^64 to 2^64 - 1 equals the number. */
void corbel_put_number(corbel_writer *w, double number);
/* Reads a float, or an integer or bignum that a double holds exactly. */
double corbel_get_number(corbel_item item);

/* Writes seconds since 1970 under tag 1, as an integer unless they have a fraction. */
void corbel_put_date(corbel_writer *w, double seconds);
/* Reads either form, with or without the tag. A NaN or an infinity is CORBEL_ERR_RANGE. */
double corbel_get_date(corbel_item item);

/* mantissa * base^exponent. The numbers are the tags. */
typedef enum { CORBEL_DECIMAL_FRACTION = 4, CORBEL_BIGFLOAT = 5 } corbel_scale;

/* These move the mantissa's trailing zeros, decimal or binary, into the exponent. A mantissa of
 * more than 64 bytes is worked on in the writer's scratch, beside the open levels; one of more
 * than CORBEL_MAX_DECIMAL_BYTES is refused. */
void corbel_put_scaled(corbel_writer *w, corbel_scale scale, int64_t mantissa, int64_t exponent);
void corbel_put_big_scaled(corbel_writer *w, corbel_scale scale, corbel_bignum mantissa,
                           int64_t exponent);
/* Sets the exponent, and returns the mantissa for any integer getter to read. */
corbel_item corbel_get_scaled(corbel_item item, corbel_scale scale, int64_t *exponent);

#ifdef __cplusplus
}
#endif
#endif
