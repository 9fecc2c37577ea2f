/* Naming what people bring in place of CBOR. A name is a sentence, or NULL. */
#ifndef CORBEL_CLI_IO_SPELLING_OTHERS_H
#define CORBEL_CLI_IO_SPELLING_OTHERS_H

#include "corbel/base.h"

/* By the signature that a file format starts with. */
const char *name_by_signature(corbel_bytes start);
/* By that and by weaker signs, which good CBOR may have too: ask only about what is malformed. */
const char *name_other_bytes(corbel_bytes bytes);
/* This always names something. */
const char *name_other_text(corbel_bytes text, bool wants_message, corbel_scratch scratch);
/* Whether it is a JWT or JWS in compact form, alone or after Bearer. */
bool is_jwt(corbel_bytes text);

#endif
