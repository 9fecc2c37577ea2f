#include "names.h"

#include "../../src/inner/bytes.h"

/* Between them and their bases these have every claim. The registered ones come first. */
static const shape *const claims_sets[] = {&corbel__eat_claims, &corbel__psa_2_claims,
                                           &corbel__psa_legacy_claims, &corbel__cca_platform_claims,
                                           &corbel__cca_realm_claims};

static bool is_named(const field *f, const uint8_t *at)
{
    corbel_head text;
    corbel__head_decode(at, &text);
    corbel_head name = head_of_value(corbel_text_value(f->name));
    return corbel__same(&text, &name);
}

/* By the text at `at` or, if that is NULL, by label. */
static const field *find(const shape *s, int64_t label, const uint8_t *at)
{
    bool is_claims = s && s->spelling == AS_CLAIMS;
    for (size_t i = 0; i < (is_claims ? COUNT_OF(claims_sets) : 1); i++) {
        for (const shape *owner = is_claims ? claims_sets[i] : s; owner; owner = owner->base) {
            for (const field *f = owner->fields; f && f->shape; f++) {
                if (at ? f->name && is_named(f, at) : f->label == label) {
                    return f;
                }
            }
        }
    }
    return NULL;
}

const field *corbel__named_by_label(const shape *s, int64_t label)
{
    return find(s, label, NULL);
}

const field *corbel__named_by_text(const shape *s, const uint8_t *at)
{
    return find(s, 0, at);
}

const char *corbel_claim_name(int64_t label)
{
    const field *f = find(&corbel__eat_claims, label, NULL);
    return f ? f->name : NULL;
}

bool corbel__spells_integer(const uint8_t *at)
{
    corbel_head text;
    corbel__head_decode(at, &text);
    int c = corbel__string_next(&text);
    if (c == '0') {
        return corbel__string_next(&text) < 0;
    }
    c = c == '-' ? corbel__string_next(&text) : c;
    if (c < '1' || c > '9') {
        return false;
    }
    while (c >= '0' && c <= '9') {
        c = corbel__string_next(&text);
    }
    return c < 0;
}
