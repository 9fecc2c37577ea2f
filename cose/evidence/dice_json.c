/* A DICE chain's claims as JSON. */
#include "corbel/dice.h"

#include "../token/json/print_value.h"
#include "dice_claims.h"

static const char *dice_claim_name(corbel_item key)
{
    static const char *const names[] = {"code_hash",
                                        "code_descriptor",
                                        "configuration_hash",
                                        "configuration_descriptor",
                                        "authority_hash",
                                        "authority_descriptor",
                                        "mode",
                                        "subject_public_key",
                                        "key_usage",
                                        "profile_name"};
    int64_t label;
    if (!corbel__saturated(key, &label)) {
        return NULL;
    }
    return label <= DICE_CODE_HASH && label >= DICE_PROFILE_NAME ? names[DICE_CODE_HASH - label]
                                                                 : corbel_claim_name(label);
}

/* A text key gets a second pair of quotes, so that it cannot pass for a claim's name. */
static void print_dice_key(printer *out, corbel_item key, corbel_scratch scratch)
{
    const char *name = dice_claim_name(key);
    if (!name && corbel_type_of(key) != CORBEL_TYPE_TEXT) {
        corbel__print_json_key(out, key.at, NULL, scratch);
        return;
    }
    corbel__print(out, name ? "\"" : "\"\\\"");
    corbel__print_escaped(out, name ? corbel_string(name) : corbel_get_text(key));
    corbel__print(out, name ? "\":" : "\\\"\":");
}

static void print_dice_layer(printer *out, const corbel_dice_layer *layer, corbel_scratch scratch)
{
    static const char *const modes[] = {"\"not configured\"", "\"normal\"", "\"debug\"",
                                        "\"recovery\""};
    corbel_reader reader;
    corbel_item key;
    corbel_item value;
    const char *before = "{";
    for (corbel_iter it = corbel_iterate(corbel_read(&reader, layer->claims, scratch));
         corbel_next_pair(&it, &key, &value); before = ",") {
        corbel__print(out, before);
        print_dice_key(out, key, scratch_unused(&reader.scratch));
        if (corbel_equals(key, corbel_int_value(DICE_MODE))) {
            corbel__print(out, modes[layer->mode]);
        } else {
            corbel__print_json(out, corbel_get_encoded(value), scratch_unused(&reader.scratch));
        }
    }
    corbel__print(out, "}");
    if (reader.status != CORBEL_OK) {
        out->status = reader.status;
    }
}

corbel_status corbel_dice_to_json(const corbel_dice_chain *chain, corbel_scratch scratch,
                                  corbel_buffer *out)
{
    printer text = print_to(out);
    corbel__print(&text, "{\"chain\":[");
    for (size_t i = 0; i < chain->count; i++) {
        corbel__print(&text, i > 0 ? "," : "");
        print_dice_layer(&text, &chain->layers[i], scratch);
    }
    corbel__print(&text, "]}");
    return corbel__print_finish(&text);
}
