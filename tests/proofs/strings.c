/* The reader's strings: finding their content, and checking a text chunk by chunk. */
#include "contracts/reader.h"

#include "../../src/head.c"
#include "../../src/reader.c"

static size_t first;

static void unfold_text_chunk(const uint8_t **at)
{
    pin(at);
    unfold_break(OFFSET(*at), CORBEL_TYPE_TEXT, false);
    unfold_item(OFFSET(*at));
    ASSUME(lemma_break_advances(OFFSET(*at), CORBEL_TYPE_TEXT, false));
}

/* corbel__check_text: it is at the text's head, at a chunk or the break, or at the end. */
#define HINT_0 unfold_text_chunk(&at)
#define LOOP_0                                                                                     \
    ASSIGNS(at, reader->status, reader->error.offset)                                              \
    INVARIANT(IN_INPUT(at) && reader->status == __CPROVER_loop_entry(reader->status))              \
    INVARIANT(OFFSET(at) == first || at == end ||                                                  \
              BREAK_END(OFFSET(at), CORBEL_TYPE_TEXT, false) == OFFSET(end))                       \
    DECREASES(input_size - OFFSET(at))
/* corbel_get_size */
#define HINT_1 0
#define LOOP_1

#include "../../src/ieee754.h"
#include "model/loops.h"

#include "../../src/reader_get.c"

#include "model/loops_end.h"

void prove_check_text(void)
{
    any_input();
    const uint8_t *at = any_item();
    ASSUME(is_item_of(at, CORBEL_TYPE_TEXT));
    first = OFFSET(at);
    corbel_reader old = any_reader();
    corbel_reader now = old;
    bool is_valid = corbel__check_text(&now, at);
    PROVE(is_only_disturbed(&old, &now), "the reader changes only as it may");
    POSSIBLE(is_valid && *at == 0x7f && ITEM_END(first) > first + 1000, "a long chunked text");
}

void prove_read_string(void)
{
    any_input();
    const uint8_t *at = any_item();
    corbel_reader old = any_reader();
    ASSUME(join_requires(at, &old.scratch));
    spec_head h = unfold_item(OFFSET(at));
    unfold_break(h.content, h.major, false);
    ASSUME(lemma_break_advances(ITEM_END(h.content), h.major, false));
    corbel_reader now = old;
    corbel_bytes content;
    bool result = corbel__read_string(&now, at, &content);
    PROVE(is_only_disturbed(&old, &now) && read_string_ensures(&now, content, result),
          "the content is in the input or the scratch");
    POSSIBLE(result && *at == 0x5f && content.len > 0 && old.scratch.cap == 0, "a single chunk");
}
