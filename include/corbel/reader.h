/* Reading CBOR in any serialization, in place.
 *
 * Lookups chain, and the reader keeps its first error: after one, getters return zero, lookups
 * find nothing and loops end. So read all that is wanted, then test reader.status once. */
#ifndef CORBEL_READER_H
#define CORBEL_READER_H

#include "profile.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
    corbel_status status; /* the first error */
    corbel_error error;   /* and its offset */
    /* private */
    corbel_bytes input;
    corbel_buffer scratch;
    const uint8_t *searched;
    bool has_label_at_fault, is_transient;
} corbel_reader;

/* A place in the input, good while the reader, its scratch and the input stay where they are. */
typedef struct {
    corbel_reader *reader;
    const uint8_t *at; /* private */
} corbel_item;

/* A loop over items. The fields are private. */
typedef struct {
    corbel_reader *reader;
    const uint8_t *at;
    size_t left;
} corbel_iter;

/* Starts a reader on exactly one item, all of which has to be well-formed. Scratch serves for
 * joining chunked strings and for deep nesting. */
corbel_item corbel_read(corbel_reader *reader, corbel_bytes cbor, corbel_scratch scratch);
/* Starts a reader on the first item of bytes, whatever follows it, such as the padding of a page of
 * flash. Sets *len to that item's length, or to 0 if it is not well-formed. */
corbel_item corbel_read_first(corbel_reader *reader, corbel_bytes bytes, corbel_scratch scratch,
                              size_t *len);
/* As corbel_read, but no item is presented unless all of cbor passes corbel_check. */
corbel_item corbel_read_checked(corbel_reader *reader, corbel_bytes cbor, corbel_profile profile,
                                corbel_scratch scratch);
/* The same for a sequence (RFC 8742). Here and below, profile 0 asks only for well-formedness. */
corbel_iter corbel_read_sequence(corbel_reader *reader, corbel_bytes cbor, corbel_profile profile,
                                 corbel_scratch scratch);

/* The item, or the sequence, that a byte string wraps. The string may be bare or under tag 24. */
corbel_item corbel_enter(corbel_item bytes, corbel_profile profile);
corbel_iter corbel_enter_sequence(corbel_item bytes, corbel_profile profile);

/* Questions that are never an error. */
corbel_type corbel_type_of(corbel_item item);
bool corbel_exists(corbel_item item);
/* Whether the item is that integer, string or simple value, however it is serialized. */
bool corbel_equals(corbel_item item, corbel_value value);
/* What is under the tag, or the item itself if it does not have that tag. */
corbel_item corbel_untag(corbel_item item, uint64_t tag);

/* The value of a key, in a map of any order. A key that occurs twice is an error. A key that is
 * absent is none yet: the item does not exist, and nor does anything that is sought in it. Only a
 * getter or a loop makes that CORBEL_ERR_NOT_FOUND, at the offset of the last array or map to be
 * searched. A key that is no integer, string or simple value is CORBEL_ERR_ARGUMENT. */
corbel_item corbel_lookup(corbel_item map, corbel_value key);
corbel_item corbel_find(corbel_item map, int64_t key);
corbel_item corbel_find_text(corbel_item map, const char *key);
/* An array's element, which likewise does not exist past the end. */
corbel_item corbel_at(corbel_item array, size_t index);

/* Follows a path such as "/documents/0/issuerSigned". Each step is an array's index or a map's key:
 * an integer if it reads as one, else text. Before each step, tags are dropped and byte strings
 * that wrap CBOR are opened. A step that leads nowhere is the reader's error, whose value is then
 * the step's offset in the path. A path that does not begin with a slash is CORBEL_ERR_ARGUMENT. */
corbel_item corbel_follow(corbel_item item, const char *path);

/* Loops over an array's elements, a map's keys and values by turns, or a string's chunks (a
 * definite string is its own one chunk). corbel_next skips whatever was left unread. */
corbel_iter corbel_iterate(corbel_item item);
bool corbel_next(corbel_iter *iter, corbel_item *item);
bool corbel_next_pair(corbel_iter *iter, corbel_item *key, corbel_item *value);

/* Getters. Another type is CORBEL_ERR_TYPE, and a number that does not fit CORBEL_ERR_RANGE.
 * The integer getters take bignums too. */
int64_t corbel_get_int(corbel_item item);
int64_t corbel_get_int_in(corbel_item item, int64_t min, int64_t max);
uint64_t corbel_get_uint(corbel_item item);
/* The argument of a negative integer, whose value is -1 minus that. */
uint64_t corbel_get_nint(corbel_item item);
/* A string's content, in the input or, if it has several chunks, joined in the reader's scratch.
 * Each call joins it anew, and takes that much more scratch. */
corbel_bytes corbel_get_bytes(corbel_item item);
/* The same, checked to be UTF-8. */
corbel_bytes corbel_get_text(corbel_item item);
bool corbel_get_bool(corbel_item item);
uint8_t corbel_get_simple(corbel_item item);
double corbel_get_double(corbel_item item);
/* A float of any width as the bits of a double, with a NaN's sign and payload intact. */
uint64_t corbel_get_float_bits(corbel_item item);
/* A tag's number; corbel_untag leads to its content. */
uint64_t corbel_get_tag(corbel_item item);
/* The elements of an array, the pairs of a map, or the bytes of a string. */
size_t corbel_get_size(corbel_item item);
/* The very bytes that encode an item of any type. */
corbel_bytes corbel_get_encoded(corbel_item item);

/* Records an error of the caller's own at an item, unless the reader already has one. */
void corbel_reject(corbel_item item, corbel_status status);

#ifdef __cplusplus
}
#endif
#endif
