/* The contracts of the reader's helpers, in the manner of codec.h. */
#ifndef PROOFS_CONTRACTS_READER_H
#define PROOFS_CONTRACTS_READER_H

#include "codec.h"

static inline corbel_reader any_reader(void)
{
    corbel_reader reader;
    reader.input = corbel_bytes_of(input, input_size);
    reader.scratch = any_buffer();
    reader.searched = NULL;
    return reader;
}

/* Changes what a call may change in a reader: its error, and how much of its scratch is used. */
static inline void disturb(corbel_reader *reader)
{
    size_t len = nondet_size();
    ASSUME(len >= reader->scratch.len);
    reader->scratch.len = len;
    reader->status = reader->status != CORBEL_OK ? reader->status : (corbel_status)nondet_int();
    reader->error.offset = nondet_size();
    reader->error.needed = nondet_size();
}

static inline bool is_only_disturbed(const corbel_reader *old, const corbel_reader *now)
{
    return same_bytes(old->input, now->input) && old->scratch.ptr == now->scratch.ptr &&
           old->scratch.cap == now->scratch.cap && old->scratch.len <= now->scratch.len &&
           IMPLIES(old->status != CORBEL_OK, now->status == old->status);
}

size_t contract_corbel__utf8_prefix(corbel_bytes text)
{
    PROVE(READABLE(text.ptr, text.len), "only text that exists is checked");
    return any_size_to(text.len);
}

static inline bool is_in_input_or_scratch(corbel_bytes content, const corbel_reader *reader)
{
    return (SAME_OBJECT(content.ptr, input) || SAME_OBJECT(content.ptr, reader->scratch.ptr)) &&
           READABLE(content.ptr, content.len);
}

static inline bool read_string_ensures(const corbel_reader *reader, corbel_bytes content,
                                       bool result)
{
    return result ? is_in_input_or_scratch(content, reader) : reader->status != CORBEL_OK;
}

bool contract_corbel__read_string(corbel_reader *reader, const uint8_t *at, corbel_bytes *content)
{
    PROVE(join_requires(at, &reader->scratch), "only a string is read as one");
    disturb(reader);
    size_t offset = any_size_to(reader->scratch.cap);
    content->ptr = reader->scratch.ptr && any_bool() ? reader->scratch.ptr + offset : any_place();
    content->len = nondet_size();
    bool result = any_bool();
    ASSUME(read_string_ensures(reader, *content, result));
    return result;
}

bool contract_corbel__check_text(corbel_reader *reader, const uint8_t *at)
{
    PROVE(is_item_of(at, CORBEL_TYPE_TEXT), "only a text is checked as one");
    disturb(reader);
    return any_bool();
}

static inline bool is_value(const corbel_value *value)
{
    return !is_string(value->type) ||
           (value->argument <= LARGEST_OBJECT && READABLE(value->content, value->argument));
}

bool contract_corbel__equals_at(const uint8_t *at, const corbel_value *value)
{
    PROVE(is_item(at) && is_value(value), "only an item is compared with a value");
    return any_bool();
}

#endif
