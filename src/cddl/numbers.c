/* Comparing and adding the numbers of CBOR. */
#include "numbers.h"

#include "../ieee754.h"

/* The greatest integer that is not above a float. Returns false if CBOR has none. */
static bool floor_of_float(uint64_t bits, corbel_value *floor, bool *exact)
{
    uint64_t whole;
    if (bits == MINUS_TWO_TO_THE_64) {
        *floor = (corbel_value){UINT64_MAX, NULL, CORBEL_TYPE_NINT};
        *exact = true;
    } else if (!corbel__float_truncate(bits, &whole, exact)) {
        return false;
    } else if (bits & DOUBLE_SIGN && !is_negative_zero(bits)) {
        *floor = (corbel_value){*exact ? whole - 1 : whole, NULL, CORBEL_TYPE_NINT};
    } else {
        *floor = (corbel_value){whole, NULL, CORBEL_TYPE_UINT};
    }
    return true;
}

static number_order order_integers(corbel_value a, corbel_value b)
{
    bool negative = a.type == CORBEL_TYPE_NINT;
    if (a.type != b.type) {
        return negative ? ORDER_LESS : ORDER_GREATER;
    }
    if (a.argument == b.argument) {
        return ORDER_EQUAL;
    }
    return (a.argument < b.argument) != negative ? ORDER_LESS : ORDER_GREATER;
}

/* An integer that sorts among others as the float does. */
static corbel_value rank_of_float(uint64_t bits)
{
    bool negative = bits & DOUBLE_SIGN && !is_negative_zero(bits);
    return (corbel_value){bits & ~DOUBLE_SIGN, NULL,
                          negative ? CORBEL_TYPE_NINT : CORBEL_TYPE_UINT};
}

static number_order order_integer_and_float(corbel_value integer, uint64_t bits)
{
    corbel_value floor;
    bool exact;
    if (!floor_of_float(bits, &floor, &exact)) {
        return bits & DOUBLE_SIGN ? ORDER_GREATER : ORDER_LESS;
    }
    number_order order = order_integers(integer, floor);
    return order == ORDER_EQUAL && !exact ? ORDER_LESS : order;
}

number_order corbel__order_numbers(corbel_value a, corbel_value b)
{
    bool a_is_float = a.type == CORBEL_TYPE_FLOAT;
    bool b_is_float = b.type == CORBEL_TYPE_FLOAT;
    if ((a_is_float && is_nan(a.argument)) || (b_is_float && is_nan(b.argument))) {
        return ORDER_NONE;
    }
    if (a_is_float && b_is_float) {
        return order_integers(rank_of_float(a.argument), rank_of_float(b.argument));
    }
    if (a_is_float) {
        static const uint8_t reversed[] = {ORDER_GREATER, ORDER_EQUAL, ORDER_LESS};
        return (number_order)reversed[order_integer_and_float(b, a.argument)];
    }
    return b_is_float ? order_integer_and_float(a, b.argument) : order_integers(a, b);
}

static bool add_integers(corbel_value *sum, corbel_value addend)
{
    if (sum->type == addend.type) {
        uint64_t offset = addend.type == CORBEL_TYPE_NINT ? 1 : 0;
        uint64_t room = UINT64_MAX - sum->argument;
        sum->argument += addend.argument + offset;
        return room >= offset && addend.argument <= room - offset;
    }
    if (sum->argument == addend.argument) {
        *sum = corbel_int_value(-1);
        return true;
    }
    corbel_value larger = sum->argument > addend.argument ? *sum : addend;
    uint64_t smaller = sum->argument > addend.argument ? addend.argument : sum->argument;
    larger.argument -= larger.type == CORBEL_TYPE_UINT ? smaller + 1 : smaller;
    *sum = larger;
    return true;
}

static double native_of(corbel_value number)
{
    if (number.type == CORBEL_TYPE_FLOAT) {
        return double_of(number.argument);
    }
    double size = (double)number.argument;
    return number.type == CORBEL_TYPE_NINT ? -1 - size : size;
}

bool corbel__add_numbers(corbel_value *target, corbel_value addend)
{
    if (target->type == CORBEL_TYPE_FLOAT) {
        target->argument = bits_of(native_of(*target) + native_of(addend));
        return is_finite(target->argument);
    }
    bool exact;
    if (addend.type == CORBEL_TYPE_FLOAT && !floor_of_float(addend.argument, &addend, &exact)) {
        return false;
    }
    return add_integers(target, addend);
}
