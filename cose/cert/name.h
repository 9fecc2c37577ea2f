/* Distinguished names (RFC 5280, 4.1.2.4). Each is given as the content of its SEQUENCE. */
#ifndef CORBEL_COSE_CERT_NAME_H
#define CORBEL_COSE_CERT_NAME_H

#include "corbel/base.h"

/* A checksum that is the same for names which match: they may differ in the type of their strings,
 * in the case of ASCII letters and in their spacing (RFC 5280, 7.1). */
uint64_t corbel__name_checksum(corbel_bytes name);
/* Whether they do match, for where a collision of checksums must not pass. The attributes of one
 * set have to be in the same order. */
bool corbel__names_match(corbel_bytes a, corbel_bytes b);

/* Whether the name has a common name, and none but this very text. */
bool corbel__name_has_common_name(corbel_bytes name, corbel_bytes text);

/* Writes the name for a person to read, such as "O=Fleet, CN=Device A": escaped, cut to fit, and
 * with a NUL at its end. */
void corbel__name_to_text(corbel_bytes name, char *text, size_t cap);

#endif
