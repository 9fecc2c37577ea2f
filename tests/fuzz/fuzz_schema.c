/* Any text compiles or is refused with a place. Validating against it gives a verdict that can be
 * explained, and that is the same in another serialization. The data is a schema, a NUL, and CBOR.

 * Inputs in CI: 30000. */
#include "fuzz.h"

/* The budget of steps makes a hostile case slow under sanitizers, and it grows with the data. */
enum { MOST_CBOR = 256 };

static void explain(corbel_status status, const corbel_schema_error *error, corbel_bytes cbor)
{
    corbel_buffer text = {0};
    REQUIRE_STATUS(corbel_schema_explain(status, error, cbor, &text), CORBEL_ERR_BUFFER);
    text = room(text.len);
    REQUIRE_OK(corbel_schema_explain(status, error, cbor, &text));
    for (size_t i = 0; i < text.len; i++) {
        REQUIRE(text.ptr[i] >= ' ');
    }
}

/* Only .serial can tell serializations apart. */
static bool may_see_serialization(corbel_bytes text)
{
    for (size_t i = 0; i + 4 <= text.len; i++) {
        if (memcmp(text.ptr + i, ".ser", 4) == 0) {
            return true;
        }
    }
    return false;
}

void fuzz(corbel_bytes data)
{
    const uint8_t *nul = data.len > 0 ? memchr(data.ptr, 0, data.len) : NULL;
    size_t split = nul ? (size_t)(nul - data.ptr) : data.len;
    corbel_schema_source source = {"fuzz", copy_of(corbel_bytes_of(data.ptr, split))};
    const corbel_schema *schema;
    corbel_schema_error error;
    size_t size = 12000 + 1000 * (size_t)choice(64);
    corbel_status status = corbel_schema_compile(
        &source, 1, NULL, corbel_scratch_of(exact_memory(size), size), &schema, &error);
    if (status != CORBEL_OK) {
        REQUIRE(error.line > 0 || error.reason || error.needed > size);
        explain(status, &error, corbel_bytes_of(NULL, 0));
        return;
    }
    if (!nul || data.len - split > MOST_CBOR) {
        return;
    }
    corbel_bytes cbor = copy_of(corbel_bytes_of(nul + 1, data.len - split - 1));
    status = corbel_schema_validate(schema, NULL, cbor, spare_scratch(), &error);
    REQUIRE(status != CORBEL_ERR_SCHEMA_MISMATCH || (error.line > 0 && error.offset < cbor.len));
    explain(status, &error, cbor);
    if (status != CORBEL_OK && status != CORBEL_ERR_SCHEMA_MISMATCH) {
        return;
    }

    size = 16 * (size_t)choice(256);
    corbel_status tight = corbel_schema_validate(
        schema, NULL, cbor, corbel_scratch_of(exact_memory(size), size), &error);
    REQUIRE(tight == status || (tight == CORBEL_ERR_SCRATCH && error.needed > size));

    corbel_profile profile = CORBEL_GENERAL | CORBEL_RULE_SHORTEST_HEADS |
                             CORBEL_RULE_SHORTEST_FLOATS | CORBEL_RULE_DEFINITE_STRINGS |
                             CORBEL_RULE_INDEFINITE_CONTAINERS;
    corbel_bytes other = amply(normalizing, cbor, &profile).output;
    corbel_status again = corbel_schema_validate(schema, NULL, other, spare_scratch(), NULL);
    REQUIRE(again == status || again == CORBEL_ERR_SCHEMA_STEPS ||
            may_see_serialization(source.text));
}
