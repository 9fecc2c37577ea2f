/* Reading decimal integers. */
#include "numbers.h"

#include <errno.h>
#include <stdlib.h>

#include "corbel/diag.h"
#include "corbel/walk.h"

static bool is_decimal(const char *text)
{
    const char *digits = *text == '-' ? text + 1 : text;
    return *digits && strspn(digits, "0123456789") == strlen(digits);
}

bool parse_integer(const char *text, int64_t *number)
{
    errno = 0;
    *number = strtoll(text, NULL, 10);
    return is_decimal(text) && errno == 0;
}

/* A label has the range of CBOR's integers, which is wider than that of int64_t. */
corbel_value label_from(const char *text)
{
    if (!is_decimal(text)) {
        return corbel_text_value(text);
    }
    uint8_t bytes[16];
    corbel_writer w;
    corbel_bytes cbor;
    corbel_writer_init(&w, bytes, sizeof bytes, 0);
    corbel_put_diag(&w, corbel_string(text), NULL);
    if (corbel_writer_finish(&w, &cbor) != CORBEL_OK) {
        return corbel_text_value(text);
    }
    corbel_walker walker;
    corbel_head head;
    corbel_walker_init(&walker, cbor, CORBEL_NO_SCRATCH);
    if (!corbel_walk(&walker, &head) || head.type > CORBEL_TYPE_NINT) {
        return corbel_text_value(text);
    }
    return (corbel_value){head.argument, NULL, head.type};
}
