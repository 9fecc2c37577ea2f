/* Well-formedness, validity and a profile's rules, in one pass: the loop of grammar.h, with a look
 * at each head and at each level that ends.
 *
 * The hard part of validity is that a map's keys differ by value (RFC 8949, 5.6.1). Call an item
 * regular if it is in the one form that preferred serialization gives its value. Regular keys
 * differ exactly when their bytes do, so while they ascend, comparing each with the one before it
 * is enough. That settles most maps. A map with a key that is irregular or out of order is searched
 * for duplicates when it ends. */
#include "duplicates.h"
#include "grammar.h"
#include "ieee754.h"
#include "rules.h"
#include "utf8.h"

/* What the check keeps for an open level. */
typedef struct {
    nesting outer; /* the cursor's level, as it was when this one opened */
    const uint8_t *head;
    const uint8_t *key;        /* of a map: where the present entry begins */
    corbel_bytes previous_key; /* and the key before that */
    corbel_bytes largest_child;
    bool is_in_key;
    bool needs_duplicate_search;
} check_level;

/* Scratch for n levels has to hold n + 2 of these, with one before the outermost and one for a
 * chunked string, after it has been aligned. */
_Static_assert(2 * sizeof(check_level) <= CORBEL_SCRATCH_PER_LEVEL, "a level outgrew its scratch");

typedef struct {
    corbel_profile profile;
    const uint8_t *after_irregular; /* an item has an irregular part if this lies after its start */
    corbel_status status;
    const uint8_t *fault;
    check_level *levels; /* the first stands for the outermost item's surroundings */
    size_t max_depth, deepest;
    corbel_scratch scratch;
    bool levels_are_in_scratch;
    size_t needed; /* the most scratch that a search has lacked */
} checker;

/* Every function that returns a bool returns false once it has recorded a fault here. */
static COLD bool fail_at(checker *c, corbel_status status, const uint8_t *at)
{
    c->status = status;
    c->fault = at;
    return false;
}

/* Meets an irregular form, which is a fault if the profile has the rule against it. */
static COLD bool meet_irregular(checker *c, corbel_profile rule, corbel_status status,
                                const uint8_t *at)
{
    c->after_irregular = at + 1;
    if (c->profile & rule) {
        return fail_at(c, status, at);
    }
    return true;
}

static NOINLINE bool check_utf8(checker *c, corbel_bytes text)
{
    size_t valid = corbel__utf8_prefix(text);
    if (valid != text.len) {
        return fail_at(c, CORBEL_ERR_UTF8, text.ptr + valid);
    }
    return true;
}

static NOINLINE bool check_float(checker *c, const uint8_t *at, uint64_t argument)
{
    unsigned width = info_of(at);
    uint64_t bits = corbel__float_widen(argument, width);
    if (is_negative_zero(bits)) { /* as a key it equals 0.0; for NaNs, see is_negative_zero */
        c->after_irregular = at + 1;
    }
    bool has_one_form = is_nan(bits) && c->profile & CORBEL_RULE_ONE_NAN;
    if (has_one_form && bits != DOUBLE_QUIET_NAN) {
        return fail_at(c, CORBEL_ERR_NAN, at);
    }
    uint64_t narrow;
    if (width == CORBEL_WIDTH_2 || !corbel__float_narrow(bits, width - 1, &narrow)) {
        return true;
    }
    corbel_profile rule = has_one_form ? CORBEL_RULE_ONE_NAN : CORBEL_RULE_SHORTEST_FLOATS;
    return meet_irregular(c, rule, CORBEL_ERR_LONG_FLOAT, at);
}

/* Most floats show at a glance that they are finite, and have bits that no narrower one has. */
static inline bool float_is_plainly_regular(const corbel_head *head)
{
    const uint32_t half_exponent = 0x7c00;
    const uint32_t half_negative_zero = 0x8000;
    const uint32_t single_exponent = 0x7f800000;
    const uint32_t beyond_half = 0x1fff;
    uint64_t bits = head->argument;
    if (head->info == CORBEL_WIDTH_8) {
        return !may_be_single(bits) && !is_nan(bits);
    }
    if (head->info == CORBEL_WIDTH_4) {
        return (bits & beyond_half) != 0 && (bits & single_exponent) != single_exponent;
    }
    return (bits & half_exponent) != half_exponent && bits != half_negative_zero;
}

