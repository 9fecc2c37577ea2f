/* Serialization profiles and token profiles, by name. */
#include "profiles.h"

#include "corbel/psa_token.h"
#include "report.h"

corbel_profile serialization_named(const char *name)
{
    corbel_profile profile = corbel_profile_named(name);
    if (!profile) {
        fail(EXIT_USAGE,
             "there is no profile \"%s\"; there are general, preferred, basic, preferred-plus, "
             "cde, deterministic, length-first and deterministic-indefinite; check, normalize and "
             "encode also take dcbor",
             name);
    }
    return profile;
}

corbel_profile serialization_of(const arguments *args, corbel_profile otherwise)
{
    corbel_profile profile =
        has(args, OPT_PROFILE) ? serialization_named(value_of(args, OPT_PROFILE)) : otherwise;
    return has(args, OPT_SEQ) ? profile | CORBEL_SEQUENCE : profile;
}

token_profile token_profile_of(const arguments *args, bool signing)
{
    const char *names =
        signing ? "cwt|eat|eat-constrained|psa" : "cwt|eat|eat-constrained|psa|cca|nitro|dice";
    return (token_profile)choice_of(args, OPT_PROFILE, names, TOKEN_ANY);
}

const corbel_token_rules *rules_of(token_profile profile)
{
    static const corbel_token_rules *(*const rules[])(void) = {
        corbel_cwt_rules, corbel_eat_rules, corbel_eat_constrained_rules, corbel_psa_rules};
    return profile <= TOKEN_PSA ? rules[profile]() : NULL;
}
