/* UTF-8: decoding equals the syntax of RFC 3629, 4, for one character and for text of any length.
 */
#include "contracts/codec.h"

#include "../../src/inner/text.h"

static bool is_between(uint8_t byte, uint8_t least, uint8_t most)
{
    return byte >= least && byte <= most;
}

static uint8_t byte_or_zero(size_t p)
{
    return p < input_size ? input[p] : 0;
}

/* The size of the character at p, which is before the end of the input; 0 if there is none. */
static size_t character_size(size_t p)
{
    uint8_t first = input[p];
    if (first <= 0x7f) {
        return 1;
    }
    uint8_t least = first == 0xe0 ? 0xa0 : first == 0xf0 ? 0x90 : 0x80;
    uint8_t most = first == 0xed ? 0x9f : first == 0xf4 ? 0x8f : 0xbf;
    if (!is_between(first, 0xc2, 0xf4) || !is_between(byte_or_zero(p + 1), least, most)) {
        return 0;
    }
    if (first <= 0xdf) {
        return 2;
    }
    if (!is_between(byte_or_zero(p + 2), 0x80, 0xbf)) {
        return 0;
    }
    if (first <= 0xef) {
        return 3;
    }
    return is_between(byte_or_zero(p + 3), 0x80, 0xbf) ? 4 : 0;
}

/* Where the characters that begin at p end, defined as the functions of cbor.h are. */
size_t __CPROVER_uninterpreted_text_end(size_t p);
#define TEXT_END(p) __CPROVER_uninterpreted_text_end(p)

static void unfold_text(size_t p)
{
    size_t size = p < input_size ? character_size(p) : 0;
    ASSUME(TEXT_END(p) == (size == 0 ? p : TEXT_END(p + size)));
}

/* The same equation, for each of eight ASCII characters in a row. */
static void unfold_ascii_word(size_t p)
{
#define ASCII(i) (input[p + (i)] <= 0x7f)
    if (p + 8 <= input_size && ASCII(0) && ASCII(1) && ASCII(2) && ASCII(3) && ASCII(4) &&
        ASCII(5) && ASCII(6) && ASCII(7)) {
        ASSUME(TEXT_END(p) == TEXT_END(p + 8));
    }
}

static size_t goal;

/* is_ascii */
#define HINT_0 0
#define LOOP_0                                                                                     \
    ASSIGNS(i, all)                                                                                \
    INVARIANT(i < text.len)                                                                        \
    INVARIANT(IMPLIES(goal<i && text.ptr[goal]> 0x7f, (all & HIGH_BITS) != 0))                     \
    DECREASES(text.len - i)
/* is_ascii_before, corbel__utf8_decode and corbel__utf8_encode */
#define HINT_1 0
#define LOOP_1
#define HINT_2 0
#define LOOP_2
#define HINT_3 0
#define LOOP_3
#define HINT_4 0
#define LOOP_4
#define HINT_5 0
#define LOOP_5
/* corbel__utf8_prefix */
#define HINT_6 (unfold_text(i), FOR_SPEED ? unfold_ascii_word(i) : (void)0)
#define LOOP_6 ASSIGNS(i) INVARIANT(i <= text.len && TEXT_END(i) == goal) DECREASES(text.len - i)

#include "model/loops.h"

#include "../../src/utf8.c"

#include "model/loops_end.h"

static bool utf8_decode_requires(const uint8_t *at, size_t room)
{
    return IN_INPUT(at) && room > 0 && room == input_size - OFFSET(at);
}

size_t contract_corbel__utf8_decode(const uint8_t *at, size_t room, uint32_t *character)
{
    PROVE(utf8_decode_requires(at, room), "a character is decoded from what is left of the text");
    *character = (uint32_t)nondet_u64();
    return character_size(OFFSET(at));
}

void prove_utf8_character(void)
{
    any_input();
    const uint8_t *at = any_place();
    size_t room = nondet_size();
    ASSUME(utf8_decode_requires(at, room));
    uint32_t character;
    size_t size = corbel__utf8_decode(at, room, &character);
    PROVE(size == character_size(OFFSET(at)), "decoding takes what RFC 3629 allows");
    if (size > 0) {
        /* The bits, as in the table of RFC 3629, 3. */
        uint32_t expected = size == 1 ? at[0] : at[0] & 0x7fU >> size;
        for (size_t i = 1; i < size; i++) {
            expected = expected << 6 | (at[i] & 0x3f);
        }
        PROVE(character == expected, "the character is the one that is encoded");
        POSSIBLE(character == 0x10ffff, "the last character");
    }
}

void prove_utf8_text(void)
{
    any_input();
    goal = TEXT_END(0);
    size_t valid = corbel__utf8_prefix(corbel_bytes_of(input, input_size));
    PROVE(valid == goal && valid <= input_size, "the prefix ends where the characters do");
    POSSIBLE(valid > 1000 && valid < input_size, "a fault far into a text");
}

void prove_ascii(void)
{
    any_input();
    goal = nondet_size();
    bool result = is_ascii(corbel_bytes_of(input, input_size));
    PROVE(IMPLIES(result && goal < input_size, input[goal] <= 0x7f), "every byte is ASCII");
    POSSIBLE(result && input_size > 1000, "a long text");
}