static NOINLINE bool check_indefinite(checker *c, const uint8_t *at)
{
    if (is_string(major_of(at))) {
        return meet_irregular(c, CORBEL_RULE_DEFINITE_STRINGS, CORBEL_ERR_INDEFINITE, at);
    }
    if (c->profile & CORBEL_RULE_INDEFINITE_CONTAINERS) {
        return true; /* definite ones are refused, so this is the one form */
    }
    return meet_irregular(c, CORBEL_RULE_DEFINITE_CONTAINERS, CORBEL_ERR_INDEFINITE, at);
}

/* The rules for the way in which a head is spelled. */
static ALWAYS_INLINE bool check_form(checker *c, const uint8_t *at, const corbel_head *head)
{
    static const uint64_t least_of_width[] = {CORBEL_WIDTH_1, 0x100, 0x10000, 0x100000000};
    if (head->info < CORBEL_WIDTH_1) {
        return true;
    }
    if (UNLIKELY(head->info == CORBEL_INDEFINITE)) {
        return check_indefinite(c, at);
    }
    if (head->type == CORBEL_TYPE_SIMPLE && head->info > CORBEL_WIDTH_1) {
        return (FOR_SPEED && float_is_plainly_regular(head)) || check_float(c, at, head->argument);
    }
    if (UNLIKELY(head->argument < least_of_width[head->info - CORBEL_WIDTH_1])) {
        return meet_irregular(c, CORBEL_RULE_SHORTEST_HEADS, CORBEL_ERR_LONG_HEAD, at);
    }
    return true;
}

/* A head's form is reported before its missing content. */
static COLD bool fail_as_ill_formed(checker *c, corbel_status status, const uint8_t *at,
                                    const uint8_t *end)
{
    corbel_head head;
    bool head_is_whole =
        status == CORBEL_ERR_TRUNCATED && at != end && read_head(at, end, &head) == CORBEL_OK;
    if (head_is_whole && !check_form(c, at, &head)) {
        return false;
    }
    return fail_at(c, status, at);
}

/* RFC 8949, 3.4.1 to 3.4.3. */
static NOINLINE bool check_tag_content(checker *c, const uint8_t *at)
{
    corbel_head tag;
    corbel_type type = type_at(corbel__head_decode(at, &tag));
    bool is_number = is_integer(type) || type == CORBEL_TYPE_FLOAT;
    if ((tag.argument == TAG_DATE_TEXT && type != CORBEL_TYPE_TEXT) ||
        (tag.argument == TAG_EPOCH_DATE && !is_number) ||
        (is_bignum_tag(tag.argument) && type != CORBEL_TYPE_BYTES)) {
        return fail_at(c, CORBEL_ERR_TAG_CONTENT, at);
    }
    if (is_bignum_tag(tag.argument) && !corbel__magnitude(tag.content).shortest) {
        return meet_irregular(c, CORBEL_RULE_SHORTEST_BIGNUMS, CORBEL_ERR_LONG_BIGNUM, at);
    }
    return true;
}

/* The entries of the map that has just ended at `end`, with that many items left. */
static map_entries entries_of_level(const check_level *l, const uint8_t *end, size_t left)
{
    corbel_head head;
    map_entries map = {.start = corbel__head_decode(l->head, &head), .end = end};
    map.count = (size_t)head.argument;
    if (head.info == CORBEL_INDEFINITE) {
        map.count = (ENDLESS - left) / 2;
        map.end--;
    }
    if (l->largest_child.len > 0) {
        map.largest_child = l->largest_child.ptr;
        map.largest_child_end = end_of(l->largest_child);
    }
    return map;
}

/* A map inside a key is left to the search of that key's own map, so that no byte is searched
 * twice. If scratch is short, checking goes on, to learn how much the whole input needs. */
