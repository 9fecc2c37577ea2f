/* Compiling a schema: its memory, its failures, and the order of the steps. */
#include "compiler.h"

/* RFC 8610, appendix D. Every float is a value that 64 bits can hold. */
static const char prelude[] =
    "any=# uint=#0 nint=#1 int=#0/#1 bstr=#2 bytes=#2 tstr=#3 text=#3 "
    "float16=#7.25 float32=#7.26 float64=#7.27 float16-32=#7.26 float32-64=#7.27 float=#7.27 "
    "false=#7.20 true=#7.21 bool=#7.20/#7.21 nil=#7.22 null=#7.22 undefined=#7.23 "
    "number=#0/#1/#7.27 tdate=#6.0(tstr) time=#6.1(number) biguint=#6.2(bstr) bignint=#6.3(bstr) "
    "bigint=biguint/bignint integer=int/bigint unsigned=uint/biguint "
    "decfrac=#6.4([e10: int, m: integer]) bigfloat=#6.5([e2: int, m: integer]) "
    "eb64url=#6.21(any) eb64legacy=#6.22(any) eb16=#6.23(any) encoded-cbor=#6.24(bstr) "
    "uri=#6.32(tstr) b64url=#6.33(tstr) b64legacy=#6.34(tstr) regexp=#6.35(tstr) "
    "mime-message=#6.36(tstr) cbor-any=#6.55799(any)";

enum { TEXT_PER_BUCKET = 64, LEAST_BUCKETS = 61, COMPILE_STEPS_PER_BYTE = 32 };
#define LEAST_COMPILE_STEPS (UINT32_C(1) << 24)

void corbel__schema_locate(const corbel_schema *schema, corbel_bytes text, const schema_rule *rule,
                           corbel_schema_error *error)
{
    error->text = text;
    error->rule = rule ? rule->name : corbel_bytes_of(NULL, 0);
    for (size_t i = 0; i < schema->source_count; i++) {
        corbel_bytes whole = schema->sources[i].text;
        /* Only empty text lies at the very end, where another source may begin. */
        if (lies_in(text.ptr, whole.ptr, whole.len + (text.len == 0))) {
            corbel_error place;
            corbel__locate(whole, offset_in(whole, text.ptr), &place);
            error->source = schema->sources[i].name;
            error->line = place.line;
            error->column = place.column;
            return;
        }
    }
}

bool corbel__schema_fail(schema_compiler *c, corbel_status status, corbel_bytes text,
                         const char *reason)
{
    if (c->status == CORBEL_OK) {
        c->status = status;
        c->error->reason = reason;
        corbel__schema_locate(c->schema, text, c->rule, c->error);
    }
    return false;
}

bool corbel__schema_expected(schema_compiler *c, const char *reason)
{
    corbel_bytes rest = text_between(c->in.at, c->in.end);
    if (rest.len == 0) {
        return corbel__schema_fail(c, CORBEL_ERR_UNCLOSED, rest, reason);
    }
    uint32_t character;
    rest.len = corbel__utf8_decode(rest.ptr, rest.len, &character);
    return corbel__schema_fail(c, CORBEL_ERR_SYNTAX, rest, reason);
}

bool corbel__schema_spend(schema_compiler *c, size_t steps, corbel_bytes text)
{
    if (steps > c->steps) {
        return corbel__schema_fail(c, CORBEL_ERR_SCHEMA_SIZE, text,
                                   "it takes too much work to compile");
    }
    c->steps -= (uint32_t)steps;
    return true;
}

static bool has_memory(schema_compiler *c, size_t size)
{
    if (c->status == CORBEL_OK && size > (size_t)(c->back - (uint8_t *)c->nodes_end)) {
        c->status = CORBEL_ERR_SCRATCH;
        c->shortfall = size;
    }
    return c->status == CORBEL_OK;
}

void *corbel__schema_allocate(schema_compiler *c, size_t size)
{
    size += alignment_gap(size);
    if (!has_memory(c, size)) {
        return NULL;
    }
    c->back -= size;
    return memset(c->back, 0, size);
}

schema_node *corbel__schema_node(schema_compiler *c, node_kind kind, const uint8_t *start)
{
    if (!has_memory(c, sizeof(schema_node))) {
        return NULL;
    }
    schema_node *node = c->nodes_end++;
    memset(node, 0, sizeof *node);
    node->kind = (uint8_t)kind;
    node->text = text_between(start, c->in.at);
    node->rule = c->rule;
    node->is_template = c->rule->parameter_count > 0;
    return node;
}

static bool start_schema(schema_compiler *c, const corbel_schema_source *sources, size_t count)
{
    uint32_t size = 0;
    for (size_t i = 0; i < count; i++) {
        uint32_t room = CORBEL_MAX_SCHEMA_BYTES - size;
        if (sources[i].text.len > room) {
            c->status = CORBEL_ERR_SCHEMA_SIZE;
            return false;
        }
        size += (uint32_t)sources[i].text.len;
    }
    c->steps = LEAST_COMPILE_STEPS + COMPILE_STEPS_PER_BYTE * size;
    size_t bucket_count = LEAST_BUCKETS + (size_t)(size / TEXT_PER_BUCKET);
    corbel_schema *schema = corbel__schema_allocate(c, sizeof *schema);
    schema_rule **buckets = corbel__schema_allocate(c, bucket_count * sizeof(schema_rule *));
    corbel_schema_source *copies = corbel__schema_allocate(c, (count + 1) * sizeof *copies);
    if (!schema || !buckets || !copies) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        copies[i] = sources[i];
    }
    copies[count].name = "the prelude";
    copies[count].text = corbel_bytes_of(prelude, sizeof prelude - 1);
    schema->buckets = buckets;
    schema->bucket_count = bucket_count;
    schema->sources = copies;
    schema->source_count = count + 1;
    c->schema = schema;
    return true;
}

corbel_status corbel_schema_compile(const corbel_schema_source *sources, size_t count,
                                    const corbel_regexp_engine *regexp, corbel_scratch memory,
                                    const corbel_schema **schema, corbel_schema_error *error)
{
    corbel_schema_error unwanted;
    schema_compiler c = {.error = error ? error : &unwanted};
    *c.error = (corbel_schema_error){0};
    *schema = NULL;
    if (regexp && (!regexp->compile || !regexp->match)) {
        return CORBEL_ERR_ARGUMENT;
    }
    if (memory.cap < sizeof(corbel_schema)) {
        c.error->needed = doubled_size(memory.cap);
        return CORBEL_ERR_SCRATCH;
    }
    size_t gap = alignment_gap((uintptr_t)memory.ptr);
    uint8_t *front = (uint8_t *)memory.ptr + gap;
    c.nodes = (void *)front;
    c.nodes_end = c.nodes;
    c.back = front + (memory.cap - gap) / SCHEMA_ALIGNMENT * SCHEMA_ALIGNMENT;

    if (start_schema(&c, sources, count)) {
        if (regexp) {
            c.schema->regexp = *regexp;
        }
        if (corbel__schema_rules(&c) && corbel__schema_link(&c) && corbel__schema_settle(&c)) {
            c.schema->node_count = (size_t)(c.nodes_end - c.nodes);
            *schema = c.schema;
        }
    }
    if (c.status == CORBEL_ERR_SCRATCH) {
        c.error->needed = doubled_size(memory.cap > c.shortfall ? memory.cap : c.shortfall);
    }
    return c.status;
}
