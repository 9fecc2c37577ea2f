/* RFC 9597, 2: a claim that stands in two places has to have one value. */
#ifndef CORBEL_COSE_TOKEN_AGREEMENT_H
#define CORBEL_COSE_TOKEN_AGREEMENT_H

#include "corbel/reader.h"

/* What a map has under the key of a claim, which is an item of another map. */
corbel_item corbel__same_claim(corbel_item claims, corbel_item key);

/* These refuse a difference as the error of the reader. header_claims are few. */
void corbel__check_agreement(corbel_item header_claims, corbel_item claims);
void corbel__check_same_value(corbel_item value, corbel_item twin, const char *name);

#endif