static NOINLINE bool search_for_duplicates(checker *c, const check_level *l, const uint8_t *end,
                                           size_t left)
{
    if (l->is_in_key) {
        c->after_irregular = end; /* which makes that key irregular, and so has its map searched */
        return true;
    }
    /* The levels up to this one, and one more for alignment. They count in what is needed even
     * while they are on the stack, since more scratch may move them there. */
    size_t levels_size = (size_t)(l - c->levels + 2) * sizeof *l;
    duplicate_search search = {
        .profile = c->profile,
        .known_unsorted = c->after_irregular <= l->head, /* nothing else can have led here */
        .depth = c->deepest,
        .scratch = scratch_after(c->scratch, c->levels_are_in_scratch ? levels_size : 0)};
    map_entries map = entries_of_level(l, end, left);
    corbel_status status = corbel__find_duplicate(&map, &search);
    if (status != CORBEL_ERR_SCRATCH) {
        return status == CORBEL_OK || fail_at(c, status, search.duplicate);
    }
    if (c->needed == 0) {
        c->fault = l->head;
    }
    if (levels_size + search.needed > c->needed) {
        c->needed = levels_size + search.needed;
    }
    return true;
}

/* For the key that has just ended at `end`. */
static ALWAYS_INLINE bool check_key(checker *c, check_level *l, const uint8_t *end)
{
    corbel_bytes key = corbel_bytes_of(l->key, (size_t)(end - l->key));
    corbel_bytes previous = l->previous_key;
    l->previous_key = key;
    if (UNLIKELY(c->after_irregular > key.ptr)) {
        l->needs_duplicate_search = true;
    }
    if (!previous.ptr) {
        return true;
    }
    bool length_first = c->profile & CORBEL_RULE_LENGTH_FIRST_ORDER;
    int order = key_order(previous.ptr, previous.len, key.ptr, key.len, length_first);
    if (!UNLIKELY(order >= 0)) {
        return true;
    }
    if (order == 0) {
        return fail_at(c, CORBEL_ERR_DUPLICATE_KEY, key.ptr);
    }
    l->needs_duplicate_search = true;
    return !(c->profile & CORBEL_ANY_ORDER) || fail_at(c, CORBEL_ERR_KEY_ORDER, key.ptr);
}

/* Where the check is: the cursor, and what is kept for the cursor's level. */
typedef struct {
    cursor in;
    check_level *level;
} check_place;

/* For an item that has just ended. If it was a key, that is checked; if a value, a key begins. */
static ALWAYS_INLINE bool end_item(checker *c, check_place *p)
{
    if (p->in.open.kind != CORBEL_TYPE_MAP) {
        return true;
    }
    if (value_is_next(&p->in.open)) {
        return check_key(c, p->level, p->in.at);
    }
    p->level->key = p->in.at;
    return true;
}

static ALWAYS_INLINE bool open_level(checker *c, check_place *p, const uint8_t *at,
                                     const corbel_head *head)
{
    bool is_definite_collection = head->type != CORBEL_TYPE_TAG && head->info != CORBEL_INDEFINITE;
    if (UNLIKELY(c->profile & CORBEL_RULE_INDEFINITE_CONTAINERS) && is_definite_collection) {
        return fail_at(c, CORBEL_ERR_DEFINITE, at);
    }
    if (UNLIKELY(p->level == c->levels + c->deepest) && !is_string(head->type)) {
        if (is_too_deep(head, c->deepest, c->max_depth)) {
            return fail_at(c, CORBEL_ERR_DEPTH, at);
        }
        c->deepest++;
    }
    check_level *inner = p->level + 1;
    copy_level(&inner->outer, &p->in.open);
    inner->head = at;
    inner->key = head->content;
    inner->previous_key.ptr = NULL;
    inner->largest_child.len = 0;
    /* This item has been counted, so if a value is next, it is a key. */
    inner->is_in_key = p->level->is_in_key || value_is_next(&p->in.open);
    inner->needs_duplicate_search = false;
    p->level = inner;
    p->in.open = level_of(head);
    return true;
}

