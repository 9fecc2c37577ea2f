/* The lines of a co-process, and the picking of a key by what an unverified token says. A token
 * that is accepted has to hand out the very claim that names its key. */
#include "../../cli/request.h"
#include "lenient.h"

static void try_line(corbel_bytes line)
{
    static request r;
    if (!r.cbor) {
        r = new_request();
    }
    sentence why = {""};
    corbel_status status = read_request(line, &r, &why);
    REQUIRE(status == CORBEL_OK ? r.token.len > 0 : why.text[0] != 0);
    REQUIRE(!r.id.ptr || is_json(r.id));
}

static void try_picking(corbel_bytes token)
{
    static const char *const kids[] = {"kid", "issuer", "0102", "AQI", "kid", NULL};
    corbel_key_data keys[COUNT(kids)];
    for (size_t i = 0; i < COUNT(kids); i++) {
        corbel_key_list list = {.keys = &keys[i], .cap = 1};
        corbel_bytes secret = corbel_string("\xa2\x01\x04\x20\x58\x20"
                                            "0123456789abcdef0123456789abcdef");
        REQUIRE_OK(corbel_key_parse_lazily(secret, corbel_scratch_of(exact_memory(256), 256), &list,
                                           NULL));
        keys[i].kid = kids[i] ? corbel_string(kids[i]) : corbel_bytes_of(NULL, 0);
    }
    size_t index[CORBEL_KEY_SET_INDEX_COUNT(COUNT(keys))];
    corbel_key_set set;
    corbel_key_set_init(&set, keys, COUNT(keys), index);

    corbel_value issuer = corbel_int_value(CORBEL_CWT_ISS);
    corbel_key_slot cache[2] = {0};
    corbel_key_picker picker = {.set = &set,
                                .provider = &lenient_provider,
                                .cache = cache,
                                .cache_size = COUNT(cache),
                                .key_by = choice(2) ? &issuer : NULL};
    corbel_keyring ring = corbel_key_set_keyring(&picker);
    ring.scratch = spare_scratch();
    corbel_token_policy policy = {
        .now = 1000, .any_audience = true, .message.scratch = ample_scratch()};
    corbel_token out;
    if (corbel_token_verify_with(&ring, token, &policy, &out) == CORBEL_OK && picker.key_by) {
        corbel_item claim = corbel_claim(&out, CORBEL_CWT_ISS);
        corbel_bytes kid = out.message.key->kid;
        bool is_spelled = kid.len > 0 && (kid.ptr[0] == '0' || kid.ptr[0] == 'A');
        REQUIRE(corbel_equals(claim, (corbel_value){kid.len, kid.ptr, CORBEL_TYPE_TEXT}) ||
                (is_spelled && corbel_equals(claim, corbel_text_value("\x01\x02"))));
    }
    corbel_key_picker_release(&picker);
}

void fuzz(corbel_bytes data)
{
    (choice(2) ? try_picking : try_line)(data);
}
