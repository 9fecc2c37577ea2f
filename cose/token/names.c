/* Finding fields by label and by name. */
#include "names.h"

#include "../../src/inner/bytes.h"
#include "../../src/inner/decode.h"

/* Between them and their bases these have every claim. The registered ones come first. */
static const shape *const claims_sets[] = {&corbel__eat_claims, &corbel__psa_2_claims,
                                           &corbel__psa_legacy_claims, &corbel__cca_platform_claims,
                                           &corbel__cca_realm_claims};

bool corbel__text_is(const uint8_t *at, const char *name)
{
    corbel_head text;
    corbel__head_decode(at, &text);
    corbel_head wanted = head_of_value(corbel_text_value(name));
    return corbel__same(&text, &wanted);
}

/* By the text at `at` or, if that is NULL, by label. */
static const field *find_in(const shape *s, int64_t label, const uint8_t *at)
{
    if (!at) {
        return corbel__field_labelled(s, label);
    }
    for (; s; s = s->base) {
        for (const field *f = s->fields; f && f->shape; f++) {
            if (f->name && corbel__text_is(at, f->name)) {
                return f;
            }
        }
    }
    return NULL;
}

static const field *find(const shape *s, int64_t label, const uint8_t *at)
{
    if (!s || s->spelling != AS_CLAIMS) {
        return find_in(s, label, at);
    }
    const field *f = NULL;
    for (size_t i = 0; i < COUNT_OF(claims_sets) && !f; i++) {
        f = find_in(claims_sets[i], label, at);
    }
    return f;
}

const field *corbel__named_by_label(const shape *s, int64_t label)
{
    return find(s, label, NULL);
}

const field *corbel__named_by_text(const shape *s, const uint8_t *at)
{
    return find(s, 0, at);
}

static void seek_nearer(const shape *s, corbel_bytes text, corbel_nearness *best, const char **name)
{
    for (; s; s = s->base) {
        for (const field *f = s->fields; f && f->shape; f++) {
            corbel_nearness nearness =
                f->name ? corbel_name_nearness(text, f->name) : CORBEL_NAME_UNLIKE;
            if (nearness > *best) {
                *best = nearness;
                *name = f->name;
            }
        }
    }
}

const char *corbel__name_near(const shape *s, corbel_bytes text)
{
    corbel_nearness best = CORBEL_NAME_UNLIKE;
    const char *name = NULL;
    if (s->spelling != AS_CLAIMS) {
        seek_nearer(s, text, &best, &name);
        return name;
    }
    for (size_t i = 0; i < COUNT_OF(claims_sets); i++) {
        seek_nearer(claims_sets[i], text, &best, &name);
    }
    return name;
}

const char *corbel_claim_name_near(corbel_bytes text)
{
    return corbel__name_near(&corbel__eat_claims, text);
}

const char *corbel_claim_name(int64_t label)
{
    const field *f = find(&corbel__eat_claims, label, NULL);
    return f ? f->name : NULL;
}

bool corbel_claim_named(const char *name, int64_t *label)
{
    for (size_t i = 0; i < COUNT_OF(claims_sets); i++) {
        for (const shape *s = claims_sets[i]; s; s = s->base) {
            for (const field *f = s->fields; f->shape; f++) {
                if (f->name && strcmp(f->name, name) == 0) {
                    *label = f->label;
                    return true;
                }
            }
        }
    }
    return false;
}