static ALWAYS_INLINE bool close_level(checker *c, check_place *p)
{
    const check_level *inner = p->level;
    if (UNLIKELY(inner->needs_duplicate_search) &&
        !search_for_duplicates(c, inner, p->in.at, p->in.open.left)) {
        return false;
    }
    if (p->in.open.kind == CORBEL_TYPE_TAG && !check_tag_content(c, inner->head)) {
        return false;
    }
    copy_level(&p->in.open, &inner->outer);
    p->level--;
    size_t size = (size_t)(p->in.at - inner->head);
    if (size > p->level->largest_child.len) {
        p->level->largest_child = corbel_bytes_of(inner->head, size);
    }
    return end_item(c, p);
}

/* Takes one head. */
static ALWAYS_INLINE bool check_step(checker *c, check_place *p)
{
    const uint8_t *at = p->in.at;
    corbel_head head;
    step_result took = take_head(&p->in, &head);
    if (took == TOOK_NOTHING) {
        return fail_as_ill_formed(c, p->in.status, at, p->in.end);
    }
    if (took == TOOK_BREAK) {
        return close_level(c, p);
    }
    if (took == TOOK_OPENING) {
        return check_form(c, at, &head) && open_level(c, p, at, &head);
    }
    if (!check_form(c, at, &head)) {
        return false;
    }
    if (head.type == CORBEL_TYPE_TEXT) {
        corbel_bytes text = corbel_bytes_of(head.content, (size_t)head.argument);
        if (!(FOR_SPEED && is_ascii_before(text, p->in.end)) && !check_utf8(c, text)) {
            return false;
        }
    }
    return end_item(c, p);
}

/* Checks one whole item, and moves *at past it. */
static bool check_item(checker *c, const uint8_t **at, const uint8_t *end)
{
    check_place p = {cursor_over(*at, end, 1), c->levels};
    for (;;) {
        if (UNLIKELY(!check_step(c, &p))) {
            return false;
        }
        while (UNLIKELY(p.in.open.left == 0)) {
            if (p.level == c->levels) {
                *at = p.in.at;
                return true;
            }
            if (UNLIKELY(!close_level(c, &p))) {
                return false;
            }
        }
    }
}

static void check_input(checker *c, const uint8_t *at, const uint8_t *end)
{
    if (c->profile & CORBEL_SEQUENCE) {
        while (at != end && check_item(c, &at, end)) {
        }
    } else if (check_item(c, &at, end) && at != end) {
        fail_at(c, CORBEL_ERR_TRAILING, at);
    }
}

corbel_status corbel_check(corbel_bytes cbor, corbel_profile profile, corbel_scratch scratch,
                           corbel_error *error)
{
    if (!profile_is_sound(profile)) {
        return CORBEL_ERR_ARGUMENT;
    }
    const uint8_t *start = cbor.len > 0 ? cbor.ptr : (const uint8_t *)"";
    check_level local[1 + CORBEL_BUILTIN_DEPTH + 1]; /* the last is for a chunked string */
    checker c = {.profile = profile,
                 .after_irregular = start,
                 .levels = local,
                 .max_depth = CORBEL_BUILTIN_DEPTH,
                 .scratch = scratch};
    if (scratch_depth(scratch) > CORBEL_BUILTIN_DEPTH) {
        c.levels = align_word(scratch.ptr);
        c.max_depth = scratch_depth(scratch);
        c.levels_are_in_scratch = true;
    }
    c.levels[0] = (check_level){0};
    check_input(&c, start, start + cbor.len);

    if (c.status == CORBEL_OK && c.needed > 0) {
        c.status = CORBEL_ERR_SCRATCH;
        size_t for_depth = c.deepest * CORBEL_SCRATCH_PER_LEVEL;
        if (error) {
            error->needed = c.needed > for_depth ? c.needed : for_depth;
        }
    }
    if (c.status != CORBEL_OK && error) {
        error->offset = (size_t)(c.fault - start);
    }
    return c.status;
}
