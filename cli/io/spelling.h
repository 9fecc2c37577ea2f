/* Finding CBOR in what people bring. This reads no files and ends no program, but for a lack of
 * memory. */
#ifndef CORBEL_CLI_SPELLING_H
#define CORBEL_CLI_SPELLING_H

#include "spelling/unicode.h"

/* The first three are the plain spellings. The others frame the bytes with something else. */
typedef enum {
    SPELLED_BINARY,
    SPELLED_HEX,
    SPELLED_BASE64,
    SPELLED_DUMP,
    SPELLED_LOG,
    SPELLED_LIST,
    SPELLED_STRING,
    SPELLED_LABELLED,
    SPELLED_PEM,
    SPELLED_QR,
    SPELLED_UNKNOWN
} spelling;

/* What --in calls it, and what a sentence does. */
const char *spelling_name(spelling how);
const char *spelling_in_words(spelling how);

/* Appends what hex or base64 spells to out, which has room for as many bytes as the text has. */
bool decode_spelling(corbel_bytes text, spelling how, corbel_buffer *out);

/* Fills out from base64 as an encoder writes it, so that no two nonces give the same bytes and
 * mistyped hex seldom passes. It fails for no bytes at all. */
bool decode_exact_base64(corbel_bytes text, corbel_buffer *out);

typedef enum { EXPECT_ITEM, EXPECT_SEQUENCE, EXPECT_MESSAGE, EXPECT_MESSAGES } expectation;

static inline bool is_sequence(expectation expected)
{
    return expected == EXPECT_SEQUENCE || expected == EXPECT_MESSAGES;
}

/* Whether bytes are well-formed and, for messages, start with an array, a map or a tag. */
bool is_as_expected(corbel_bytes cbor, expectation expected, corbel_scratch scratch);

/* The three other spellings in this are SPELLED_UNKNOWN where there is none. */
typedef struct {
    corbel_bytes cbor;
    spelling spelling;
    spelling rival;      /* another that is well-formed too, and as likely */
    spelling overruled;  /* another that is well-formed, where cbor is damaged hex */
    spelling likelier;   /* a frame that cbor has taken for items of a sequence */
    bool has_newline;    /* cbor is one item and then a line break */
    const char *trouble; /* set, in place of cbor, if the input is damaged or is something else */
    size_t line;         /* of the trouble, or 0 */
    const char *doubt;   /* why cbor may not be what was meant; or NULL */
    uint8_t *owned;      /* for the caller to free */
} reading;

/* Finds the CBOR in a file's bytes. If no reading is well-formed, it gives the likeliest. */
reading find_cbor(corbel_bytes raw, spelling stated, expectation expected, corbel_scratch scratch);

#endif
