/* A user of the schemas. */
#include <corbel/cddl.h>

int main(void)
{
    static uint8_t memory[16384];
    static uint8_t scratch[4096];
    corbel_schema_source source = {NULL, corbel_string("pair = [int, int]")};
    const corbel_schema *schema;
    corbel_status status = corbel_schema_compile(
        &source, 1, NULL, corbel_scratch_of(memory, sizeof memory), &schema, NULL);
    if (status == CORBEL_OK) {
        status = corbel_schema_validate(schema, NULL, corbel_string("\x82\x01\x02"),
                                        corbel_scratch_of(scratch, sizeof scratch), NULL);
    }
    return status == CORBEL_OK ? 0 : 1;
}
