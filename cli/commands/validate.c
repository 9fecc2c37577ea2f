/* corbel validate. */
#include <stdlib.h>

#include "../../src/inner/decode.h"
#include "../conversion.h"
#include "../path.h"
#include "../rules.h"
#include "../schema.h"
#include "commands.h"

typedef struct {
    const loaded_schema *schema;
    const char *name;
    bool is_sequence, has_noted;
    unsigned long long index;
} validation;

/* In a sequence, offsets count from the start of the item, and only the first note is printed. */
static void validate_item(validation *v, corbel_bytes item)
{
    sentence message;
    corbel_status status = match_schema(v->schema, item, &message);
    if (status != CORBEL_OK || (message.text[0] && !v->has_noted)) {
        sentence where = {""};
        say(&where, "%s", v->name);
        if (v->is_sequence) {
            say(&where, ": item %llu", v->index);
        }
        if (status != CORBEL_OK) {
            fail(is_schema_fault(status) ? EXIT_USAGE : EXIT_REFUSED, "%s: %s", where.text,
                 message.text);
        }
        warn("note: %s: %s", where.text, message.text);
        v->has_noted = true;
    }
    v->index++;
}

int run_validate(const arguments *args)
{
    validation v = {.schema = load_schema(args), .is_sequence = has(args, OPT_SEQ)};
    if (!v.schema) {
        fail(EXIT_USAGE, "validate needs --schema");
    }
    if (has(args, OPT_AT)) {
        refuse_together(args, OPT_AT, OPT_SEQ);
        cbor_input input = read_cbor_at(args, EXPECT_ITEM);
        v.name = input.name;
        validate_item(&v, input.cbor);
        return 0;
    }
    corbel_value_rules rules = rules_asked_for(args, CORBEL_GENERAL);
    cbor_parts parts = open_parts(args, rules.profile);
    v.name = parts.in.name;
    do {
        corbel_bytes rest = checked_part(&parts, &rules);
        while (rest.len > 0) {
            size_t size = (size_t)(corbel__skip(rest.ptr) - rest.ptr);
            validate_item(&v, corbel_bytes_of(rest.ptr, size));
            rest = bytes_from(rest, size);
        }
    } while (has_more(&parts.in));
    free(parts.in.bytes);
    return 0;
}
