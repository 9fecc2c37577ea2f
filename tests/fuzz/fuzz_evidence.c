/* DICE chains, Nitro documents, and paths into an item. */
#include "lenient.h"

static void try_dice(corbel_bytes data)
{
    static corbel_dice_chain chain;
    corbel_keyring roots = lenient_keyring();
    corbel_key root;
    uint8_t point[65];
    memset(point, 1, sizeof point);
    point[0] = 4;
    REQUIRE_OK(corbel_key_from_point(&root, &lenient_provider, CORBEL_CURVE_P256,
                                     corbel_bytes_of(point, sizeof point), CORBEL_ALG_NONE));
    roots.keys = &root;
    roots.count = 1;
    corbel_dice_options options = {.provider = &lenient_provider,
                                   .any_mode = choice(2),
                                   .now = 1000,
                                   .scratch = ample_scratch()};
    if (corbel_dice_verify(&roots, data, &options, &chain) != CORBEL_OK) {
        REQUIRE(is_zeroed(&chain, sizeof chain));
        return;
    }
    for (size_t i = 0; i < chain.count; i++) {
        REQUIRE(options.any_mode || chain.layers[i].mode == CORBEL_DICE_NORMAL);
        REQUIRE(i == 0 || same(chain.layers[i].issuer, chain.layers[i - 1].subject));
    }
    corbel_buffer json = room(64 * data.len + 1024);
    REQUIRE_OK(corbel_dice_to_json(&chain, spare_scratch(), &json));
    REQUIRE(is_json(written(json)));
}

/* No input can be signed under this root, so all that is read before the signature is tried. */
static void try_nitro(corbel_bytes data)
{
    static corbel_trust_store *store;
    if (!store) {
        corbel_bytes anchors = data_file("stranger.crt");
        corbel_trust_options options = {.anchors = &anchors, .anchor_bundles = 1};
        REQUIRE_OK(corbel_trust_store_new(&store, &options));
    }
    corbel_trust trust = {.store = store, .now = YEAR_2030};
    corbel_verify_options options = {.scratch = choice(2) ? ample_scratch() : CORBEL_NO_SCRATCH};
    corbel_nitro_document document;
    REQUIRE(corbel_nitro_verify(&trust, data, corbel_string("n"), &options, &document) !=
            CORBEL_OK);
    REQUIRE(is_zeroed(&document, sizeof document));
}

/* The data is a path, a zero byte and an item. */
static void try_path(corbel_bytes data)
{
    const uint8_t *end = data.len > 0 ? memchr(data.ptr, 0, data.len) : NULL;
    if (!end) {
        return;
    }
    size_t used = (size_t)(end - data.ptr) + 1;
    const char *path = (const char *)copy_of(corbel_bytes_of(data.ptr, used)).ptr;
    corbel_reader reader;
    corbel_item item =
        corbel_read(&reader, corbel_bytes_of(end + 1, data.len - used), ample_scratch());
    item = corbel_follow(item, path);
    corbel_bytes found = choice(2) ? corbel_get_message(item) : corbel_get_encoded(item);
    if (reader.status == CORBEL_OK) {
        REQUIRE(corbel_exists(corbel_read(&reader, found, spare_scratch())));
    } else {
        REQUIRE(found.len == 0 && (uint64_t)reader.error.value < used);
    }
}

void fuzz(corbel_bytes data)
{
    static void (*const kinds[])(corbel_bytes) = {try_dice, try_nitro, try_path};
    ONE_OF(kinds)(data);
}
