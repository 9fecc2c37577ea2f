/* What is printed reads back to the same bytes, and what is read keeps the writer's profile. */
#include "fuzz.h"

static const corbel_profile as_written = CORBEL_GENERAL | CORBEL_SEQUENCE;

static corbel_status printing(call *c)
{
    corbel_diag_options options = {.sequence = true, .scratch = c->scratch, .error = &c->error};
    return corbel_diag(c->input, &options, &c->out);
}

static void print_and_read_back(corbel_bytes cbor)
{
    outcome text = tightly(printing, cbor, NULL);
    if (text.status != CORBEL_OK) {
        REQUIRE(amply(checking, cbor, &as_written).status != CORBEL_OK);
        return;
    }
    for (size_t i = 0; i < text.output.len; i++) {
        uint8_t c = text.output.ptr[i];
        REQUIRE((c >= ' ' && c != 0x7f) || c == '\n');
    }
    outcome back = amply(encoding, text.output, &as_written);
    REQUIRE_OK(back.status);
    REQUIRE(same(back.output, cbor));
}

static void read_text(corbel_bytes text, corbel_profile profile)
{
    outcome cbor = tightly(encoding, text, &profile);
    if (cbor.status != CORBEL_OK) {
        REQUIRE(cbor.error.offset <= text.len);
        return;
    }
    corbel_profile general = CORBEL_GENERAL | (profile & CORBEL_SEQUENCE);
    corbel_status validity = amply(checking, cbor.output, &general).status;
    /* Only a writer that sorts looks for duplicates, and none looks at what is under a tag. */
    bool excused = validity == CORBEL_ERR_TAG_CONTENT ||
                   (validity == CORBEL_ERR_DUPLICATE_KEY && !(profile & CORBEL_ANY_ORDER));
    if (!excused) {
        REQUIRE_OK(amply(checking, cbor.output, &profile).status);
    }
    print_and_read_back(cbor.output);
}

void fuzz(corbel_bytes data)
{
    static const corbel_profile profiles[] = {
        as_written,           CORBEL_GENERAL, CORBEL_PREFERRED,    CORBEL_PREFERRED_PLUS,
        CORBEL_DETERMINISTIC, CORBEL_CDE,     CORBEL_LENGTH_FIRST, CORBEL_DETERMINISTIC_INDEFINITE};
    if (choice(2)) {
        read_text(data, ONE_OF(profiles));
    } else {
        print_and_read_back(data);
    }
}
