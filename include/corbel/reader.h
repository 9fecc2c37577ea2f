/* Reading CBOR in any serialization, in place.
 *
 * Nothing is copied: items and strings point into the input or the reader's scratch. Lookups can be
 * chained, and the reader keeps its first error. After one, getters return zero, lookups find
 * nothing and loops end. So read all that you want, then test reader.status once. */
#ifndef CORBEL_READER_H
#define CORBEL_READER_H

#include "profile.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The state of reading one input. It needs no cleanup, and must not move while its items are in
 * use. */
typedef struct {
    corbel_status status; /* the first error */
    corbel_error error;   /* its offset, and other details */
    /* private */
    corbel_bytes input;
    corbel_buffer scratch;
    const uint8_t *searched;
    bool has_label_at_fault, is_transient;
} corbel_reader;

/* A position in the input. It is valid while the reader, its scratch and the input stay in
 * place. */
typedef struct {
    corbel_reader *reader; /* gets any error in reading this item */
    const uint8_t *at;     /* private */
} corbel_item;

/* A loop over items. The fields are private. */
typedef struct {
    corbel_reader *reader;
    const uint8_t *at;
    size_t left;
} corbel_iter;

/* Starts a reader on exactly one item, and returns that item. If any of the input is malformed, the
 * reader has the error and the item does not exist. Scratch is for chunked strings and deep
 * nesting. */
corbel_item corbel_read(corbel_reader *reader, corbel_bytes cbor, corbel_scratch scratch);
/* Starts a reader on the first item of bytes, whatever follows it, such as the padding of a page of
 * flash. Sets *len to that item's length, or to 0 if it is not well-formed. */
corbel_item corbel_read_first(corbel_reader *reader, corbel_bytes bytes, corbel_scratch scratch,
                              size_t *len);
/* As corbel_read, but all of cbor must also pass corbel_check for the profile. */
corbel_item corbel_read_checked(corbel_reader *reader, corbel_bytes cbor, corbel_profile profile,
                                corbel_scratch scratch);
/* As corbel_read_checked, for any number of items in a row (RFC 8742); loop with corbel_next. Here
 * and below, profile 0 checks only that the CBOR is well-formed. */
corbel_iter corbel_read_sequence(corbel_reader *reader, corbel_bytes cbor, corbel_profile profile,
                                 corbel_scratch scratch);

/* Returns the item that is encoded inside a byte string, which may be under tag 24. If the content
 * is malformed or breaks the profile, that is the reader's error. */
corbel_item corbel_enter(corbel_item bytes, corbel_profile profile);
/* As corbel_enter, for a byte string that holds a sequence. */
corbel_iter corbel_enter_sequence(corbel_item bytes, corbel_profile profile);

/* The item's type, or CORBEL_TYPE_NONE if it does not exist. Never sets an error. */
corbel_type corbel_type_of(corbel_item item);
/* Whether the item was found. After any error in its reader this is false for every item, so test
 * the reader's status before you act on an absence. Never sets an error. */
bool corbel_exists(corbel_item item);
/* Whether the item is that integer, string or simple value, however it is encoded. Never sets an
 * error. */
bool corbel_equals(corbel_item item, corbel_value value);
/* The item under that tag, or the item itself if it does not have the tag. Never sets an error. */
corbel_item corbel_untag(corbel_item item, uint64_t tag);

/* Finds the value of a key, in a map of any order. A key that occurs twice is
 * CORBEL_ERR_DUPLICATE_KEY, and one that is not an integer, string or simple value is
 * CORBEL_ERR_ARGUMENT.
 *
 * An absent key is not an error yet: the item does not exist, and neither does anything looked up
 * in it. A getter or a loop on it then sets CORBEL_ERR_NOT_FOUND, at the offset of the last array
 * or map that was searched. */
corbel_item corbel_lookup(corbel_item map, corbel_value key);
/* corbel_lookup for an integer key. */
corbel_item corbel_find(corbel_item map, int64_t key);
/* corbel_lookup for a text key. */
corbel_item corbel_find_text(corbel_item map, const char *key);
/* An array's element, counted from 0. Past the end, the item does not exist. */
corbel_item corbel_at(corbel_item array, size_t index);

/* Follows a path such as "/documents/0/issuerSigned". Each step is an array's index or a map's key:
 * an integer if it reads as one, else text. Before each step, tags are dropped and byte strings
 * that wrap CBOR are opened. A step that leads nowhere is the reader's error, whose value is then
 * the step's offset in the path. A path that does not begin with a slash is CORBEL_ERR_ARGUMENT. */
corbel_item corbel_follow(corbel_item item, const char *path);

/* Starts a loop over an array's elements, a map's keys and values in turn, or a string's chunks (a
 * definite string is one chunk). Any other type is CORBEL_ERR_TYPE. */
corbel_iter corbel_iterate(corbel_item item);
/* Sets item to the next one, skipping whatever was left unread. Returns false at the end, and after
 * an error. */
bool corbel_next(corbel_iter *iter, corbel_item *item);
/* As corbel_next, for a map's next key and its value. */
bool corbel_next_pair(corbel_iter *iter, corbel_item *key, corbel_item *value);

/* Getters. A wrong type is CORBEL_ERR_TYPE, a number that does not fit is CORBEL_ERR_RANGE, and an
 * item that does not exist is CORBEL_ERR_NOT_FOUND. */

/* Reads an integer, or a bignum that fits. */
int64_t corbel_get_int(corbel_item item);
/* As corbel_get_int, but a number outside min to max, inclusive, is CORBEL_ERR_RANGE. */
int64_t corbel_get_int_in(corbel_item item, int64_t min, int64_t max);
/* Reads an integer or a bignum from 0 to 2^64 - 1. */
uint64_t corbel_get_uint(corbel_item item);
/* Reads a negative integer down to -2^64, and returns -1 minus its value. */
uint64_t corbel_get_nint(corbel_item item);
/* Reads a byte string. The result points into the input or, if the string has several chunks, into
 * the reader's scratch. Each call joins the chunks again, and uses that much more scratch. */
corbel_bytes corbel_get_bytes(corbel_item item);
/* As corbel_get_bytes, for a text string. It has no NUL. Invalid UTF-8 is CORBEL_ERR_UTF8. */
corbel_bytes corbel_get_text(corbel_item item);
/* Reads true or false. */
bool corbel_get_bool(corbel_item item);
/* Reads a simple value, such as CORBEL_NULL. */
uint8_t corbel_get_simple(corbel_item item);
/* Reads a float of any width. To accept integers too, use corbel_get_number. */
double corbel_get_double(corbel_item item);
/* A float of any width as the bits of a double, with a NaN's sign and payload intact. */
uint64_t corbel_get_float_bits(corbel_item item);
/* A tag's number; corbel_untag leads to its content. */
uint64_t corbel_get_tag(corbel_item item);
/* Counts the elements of an array, the pairs of a map, or the bytes of a string. */
size_t corbel_get_size(corbel_item item);
/* The bytes in the input that encode an item of any type. */
corbel_bytes corbel_get_encoded(corbel_item item);

/* Records an error of the caller's own at an item, unless the reader already has one. */
void corbel_reject(corbel_item item, corbel_status status);

#ifdef __cplusplus
}
#endif
#endif
