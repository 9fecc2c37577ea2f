/* Comparing and adding the numbers of CBOR: integers of 65 bits, and floats. */
#ifndef CORBEL_SRC_CDDL_NUMBERS_H
#define CORBEL_SRC_CDDL_NUMBERS_H

#include "corbel/base.h"

typedef enum { ORDER_LESS, ORDER_EQUAL, ORDER_GREATER, ORDER_NONE /* a NaN */ } number_order;

/* Exact, for any mix of integers and floats. */
number_order corbel__order_numbers(corbel_value a, corbel_value b);

/* .plus (RFC 9165, 2.1): the sum has the type of the target. Returns false if it does not fit. */
bool corbel__add_numbers(corbel_value *target, corbel_value addend);

#endif
