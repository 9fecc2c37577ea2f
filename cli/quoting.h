/* Strings from a message or a file, made safe to print: escaped, and cut short with "...". */
#ifndef CORBEL_CLI_QUOTING_H
#define CORBEL_CLI_QUOTING_H

#include "corbel/base.h"

typedef struct {
    char text[144];
} quotation;

/* In quotes if it is UTF-8, and else as h'..'. */
quotation quote_text(corbel_bytes text);
/* For a kid, which may be either: in quotes only if every character shows. */
quotation quote_name(corbel_bytes name);
/* The bare digits. */
quotation quote_hex(corbel_bytes bytes);
quotation quote_base64url(corbel_bytes bytes);

#endif
