/* Loading a schema, and giving the library the memory that it asks for. */
#include "schema.h"

#include <stdlib.h>

#include "corbel/cddl.h"
#include "io/files.h"
#include "memory.h"
#include "regexp.h"

struct loaded_schema {
    const corbel_schema *compiled;
    const char *rule;
};

static bool is_continuation(uint8_t byte)
{
    return (byte & 0xc0) == 0x80;
}

/* A path can be of any length, so a long message loses its middle. */
static sentence explain_schema(corbel_status status, const corbel_schema_error *error,
                               corbel_bytes item)
{
    enum { HEAD = 200, TAIL = 400 };
    corbel_buffer text = {0};
    corbel_schema_explain(status, error, item, &text);
    text = (corbel_buffer){resize(NULL, text.len), text.len, 0};
    corbel_schema_explain(status, error, item, &text);
    sentence s = {""};
    size_t tail = 0;
    if (text.len > HEAD + TAIL) {
        int head = HEAD;
        while (is_continuation(text.ptr[head])) {
            head--;
        }
        for (tail = text.len - TAIL; is_continuation(text.ptr[tail]); tail++) {
        }
        say(&s, "%.*s ... ", head, (const char *)text.ptr);
    }
    say(&s, "%.*s", (int)(text.len - tail), (const char *)text.ptr + tail);
    free(text.ptr);
    return s;
}

const loaded_schema *load_schema(const arguments *args)
{
    require_with(args, OPT_RULE, OPT_SCHEMA);
    size_t count = use_count(args, OPT_SCHEMA);
    if (count == 0) {
        return NULL;
    }
    corbel_schema_source *sources = allocate(count * sizeof *sources);
    for (size_t i = 0; i < count; i++) {
        const char *path = nth_value(args, OPT_SCHEMA, i);
        sources[i] = (corbel_schema_source){input_name(path), read_text(path)};
    }
    loaded_schema *schema = allocate(sizeof *schema);
    schema->rule = value_of(args, OPT_RULE);

    /* The compiled schema is to last, so the size is found first in memory that is given back. */
    corbel_schema_error error = {.needed = (size_t)1 << 20};
    corbel_status status;
    size_t size;
    do {
        size = error.needed;
        corbel_scratch trial = corbel_scratch_of(resize(NULL, size), size);
        status = corbel_schema_compile(sources, count, NULL, trial, &schema->compiled, &error);
        free(trial.ptr);
    } while (status == CORBEL_ERR_SCRATCH);
    if (status == CORBEL_OK) {
        status = corbel_schema_compile(sources, count, regexp_engine(),
                                       corbel_scratch_of(allocate(size), size), &schema->compiled,
                                       &error);
    }
    if (status == CORBEL_OK) {
        status = corbel_schema_check_rule(schema->compiled, schema->rule, &error);
    }
    if (status != CORBEL_OK) {
        fail(EXIT_USAGE, "%s", explain_schema(status, &error, corbel_bytes_of(NULL, 0)).text);
    }
    return schema;
}

corbel_status match_schema(const loaded_schema *schema, corbel_bytes item, sentence *message)
{
    uint8_t usual[32768];
    corbel_schema_error error;
    corbel_status status = corbel_schema_validate(schema->compiled, schema->rule, item,
                                                  corbel_scratch_of(usual, sizeof usual), &error);
    while (status == CORBEL_ERR_SCRATCH) {
        corbel_scratch more = corbel_scratch_of(malloc(error.needed), error.needed);
        if (!more.ptr) {
            break;
        }
        status = corbel_schema_validate(schema->compiled, schema->rule, item, more, &error);
        free(more.ptr);
    }
    message->text[0] = '\0';
    if (status != CORBEL_OK) {
        *message = explain_schema(status, &error, item);
    }
    return status == CORBEL_ERR_SCHEMA_UNCHECKED ? CORBEL_OK : status;
}

bool is_schema_fault(corbel_status status)
{
    return status == CORBEL_ERR_SCHEMA_UNDEFINED || status == CORBEL_ERR_SCHEMA;
}
