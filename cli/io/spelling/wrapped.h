/* Hex or base64 with words around it. */
#ifndef CORBEL_CLI_IO_SPELLING_WRAPPED_H
#define CORBEL_CLI_IO_SPELLING_WRAPPED_H

#include "decoder.h"

/* After Bearer, in any line, or alone on a line after a name: token: ..., TOKEN=..., b'...'. */
decoder decode_labelled;
/* PEM blocks (RFC 7468) with any label, one after the other. */
decoder decode_pem;

/* What follows the first word Bearer on its line, or nothing. */
corbel_bytes bearer_token(corbel_bytes text);

#endif
