/* Telling by their first bytes what a payload, a submodule or an input claims to be. */
#ifndef CORBEL_COSE_TOKEN_TAGS_H
#define CORBEL_COSE_TOKEN_TAGS_H

#include "corbel/base.h"

enum { TAG_OID = 111, TAG_UCCS = 601, TAG_BUNDLE = 602 };

/* The first tag but 55799, or UINT64_MAX if there is none. */
uint64_t corbel__first_tag(corbel_bytes bytes);
/* Whether that is the tag of a CWT or of a COSE message. */
bool corbel__is_token_tag(uint64_t tag);
bool corbel__is_tagged_token(corbel_bytes bytes);
/* Whether bytes begin as an unprotected claims set does. */
bool corbel__is_uccs(corbel_bytes bytes);

#endif
