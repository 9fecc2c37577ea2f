/* Strings that may come in chunks: taking bytes, comparing, bignums and joining. */
#include "contracts/codec.h"

#include "../../src/buffer.c"
#include "../../src/head.c"

static size_t goal;

static void unfold_chunk(size_t p, corbel_type type)
{
    unfold_break(p, (uint8_t)type, false);
    unfold_item(p);
}

/* What joining means, defined as the functions of cbor.h are. If the chunks from p on are put one
 * after another behind len bytes, this is where in the input the byte at watched_byte comes from,
 * or NOWHERE if it is not one of theirs. */
size_t __CPROVER_uninterpreted_source(size_t p, size_t len);
#define SOURCE(p, len) __CPROVER_uninterpreted_source(p, len)

static void unfold_source(size_t p, size_t len)
{
    spec_head h = head_at(p);
    size_t size = (size_t)h.argument;
    size_t index = OFFSET(watched_byte) - len;
    if (ITEM_END(p) == NOWHERE) { /* as at the break */
        ASSUME(SOURCE(p, len) == NOWHERE);
    } else if (OFFSET(watched_byte) >= len && index < size) {
        ASSUME(SOURCE(p, len) == h.content + index);
    } else {
        ASSUME(SOURCE(p, len) == SOURCE(ITEM_END(p), len + size));
    }
}

static corbel_type string_type;
static corbel_head before;

#define HAS_CHUNKS(at)                                                                             \
    (IN_INPUT(at) && OFFSET(at) < input_size &&                                                    \
     BREAK_END(OFFSET(at), (uint8_t)string_type, false) != NOWHERE)
#define STILL_HAS_BYTES(s)                                                                         \
    (SAME_OBJECT((s).content, __CPROVER_loop_entry((s).content)) && HAS_BYTES(s))
#define IS_REST_OF(s, old) ((s).type == (old).type && (s).info == (old).info && HAS_BYTES(s))

/* For a `for` whose condition reads the next chunk's first byte before a hint can be given. */
static void unfold_chunks(const uint8_t **at)
{
    pin(at);
    unfold_chunk(OFFSET(*at), string_type);
    ASSUME(lemma_break_advances(ITEM_END(OFFSET(*at)), (uint8_t)string_type, false));
}

/* corbel__string_next */
#define HINT_0 (pin(&string->content), unfold_chunk(OFFSET(string->content), string->type))
#define LOOP_0                                                                                     \
    ASSIGNS(*string)                                                                               \
    INVARIANT(IS_REST_OF(*string, before) && IN_INPUT(string->content))                            \
    INVARIANT(BYTES_LEFT(*string) <= BYTES_LEFT(before))                                           \
    DECREASES(input_size - OFFSET(string->content))
/* corbel__same */
#define HINT_1 0
#define LOOP_1                                                                                     \
    ASSIGNS(byte, a->content, a->argument, b->content, b->argument)                                \
    INVARIANT(STILL_HAS_BYTES(*a) && STILL_HAS_BYTES(*b))                                          \
    DECREASES(BYTES_LEFT(*a))
#define ENDS_DO_2 YES
/* corbel__join */
#define HINT_3 (unfold_chunks(&at), unfold_source(OFFSET(at), scratch->len))
#define LOOP_3                                                                                     \
    ASSIGNS(at, head, scratch->len, watched_source, watched_is_written)                            \
    INVARIANT(HAS_CHUNKS(at) && scratch->len >= start)                                             \
    INVARIANT(IMPLIES(watched_is_written, OFFSET(watched_byte) >= start))                          \
    INVARIANT(IMPLIES(OFFSET(watched_byte) >= start && scratch->len <= scratch->cap,               \
                      OFFSET(watched_byte) < scratch->len                                          \
                          ? watched_is_written && watched_source == goal                           \
                          : SOURCE(OFFSET(at), scratch->len) == goal))                             \
    DECREASES(input_size - OFFSET(at))
/* corbel__string_size and corbel__magnitude */
#define HINT_4 0
#define LOOP_4
#define HINT_5 0
#define LOOP_5
#define HINT_6 0
#define LOOP_6
/* reduce_bignum */
#define HINT_7 0
#define LOOP_7                                                                                     \
    ASSIGNS(byte, number, digits.content, digits.argument)                                         \
    INVARIANT(STILL_HAS_BYTES(digits))                                                             \
    DECREASES(BYTES_LEFT(digits))

#include "model/loops.h"

#include "../../src/chunks.c"

#include "model/loops_end.h"

static corbel_head any_head(const uint8_t *content)
{
    return (corbel_head){nondet_u64(), content, (corbel_type)nondet_byte(), nondet_byte()};
}

void prove_string_next(void)
{
    any_input();
    corbel_head string = any_head(any_place());
    ASSUME(HAS_BYTES(string));
    before = string;
    int byte = corbel__string_next(&string);
    PROVE(string_next_ensures(before, string, byte), "a byte is taken, and the rest remain");
    POSSIBLE(byte == 7 && before.argument == 0, "a byte from the next chunk");
}

void prove_same(void)
{
    any_input();
    const uint8_t *elsewhere = any_buffer().ptr;
    corbel_head a = any_head(any_place());
    corbel_head b = any_head(any_bool() ? any_place() : elsewhere);
    ASSUME(is_comparable_head(a) && is_comparable_head(b));
    bool is_chunked = is_string(a.type) && a.info == CORBEL_INDEFINITE;
    bool is_same = corbel__same(&a, &b);
    POSSIBLE(is_same && is_chunked, "a chunked string that equals another");
}

void prove_integer_head(void)
{
    any_input();
    const uint8_t *at = any_item();
    corbel_head head;
    bool result = corbel__integer_head(at, &head);
    PROVE(integer_head_ensures(OFFSET(at), head, result), "the head is the item's, or a bignum's");
    POSSIBLE(*at == 0xc3 && result && head.argument == UINT64_MAX, "the least bignum that fits");
}

static const uint8_t *any_string(void)
{
    const uint8_t *at = any_item();
    string_type = (corbel_type)unfold_item(OFFSET(at)).major;
    ASSUME(is_string(string_type));
    ASSUME(lemma_break_advances(OFFSET(at) + 1, (uint8_t)string_type, false));
    return at;
}

void prove_join(void)
{
    any_input();
    const uint8_t *at = any_string();
    size_t p = OFFSET(at);
    corbel_buffer old = any_buffer();
    ASSUME(join_requires(at, &old));
    size_t watched = any_size_to(old.cap);
    watched_byte = old.ptr ? old.ptr + watched : NULL;
    watched_is_written = false;
    goal = SOURCE(p + 1, old.len);

    corbel_buffer now = old;
    corbel_bytes content;
    bool fits = corbel__join(at, &now, &content);
    PROVE(join_ensures(old, now, content, fits),
          "the content is in the input, or is what was added to the scratch");
    spec_head h = head_at(p);
    PROVE(h.info == CORBEL_INDEFINITE
              ? fits == (now.len <= now.cap)
              : fits && same_bytes(content, corbel_bytes_of(input + h.content, (size_t)h.argument)),
          "a definite string stays where it is, and another needs only room");
    PROVE(IMPLIES(watched_is_written, watched >= old.len), "used scratch is left alone");
    if (fits && watched >= old.len && watched < now.len) {
        PROVE(watched_is_written && watched_source == goal,
              "each byte is the right one of its chunk");
        POSSIBLE(watched > old.len + 1000 && input[p + 1] == 0x41, "a byte of a later chunk");
    }
}
