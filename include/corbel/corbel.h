/* Includes all of corbel except psa.h, which needs mbedTLS's headers. */
#ifndef CORBEL_CORBEL_H
#define CORBEL_CORBEL_H

/* The codec: corbel::cbor. */
#include "cbor.h"

/* Schemas: corbel::cddl. */
#include "cddl.h"

/* Messages, keys and tokens: corbel::cose. */
#include "bundle.h"
#include "cca.h"
#include "countersign.h"
#include "cwt.h"
#include "dice.h"
#include "hash_envelope.h"
#include "key_data.h"
#include "key_set.h"
#include "keyring.h"
#include "mac0.h"
#include "nitro.h"
#include "psa_token.h"
#include "receipt.h"
#include "sign.h"
#include "sign1.h"
#include "stream.h"
#include "token.h"
#include "x509.h"

#endif
