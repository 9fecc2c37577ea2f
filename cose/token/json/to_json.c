/* Claims as JSON, by the names in their shapes. */
#include "../../../src/inner/bytes.h"
#include "../agreement.h"
#include "../detached.h"
#include "../names.h"
#include "../tags.h"
#include "print_value.h"
#include "spelling.h"

typedef struct {
    printer out;
    shape_walk walk;
    detached_index detached;
    bool has_members; /* whether any claim has been printed yet */
} json_printer;

static void print_plain(json_printer *p, corbel_item value)
{
    corbel__print_json(&p->out, corbel_get_encoded(value), scratch_unused(&value.reader->scratch));
}

static bool print_oid(json_printer *p, corbel_item value)
{
    value = corbel_untag(value, TAG_OID);
    if (corbel_type_of(value) != CORBEL_TYPE_BYTES) {
        return false;
    }
    corbel_bytes oid = corbel_get_bytes(value);
    corbel_buffer nowhere = {0};
    printer trial = print_to(&nowhere);
    if (!corbel__print_oid(&trial, oid)) {
        return false;
    }
    corbel__print(&p->out, "\"");
    corbel__print_oid(&p->out, oid);
    corbel__print(&p->out, "\"");
    return true;
}

/* Prints a value, or only opens it if the walk is to go through its parts. */
static void print_value(json_printer *p, corbel_item value, const shape *alternatives)
{
    const shape *s = corbel__shape_for(alternatives, corbel_type_of(value));
    spelling how = s ? (spelling)s->spelling : AS_TYPED;
    if (how == AS_DIGEST && corbel__selector_of(value) != SELECTOR_NONE) {
        /* Its hash has the name of a selector, and would make it pass for one. */
        corbel__print(&p->out, "[\"DIGEST\",");
        print_plain(p, value);
        corbel__print(&p->out, "]");
    } else if (has_parts(s) && corbel__shape_enter(&p->walk, value, s)) {
        corbel__print(&p->out, innermost(&p->walk)->is_map ? "{" : "[");
    } else if (how != AS_OID || !print_oid(p, value)) {
        print_plain(p, value);
    }
}

static void print_child(json_printer *p, corbel_item key, corbel_item value, bool is_first)
{
    const shape_level *level = innermost(&p->walk);
    int64_t label = (int64_t)level->count - 1;
    bool has_label = !level->is_map || corbel__saturated(key, &label);
    const field *f = has_label ? corbel__named_by_label(level->shape, label) : NULL;
    corbel__print(&p->out, is_first ? "" : ",");
    if (f && f->name) {
        corbel__print(&p->out, "\"");
        corbel__print(&p->out, f->name);
        corbel__print(&p->out, "\":");
    } else if (level->is_map) {
        corbel__print_json_key(&p->out, key.at, level->shape, scratch_unused(&key.reader->scratch));
    }
    corbel_item set = corbel__detached_set(&p->detached, value);
    print_value(p, corbel_exists(set) ? corbel_enter(set, 0) : value,
                f ? f->shape : level->shape->each);
}

static bool is_in_any(const corbel_item *maps, size_t count, corbel_item key)
{
    for (size_t i = 0; i < count; i++) {
        if (corbel_exists(maps[i]) && corbel_exists(corbel__same_claim(maps[i], key))) {
            return true;
        }
    }
    return false;
}

/* Prints the members of maps[index], but for those that an earlier map has too. */
static void print_members(json_printer *p, const corbel_item *maps, size_t index)
{
    corbel__shape_enter(&p->walk, maps[index], &corbel__eat_claims);
    while (p->walk.depth > 0) {
        corbel_item key;
        corbel_item value;
        const char *closer = innermost(&p->walk)->is_map ? "}" : "]";
        bool is_outermost = p->walk.depth == 1;
        if (!corbel__shape_next(&p->walk, &key, &value)) {
            corbel__print(&p->out, is_outermost ? "" : closer);
        } else if (!is_outermost) {
            print_child(p, key, value, innermost(&p->walk)->count == 1);
        } else if (!is_in_any(maps, index, key)) {
            print_child(p, key, value, !p->has_members);
            p->has_members = true;
        }
    }
}

/* Prints several claims sets, which agree, as one. Only the first has to exist. */
static corbel_status print_claims(json_printer *p, const corbel_item *maps, size_t count)
{
    corbel_reader *reader = maps[0].reader;
    if (corbel_type_of(maps[0]) != CORBEL_TYPE_MAP) {
        return reader && reader->status == CORBEL_ERR_SCRATCH ? CORBEL_ERR_SCRATCH
                                                              : CORBEL_ERR_CLAIMS;
    }
    size_t scratch_used = reader->scratch.len;
    corbel__print(&p->out, "{");
    for (size_t i = 0; i < count; i++) {
        if (i == 0 || (corbel_exists(maps[i]) && maps[i].at != maps[0].at)) {
            print_members(p, maps, i);
        }
    }
    corbel__print(&p->out, "}");
    reader->scratch.len = scratch_used; /* what was joined for printing is not needed afterwards */
    if (reader->status != CORBEL_OK) {
        p->out.status = reader->status;
    }
    return corbel__print_finish(&p->out);
}

corbel_status corbel_claims_to_json(corbel_item claims, corbel_buffer *out)
{
    json_printer p = {.out = print_to(out)};
    return print_claims(&p, &claims, 1);
}

corbel_status corbel_token_to_json(const corbel_token *token, corbel_buffer *out)
{
    const corbel_item maps[] = {token->claims, token->header_claims, token->signer_claims};
    json_printer p = {.out = print_to(out)};
    corbel__index_detached(token, &p.detached);
    return print_claims(&p, maps, COUNT_OF(maps));
}
