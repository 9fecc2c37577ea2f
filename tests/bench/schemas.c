/* Compiling a schema, and validating a PSA token's claims against checking them. $CORBEL_BENCH_CDDL
 * may name another schema to compile, such as CoRIM's. */
#include <stdio.h>
#include <stdlib.h>

#include "bench.h"

/* The claims of RFC 9783, 4. */
static const char psa_schema[] =
    "token = {10 => hash, 256 => bytes .size 33, 2396 => bytes .size 32, 2394 => client,\n"
    "  2395 => lifecycle, ? 2398 => text, ? 268 => bytes .size (8..32), 2399 => [+ component],\n"
    "  265 => \"tag:psacertified.org,2023:psa#tfm\", ? 2400 => text}\n"
    "hash = bytes .size 32 / bytes .size 48 / bytes .size 64\n"
    "client = -2147483648...0 / 1..2147483647\n"
    "lifecycle = 0x0000..0x00ff / 0x1000..0x10ff / 0x2000..0x20ff / 0x3000..0x30ff /\n"
    "  0x4000..0x40ff / 0x5000..0x50ff / 0x6000..0x60ff\n"
    "component = {? 1 => text, 2 => hash, ? 4 => text, 5 => hash, ? 6 => text}\n";

#define BYTES_32 "'0123456789abcdef0123456789abcdef'"
#define COMPONENT "{1: \"BL\", 2: " BYTES_32 ", 4: \"1.2.0\", 5: " BYTES_32 "}"

static const char psa_claims[] =
    "{10: " BYTES_32 ", 256: '10123456789abcdef0123456789abcdef', "
    "265: \"tag:psacertified.org,2023:psa#tfm\", 268: '01234567', 2394: 1, 2395: 12288, "
    "2396: " BYTES_32 ", 2399: [" COMPONENT ", " COMPONENT "]}";

typedef struct {
    corbel_schema_source source;
    corbel_scratch memory, scratch;
    const corbel_schema *schema;
    corbel_bytes claims;
} job;

static void compile(void *context)
{
    job *j = context;
    insist(corbel_schema_compile(&j->source, 1, NULL, j->memory, &j->schema, NULL) == CORBEL_OK);
}

static void validate(void *context)
{
    job *j = context;
    insist(corbel_schema_validate(j->schema, NULL, j->claims, j->scratch, NULL) == CORBEL_OK);
}

static void check(void *context)
{
    job *j = context;
    insist(corbel_check(j->claims, CORBEL_GENERAL, j->scratch, NULL) == CORBEL_OK);
}

static corbel_bytes read_schema(const char *path)
{
    FILE *file = fopen(path, "rb");
    insist(file != NULL);
    uint8_t *text = memory(CORBEL_MAX_SCHEMA_BYTES);
    size_t len = fread(text, 1, CORBEL_MAX_SCHEMA_BYTES, file);
    fclose(file);
    return corbel_bytes_of(text, len);
}

void bench_schemas(void)
{
    enum { MEMORY = 8 << 20, SCRATCH = 8192 };
    job j = {.source.text = corbel_string(psa_schema),
             .memory = corbel_scratch_of(memory(MEMORY), MEMORY),
             .scratch = corbel_scratch_of(memory(SCRATCH), SCRATCH)};
    corbel_writer w;
    corbel_writer_init(&w, memory(SCRATCH), SCRATCH, CORBEL_DETERMINISTIC);
    corbel_put_diag(&w, corbel_string(psa_claims), NULL);
    insist(corbel_writer_finish(&w, &j.claims) == CORBEL_OK);

    heading("Schemas", "corbel", "corbel_check", "speed");
    compare("compile a schema for PSA claims", (work){compile, &j}, (work){check, &j});
    compare("validate PSA claims", (work){validate, &j}, (work){check, &j});
    const char *path = getenv("CORBEL_BENCH_CDDL");
    if (path) {
        j.source.text = read_schema(path);
        compare("compile $CORBEL_BENCH_CDDL", (work){compile, &j}, (work){check, &j});
    }
}
