/* The registered names that the library has no use for. */
#include "registry.h"

#include "../src/inner/bytes.h"
#include "corbel/claims.h"
#include "numbers.h"

typedef struct {
    int32_t label;
    const char *name;
} registered;

static const registered claims[] = {{-261, "globalplatform_component"},
                                    {-260, "hcert"},
                                    {-259, "EUPHNonce"},
                                    {-258, "EATMAROEPrefix"},
                                    {-257, "EAT-FDO"},
                                    {9, "scope"},
                                    {38, "ace_profile"},
                                    {39, "cnonce"},
                                    {40, "exi"},
                                    {169, "identity-data"},
                                    {282, "geohash"},
                                    {300, "wmver"},
                                    {301, "wmvnd"},
                                    {302, "wmpatlen"},
                                    {303, "wmsegduration"},
                                    {304, "wmpattern"},
                                    {305, "wmid"},
                                    {306, "wmopid"},
                                    {307, "wmkeyver"},
                                    {308, "catreplay"},
                                    {309, "catpor"},
                                    {310, "catv"},
                                    {311, "catnip"},
                                    {312, "catu"},
                                    {313, "catm"},
                                    {314, "catalpn"},
                                    {315, "cath"},
                                    {316, "catgeoiso3166"},
                                    {317, "catgeocoord"},
                                    {318, "catgeoalt"},
                                    {319, "cattpk"},
                                    {320, "catifdata"},
                                    {321, "catdpop"},
                                    {322, "catif"},
                                    {323, "catr"},
                                    {65533, "status_list"},
                                    {65534, "ttl"},
                                    {65535, "status"},
                                    {0}};

static const registered parameters[] = {
    {10, "kid context"}, {13, "kcwt"},       {14, "kccs"},
    {22, "c5t"},         {23, "c5u"},        {24, "c5b"},
    {25, "c5c"},         {256, "CUPHNonce"}, {257, "CUPHOwnerPubKey"},
    {269, "3161-ttc"},   {270, "3161-ctt"},  {0}};

static const char *name_in(const registered *table, int64_t label)
{
    while (table->name && table->label != label) {
        table++;
    }
    return table->name;
}

const char *registered_claim(int64_t label)
{
    const char *name = corbel_claim_name(label);
    return name ? name : name_in(claims, label);
}

const char *registered_parameter(int64_t label)
{
    return name_in(parameters, label);
}

bool is_registered_parameter(corbel_bytes name)
{
    const registered *parameter = parameters;
    while (parameter->name && !bytes_equal(name, corbel_string(parameter->name))) {
        parameter++;
    }
    return parameter->name != NULL;
}

corbel_value claim_label_from(const char *word)
{
    size_t len = strlen(word);
    if (len >= 2 && word[0] == '"' && word[len - 1] == '"') {
        return (corbel_value){len - 2, (const uint8_t *)word + 1, CORBEL_TYPE_TEXT};
    }
    int64_t label;
    if (corbel_claim_named(word, &label)) {
        return corbel_int_value(label);
    }
    for (const registered *claim = claims; claim->name; claim++) {
        if (strcmp(claim->name, word) == 0) {
            return corbel_int_value(claim->label);
        }
    }
    return label_from(word);
}
