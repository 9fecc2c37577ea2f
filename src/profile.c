/* The names of the profiles. */
#include "corbel/profile.h"

#include "inner/bytes.h"

static const struct {
    const char *name;
    corbel_profile profile;
} profiles[] = {
    {"general", CORBEL_GENERAL},
    {"preferred", CORBEL_PREFERRED},
    {"basic", CORBEL_BASIC},
    {"preferred-plus", CORBEL_PREFERRED_PLUS},
    {"cde", CORBEL_CDE},
    {"deterministic", CORBEL_DETERMINISTIC},
    {"length-first", CORBEL_LENGTH_FIRST},
    {"deterministic-indefinite", CORBEL_DETERMINISTIC_INDEFINITE},
};

corbel_profile corbel_profile_named(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(profiles); i++) {
        if (strcmp(name, profiles[i].name) == 0) {
            return profiles[i].profile;
        }
    }
    return 0;
}
