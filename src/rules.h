/* Questions about a profile's rules. */
#ifndef CORBEL_SRC_RULES_H
#define CORBEL_SRC_RULES_H

#include "corbel/profile.h"

/* False for unknown rules, and for two that exclude each other. */
static inline bool profile_is_sound(corbel_profile profile)
{
    corbel_profile lengths = CORBEL_RULE_DEFINITE_CONTAINERS | CORBEL_RULE_INDEFINITE_CONTAINERS;
    return profile < 2 * CORBEL_SEQUENCE && (profile & lengths) != lengths &&
           (profile & CORBEL_ANY_ORDER) != CORBEL_ANY_ORDER;
}

/* Whether a profile is the default, which asks for no check where one is optional. */
static inline bool profile_is_default(corbel_profile profile)
{
    return (profile & ~(corbel_profile)CORBEL_SEQUENCE) == 0;
}

#endif
