/* Files as people bring them: text in any Unicode encoding, and bytes spelled as text. These read
 * no files and end no program, but for a lack of memory. */
#ifndef CORBEL_CLI_SPELLING_H
#define CORBEL_CLI_SPELLING_H

#include "corbel/base.h"

typedef enum { SPELLED_BINARY, SPELLED_HEX, SPELLED_BASE64, SPELLED_UNKNOWN } spelling;

/* Text as UTF-8 with no byte-order mark. Anything that is not UTF-16 or UTF-32 is left where it
 * is; the rest goes to *owned, for the caller to free. */
corbel_bytes as_utf8(corbel_bytes raw, uint8_t **owned);

/* Whether input that starts so may be text, or text in UTF-16 or UTF-32. It can take this many
 * bytes to tell. */
enum { TELLING_SIZE = 16 };
bool may_start_text(corbel_bytes start);
bool may_start_wide_text(corbel_bytes start);

/* Appends what a text spells to out, which has room for as many bytes as the text has. Hex may
 * have spaces, commas, colons, comments, 0x or \x, h'..' around it, or be a C array. */
bool decode_spelling(corbel_bytes text, spelling how, corbel_buffer *out);

typedef enum { EXPECT_ITEM, EXPECT_SEQUENCE, EXPECT_MESSAGE, EXPECT_MESSAGES } expectation;

typedef struct {
    corbel_bytes cbor;
    spelling spelling;
    spelling rival;      /* another that is well-formed too, or SPELLED_UNKNOWN */
    spelling overruled;  /* the same, if cbor is damaged hex */
    const char *trouble; /* set, in place of cbor, if the input is something else */
    uint8_t *owned;      /* for the caller to free */
} reading;

/* Finds the CBOR in a file's bytes. Whole hex is always one of its readings, however damaged. If
 * no reading is well-formed, it gives the likeliest. */
reading find_cbor(corbel_bytes raw, spelling stated, expectation expected, corbel_scratch scratch);

#endif
