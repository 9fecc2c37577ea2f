/* Heads: decoding equals the specification, and encoding round-trips in the shortest form. */
#include "contracts/codec.h"

#include "../../src/buffer.c"
#include "../../src/head.c"

static uint64_t two_bytes(const uint8_t *at)
{
    return (uint64_t)at[0] << 8 | at[1];
}

static uint64_t four_bytes(const uint8_t *at)
{
    return two_bytes(at) << 16 | two_bytes(at + 2);
}

static uint64_t define_long_argument(const uint8_t *at, uint8_t info)
{
    return info == 25   ? two_bytes(at + 1)
           : info == 26 ? four_bytes(at + 1)
                        : four_bytes(at + 1) << 32 | four_bytes(at + 5);
}

/* A head has at most nine bytes, so a short input has every head at every distance from its ends.
 */
void prove_head_decode(void)
{
    input_size = nondet_byte() % 32;
    input = NEW_OBJECT(input_size);
    const uint8_t *at = input + nondet_byte() % (uint8_t)(input_size + 1);
    ASSUME(decode_requires(at));
    uint8_t info = *at & 31;
    if (info >= 25 && info <= 27) {
        ASSUME(LONG_ARGUMENT(OFFSET(at)) == define_long_argument(at, info));
    }
    corbel_head head;
    decode_head_in_line(at, &head);
    PROVE(same_head(head, expected_head(OFFSET(at))), "the head is the specification's");
    POSSIBLE(head.argument == UINT64_MAX && head.content == input + input_size, "a last long head");
}

void prove_head_round_trip(void)
{
    unsigned major = nondet_byte() % 8;
    uint64_t argument = nondet_u64();
    uint8_t bytes[HEAD_MAX];
    corbel_buffer out = {bytes, any_size_to(sizeof bytes), 0};
    append_head(&out, major, argument);
    size_t shortest = argument < 24            ? 1
                      : argument <= UINT8_MAX  ? 2
                      : argument <= UINT16_MAX ? 3
                      : argument <= UINT32_MAX ? 5
                                               : 9;
    PROVE(out.len == shortest, "the head is the shortest");
    if (out.len <= out.cap) {
        corbel_head head;
        const uint8_t *end = corbel__head_decode(bytes, &head);
        PROVE(head.type == major && head.argument == argument && end == bytes + out.len,
              "the head decodes to what was encoded");
        POSSIBLE(argument == UINT64_MAX, "the largest argument");
    }
}
