/* Claims as JSON, by the names in their shapes. */
#include "../../../src/inner/bytes.h"
#include "../names.h"
#include "../rules.h"

typedef struct {
    printer out;
    shape_walk walk;
    const corbel_token *token; /* or NULL */
} json_printer;

static void print_value(json_printer *p, corbel_item value, const shape *alternatives)
{
    const shape *s = corbel__shape_for(alternatives, corbel_type_of(value));
    if (has_parts(s) && corbel__shape_enter(&p->walk, value, s)) {
        corbel__print(&p->out, innermost(&p->walk)->is_map ? "{" : "[");
        return;
    }
    if (s && s->spelling == AS_OID) {
        corbel_buffer nowhere = {0};
        corbel_bytes oid = corbel_get_bytes(value);
        if (corbel__print_oid(&(printer){.buffer = &nowhere}, oid)) {
            corbel__print(&p->out, "\"");
            corbel__print_oid(&p->out, oid);
            corbel__print(&p->out, "\"");
            return;
        }
    }
    corbel__print_json(&p->out, corbel_get_encoded(value), scratch_unused(&value.reader->scratch));
}

/* The set that a digest among the token's own submodules stands for, or else the value itself. */
static corbel_item with_detached(json_printer *p, corbel_item key, corbel_item value)
{
    const shape *submods = corbel__field_labelled(&corbel__eat_claims, CORBEL_EAT_SUBMODS)->shape;
    if (!p->token || !corbel_exists(p->token->detached) || p->walk.depth != 2 ||
        innermost(&p->walk)->shape != submods) {
        return value;
    }
    corbel_item set = corbel__same_claim(p->token->detached, key);
    return corbel_exists(set) ? corbel_enter(set, 0) : value;
}

static void print_child(json_printer *p, corbel_item key, corbel_item value, bool first)
{
    const shape_level *level = innermost(&p->walk);
    int64_t label = (int64_t)level->count - 1;
    bool labelled = !level->is_map || corbel__saturated(key, &label);
    const field *f = labelled ? corbel__named_by_label(level->shape, label) : NULL;
    corbel__print(&p->out, first ? "" : ",");
    if (f && f->name) {
        corbel__print(&p->out, "\"");
        corbel__print(&p->out, f->name);
        corbel__print(&p->out, "\":");
    } else if (level->is_map) {
        corbel__print_json_key(&p->out, key.at, level->shape, scratch_unused(&key.reader->scratch));
    }
    print_value(p, with_detached(p, key, value), f ? f->shape : level->shape->each);
}

/* Prints the members of a claims set, but for those that `printed`, if it exists, has too. */
static void print_members(json_printer *p, corbel_item claims, corbel_item printed)
{
    bool first = !corbel_exists(printed) || corbel_get_size(printed) == 0;
    corbel__shape_enter(&p->walk, claims, &corbel__eat_claims);
    while (p->walk.depth > 0) {
        corbel_item key;
        corbel_item value;
        bool is_map = innermost(&p->walk)->is_map;
        bool outermost = p->walk.depth == 1;
        if (!corbel__shape_next(&p->walk, &key, &value)) {
            corbel__print(&p->out, outermost ? "" : is_map ? "}" : "]");
        } else if (!outermost) {
            print_child(p, key, value, innermost(&p->walk)->count == 1);
        } else if (!corbel_exists(printed) || !corbel_exists(corbel__same_claim(printed, key))) {
            print_child(p, key, value, first);
            first = false;
        }
    }
}

static corbel_status print_claims(corbel_item claims, const corbel_token *token, corbel_buffer *out)
{
    json_printer p = {.out = print_to(out), .token = token};
    if (corbel_type_of(claims) != CORBEL_TYPE_MAP) {
        return CORBEL_ERR_CLAIMS;
    }
    /* What is joined for printing is not needed afterwards. */
    size_t scratch_used = claims.reader->scratch.len;
    corbel__print(&p.out, "{");
    print_members(&p, claims, item_at(claims.reader, NULL));
    if (token && corbel_exists(token->header_claims) && token->header_claims.at != claims.at) {
        print_members(&p, token->header_claims, claims);
    }
    corbel__print(&p.out, "}");
    claims.reader->scratch.len = scratch_used;
    p.out.status = claims.reader->status != CORBEL_OK ? claims.reader->status : p.out.status;
    return corbel__print_finish(&p.out);
}

corbel_status corbel_claims_to_json(corbel_item claims, corbel_buffer *out)
{
    return print_claims(claims, NULL, out);
}

corbel_status corbel_token_to_json(const corbel_token *token, corbel_buffer *out)
{
    return print_claims(token->claims, token, out);
}
