/* Serialization profiles, and checking and normalizing CBOR by them. */
#ifndef CORBEL_PROFILE_H
#define CORBEL_PROFILE_H

#include "base.h"

#ifdef __cplusplus
extern "C" {
#endif

/* A set of the rules below, joined by |. Zero is the default: preferred-plus for what is written
 * or normalized, general for corbel_check, and no check at all where one is optional. */
typedef uint32_t corbel_profile;

enum {
    /* Validity alone: UTF-8, distinct keys, the content of tags 0 to 3. Every check includes it. */
    CORBEL_GENERAL = 1 << 0,
    CORBEL_RULE_SHORTEST_HEADS = 1 << 1,
    CORBEL_RULE_SHORTEST_FLOATS = 1 << 2,
    CORBEL_RULE_SHORTEST_BIGNUMS = 1 << 3,
    CORBEL_RULE_DEFINITE_STRINGS = 1 << 4,
    CORBEL_RULE_DEFINITE_CONTAINERS = 1 << 5,
    CORBEL_RULE_INDEFINITE_CONTAINERS = 1 << 6, /* not with the rule above */
    CORBEL_RULE_ONE_NAN = 1 << 7,
    CORBEL_RULE_BYTEWISE_ORDER = 1 << 8,
    CORBEL_RULE_LENGTH_FIRST_ORDER = 1 << 9, /* not with the rule above */
    CORBEL_ANY_ORDER =
        CORBEL_RULE_BYTEWISE_ORDER | CORBEL_RULE_LENGTH_FIRST_ORDER, /* either rule: a mask */
    /* Any number of items one after another (RFC 8742), in place of exactly one. */
    CORBEL_SEQUENCE = 1 << 10,

    CORBEL_PREFERRED = CORBEL_GENERAL | CORBEL_RULE_SHORTEST_HEADS | CORBEL_RULE_SHORTEST_FLOATS |
                       CORBEL_RULE_SHORTEST_BIGNUMS,
    CORBEL_BASIC =
        CORBEL_PREFERRED | CORBEL_RULE_DEFINITE_STRINGS | CORBEL_RULE_DEFINITE_CONTAINERS,
    CORBEL_PREFERRED_PLUS = CORBEL_BASIC | CORBEL_RULE_ONE_NAN,
    CORBEL_CDE = CORBEL_BASIC | CORBEL_RULE_BYTEWISE_ORDER,
    CORBEL_DETERMINISTIC = CORBEL_PREFERRED_PLUS | CORBEL_RULE_BYTEWISE_ORDER,
    CORBEL_LENGTH_FIRST = CORBEL_BASIC | CORBEL_RULE_LENGTH_FIRST_ORDER,
    /* A special serialization: deterministic, but with every array and map indefinite. */
    CORBEL_DETERMINISTIC_INDEFINITE = (CORBEL_DETERMINISTIC & ~CORBEL_RULE_DEFINITE_CONTAINERS) |
                                      CORBEL_RULE_INDEFINITE_CONTAINERS
};

/* The profile of a name such as "preferred-plus", or 0 if there is none. */
corbel_profile corbel_profile_named(const char *name);

/* Checks that cbor is well-formed and valid, and keeps the profile's rules. It never looks inside
 * a byte string. The search for duplicates needs scratch in a map of more than 32 entries, or with
 * long keys that are no plain integers or strings; but not in a sorted map in preferred
 * serialization, unless a negative zero is nested inside a key. */
corbel_status corbel_check(corbel_bytes cbor, corbel_profile profile, corbel_scratch scratch,
                           corbel_error *error);

/* Rewrites valid CBOR in a profile, changing only what breaks its rules and never a value: a NaN
 * that the profile cannot hold is CORBEL_ERR_NAN. out must not overlap cbor. */
corbel_status corbel_normalize(corbel_bytes cbor, corbel_profile profile, corbel_scratch scratch,
                               corbel_buffer *out, corbel_error *error);

#ifdef __cplusplus
}
#endif
#endif
