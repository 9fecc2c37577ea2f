/* Serialization profiles, which say how values may be encoded; and checking and normalizing
 * CBOR. */
#ifndef CORBEL_PROFILE_H
#define CORBEL_PROFILE_H

#include "base.h"

#ifdef __cplusplus
extern "C" {
#endif

/* A set of the rules below, joined by |. Zero is the default: preferred-plus for what is written
 * or normalized, general for corbel_check, and no check at all where one is optional. */
typedef uint32_t corbel_profile;

/* The rules, and the profiles that are made of them. */
enum {
    /* Validity alone: UTF-8, distinct keys, the content of tags 0 to 3. Every check includes it. */
    CORBEL_GENERAL = 1 << 0,
    CORBEL_RULE_SHORTEST_HEADS = 1 << 1,      /* integers, lengths and tags take the fewest bytes */
    CORBEL_RULE_SHORTEST_FLOATS = 1 << 2,     /* floats take the narrowest exact width */
    CORBEL_RULE_SHORTEST_BIGNUMS = 1 << 3,    /* no leading zeros; none that fits an integer */
    CORBEL_RULE_DEFINITE_STRINGS = 1 << 4,    /* no chunked strings */
    CORBEL_RULE_DEFINITE_CONTAINERS = 1 << 5, /* arrays and maps state their length */
    CORBEL_RULE_INDEFINITE_CONTAINERS = 1 << 6, /* they do not; excludes the rule above */
    CORBEL_RULE_ONE_NAN = 1 << 7,               /* the only NaN is f97e00 */
    CORBEL_RULE_BYTEWISE_ORDER = 1 << 8,        /* map keys are sorted by their encoded bytes */
    CORBEL_RULE_LENGTH_FIRST_ORDER = 1 << 9,    /* shorter keys first; excludes the rule above */
    /* A mask, not a profile: tests whether a profile sorts maps. */
    CORBEL_ANY_ORDER = CORBEL_RULE_BYTEWISE_ORDER | CORBEL_RULE_LENGTH_FIRST_ORDER,
    /* Any number of items one after another (RFC 8742), in place of exactly one. */
    CORBEL_SEQUENCE = 1 << 10,

    /* Everything in its shortest form. */
    CORBEL_PREFERRED = CORBEL_GENERAL | CORBEL_RULE_SHORTEST_HEADS | CORBEL_RULE_SHORTEST_FLOATS |
                       CORBEL_RULE_SHORTEST_BIGNUMS,
    /* Preferred, with definite lengths. */
    CORBEL_BASIC =
        CORBEL_PREFERRED | CORBEL_RULE_DEFINITE_STRINGS | CORBEL_RULE_DEFINITE_CONTAINERS,
    /* Basic, with one NaN. This is the usual choice. */
    CORBEL_PREFERRED_PLUS = CORBEL_BASIC | CORBEL_RULE_ONE_NAN,
    /* Basic, with sorted maps: the Common Deterministic Encoding. */
    CORBEL_CDE = CORBEL_BASIC | CORBEL_RULE_BYTEWISE_ORDER,
    /* Preferred-plus, with sorted maps. Equal values get equal bytes. */
    CORBEL_DETERMINISTIC = CORBEL_PREFERRED_PLUS | CORBEL_RULE_BYTEWISE_ORDER,
    /* Basic, with maps in the canonical order of RFC 7049. */
    CORBEL_LENGTH_FIRST = CORBEL_BASIC | CORBEL_RULE_LENGTH_FIRST_ORDER,
    /* A special serialization: deterministic, but with every array and map indefinite. */
    CORBEL_DETERMINISTIC_INDEFINITE = (CORBEL_DETERMINISTIC & ~CORBEL_RULE_DEFINITE_CONTAINERS) |
                                      CORBEL_RULE_INDEFINITE_CONTAINERS
};

/* The profile of a name such as "preferred-plus", or 0 if there is none. */
corbel_profile corbel_profile_named(const char *name);

/* Checks that cbor is well-formed and valid, and follows the profile. On failure, the status names
 * the broken rule and the error has its offset. It never looks inside a byte string.
 *
 * Finding duplicate keys needs scratch in a map of over 32 entries, or one with long keys that are
 * not plain integers or strings. A sorted map in preferred serialization needs none, unless a key
 * has a negative zero nested in it. */
corbel_status corbel_check(corbel_bytes cbor, corbel_profile profile, corbel_scratch scratch,
                           corbel_error *error);

/* Writes valid CBOR to out in the given profile, changing only the encodings that break its rules.
 * out must not overlap cbor. Invalid input fails as in corbel_check. Values never change, so a NaN
 * that the profile cannot hold is CORBEL_ERR_NAN. */
corbel_status corbel_normalize(corbel_bytes cbor, corbel_profile profile, corbel_scratch scratch,
                               corbel_buffer *out, corbel_error *error);

#ifdef __cplusplus
}
#endif
#endif
