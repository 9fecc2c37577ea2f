/* The whole codec, which is corbel::cbor and depends on nothing. */
#ifndef CORBEL_CBOR_H
#define CORBEL_CBOR_H

#include "diag.h"
#include "fields.h"
#include "number.h"
#include "profile.h"
#include "reader.h"
#include "value_rules.h"
#include "walk.h"
#include "writer.h"

#endif
