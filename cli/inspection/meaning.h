/* What the parts of a message or a token are, and what they are called. */
#ifndef CORBEL_CLI_INSPECTION_MEANING_H
#define CORBEL_CLI_INSPECTION_MEANING_H

#include "../memory.h"
#include "corbel/reader.h"

/* What an item is to the one around it. */
typedef enum {
    ANYTHING,
    MESSAGE,
    SIGNERS,
    SIGNER,
    COUNTERSIGNATURES, /* one, or an array of them */
    VDS,
    PROOFS,
    HEADERS,
    PAYLOAD,
    CLAIMS,
    NAMED_CLAIMS,
    BUNDLE,
    CCA,
    ALG,
    DATE,
    OPAQUE
} role;

typedef struct {
    const char *name;
    role role;
} meaning;

/* The item's value if it is a plain integer of 64 bits, else 0. */
int64_t integer_of(corbel_item item);

/* In each of these the name is NULL if there is none. */
meaning meaning_of_tag(uint64_t tag);
meaning meaning_of_member(role map, int64_t label);
meaning meaning_of_element(role array, size_t index, corbel_item element);
/* The name of a number that stands for an algorithm or a kind of log, or NULL. */
const char *name_of_value(role what, int64_t number);
bool is_parameter_name(corbel_bytes text);

/* The name of a member that holds a certificate or an array of them; NULL for any other. */
const char *certificate_holder(role map, corbel_item key);

/* The meaning of a whole input. What is neither a message nor one of the things that hold messages
 * or claims is refused, with the details in work->error. */
corbel_status identify(corbel_bytes cbor, workspace *work, meaning *out);

#endif
