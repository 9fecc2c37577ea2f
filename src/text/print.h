/* Text output, to a buffer that measures or through one to a sink. */
#ifndef CORBEL_SRC_TEXT_PRINT_H
#define CORBEL_SRC_TEXT_PRINT_H

#include "../chunks.h"

typedef struct {
    corbel_buffer *buffer;
    corbel_sink sink;
    corbel_status status; /* the first error */
} printer;

static inline printer print_to(corbel_buffer *buffer)
{
    buffer->len = 0;
    return (printer){.buffer = buffer};
}

/* Returns the first error, else CORBEL_ERR_BUFFER if the text did not fit. */
corbel_status corbel__print_finish(printer *out);

void corbel__print_bytes(printer *out, const void *data, size_t len);
void corbel__print(printer *out, const char *text);
void corbel__print_hex(printer *out, corbel_bytes bytes);
/* With url, the alphabet for URLs and no padding. */
void corbel__print_base64(printer *out, corbel_bytes bytes, bool url);

/* Controls, line separators, and the marks that are invisible or reorder the text around them. */
bool corbel__is_hidden(uint32_t c);

/* The inside of a JSON string. Besides what JSON demands, it escapes whatever a terminal would
 * act on or not show. Returns the length of the valid start of text, which is all that it prints.
 */
size_t corbel__print_escaped(printer *out, corbel_bytes text);

/* The argument or, if negative, -1 minus it. */
void corbel__print_integer(printer *out, uint64_t argument, bool negative);
/* The same for a bignum of at most CORBEL_MAX_DECIMAL_BYTES. */
void corbel__print_bignum(printer *out, magnitude argument, bool negative);
/* The fewest digits that read back as this finite double, always with a decimal point. */
void corbel__print_double(printer *out, uint64_t bits);

#endif
