/* Writing floats: in the least width that loses nothing, or in one that is asked for. */
#include "ieee754.h"
#include "writer.h"

static NOINLINE void write_at_the_edge(corbel_writer *w, unsigned width, uint64_t narrow)
{
    uint8_t head[HEAD_MAX];
    corbel__write(w, head, store_head(head, CORBEL_TYPE_SIMPLE, width, narrow));
}

static inline void put_at_width(corbel_writer *w, unsigned width, uint64_t narrow)
{
    w->count++;
    if (UNLIKELY(w->len + HEAD_MAX > w->cap)) {
        write_at_the_edge(w, width, narrow);
        return;
    }
    size_t size = argument_size(width);
    uint8_t *out = w->ptr + w->len;
    w->len += 1 + size;
    out[0] = initial_byte(CORBEL_TYPE_SIMPLE, width);
    store_64(out + 1, narrow << (64 - 8 * size));
}

void corbel__put_float(corbel_writer *w, uint64_t bits, corbel_form form)
{
    if (is_nan(bits) && w->profile & CORBEL_RULE_ONE_NAN) {
        bits = DOUBLE_QUIET_NAN;
    }
    uint64_t narrow;
    unsigned width = corbel__float_shortest(bits, &narrow);
    if (is_negative_zero(bits)) {
        w->irregular = true;
    }
    if (form != CORBEL_SHORTEST && form != width) {
        w->irregular = true;
        if (form < CORBEL_WIDTH_2 || form > CORBEL_WIDTH_8) {
            corbel__writer_fail(w, CORBEL_ERR_ARGUMENT);
        } else if (!corbel__float_narrow(bits, form, &narrow)) {
            corbel__writer_fail(w, CORBEL_ERR_RANGE);
        } else if (w->profile & CORBEL_RULE_SHORTEST_FLOATS) {
            corbel__writer_fail(w, CORBEL_ERR_LONG_FLOAT);
        } else if (!is_nan(bits) || !(w->profile & CORBEL_RULE_ONE_NAN)) {
            width = form;
        } else {
            corbel__writer_fail(w, CORBEL_ERR_NAN);
        }
    }
    put_at_width(w, width, narrow);
}

void corbel_put_float_bits(corbel_writer *w, uint64_t bits)
{
    if (may_be_single(bits) || is_nan(bits)) {
        corbel__put_float(w, bits, CORBEL_SHORTEST);
    } else {
        put_at_width(w, CORBEL_WIDTH_8, bits);
    }
}

void corbel_put_double(corbel_writer *w, double number)
{
    corbel_put_float_bits(w, bits_of(number));
}
