/* Loading keys, and reading certificates to send. */
#include "keys.h"

#include <stdlib.h>

#include "explain.h"
#include "io/input.h"
#include "numbers.h"

corbel_alg stated_alg(const arguments *args)
{
    const char *text = value_of(args, OPT_ALG);
    int64_t number;
    if (!text) {
        return CORBEL_ALG_NONE;
    }
    bool numeric = parse_integer(text, &number) && number >= INT32_MIN && number <= INT32_MAX;
    corbel_alg alg = numeric ? (corbel_alg)number : corbel_alg_named(text);
    if (!corbel_alg_find(alg)) {
        fail(EXIT_USAGE,
             "--alg %s: %s; there are ES256, ES384, ES512, ESP256, ESP384, ESP512, ES256K, EdDSA, "
             "Ed25519, Ed448, PS256, PS384, PS512, RS256, RS384, RS512, ML-DSA-44, ML-DSA-65, "
             "ML-DSA-87, HMAC256/64, HS256, HS384 and HS512",
             text, corbel_status_text(CORBEL_ERR_ALG_UNKNOWN));
    }
    return alg;
}

void note_passed_over(const char *path, size_t count)
{
    if (count > 0) {
        warn("note: %s: passed over %zu of its keys, as faulty or unusable", input_name(path),
             count);
    }
}

static corbel_status add_key(const arguments *args, corbel_key_data data, loaded_keys *loaded)
{
    corbel_status status = corbel_key_restrict_alg(&data, stated_alg(args));
    if (status != CORBEL_OK) {
        return status;
    }
    corbel_key *key = &loaded->keys[loaded->count];
    status =
        corbel_key_import_with_fallback(key, first_provider(args), fallback_provider(args), &data);
    if (status == CORBEL_OK) {
        loaded->count++;
    }
    return status;
}

const char *key_type_name(unsigned type, unsigned curve)
{
    if (corbel_curve_name(curve)) {
        return corbel_curve_name(curve);
    }
    if (type == CORBEL_KEY_RSA) {
        return "RSA";
    }
    return type == CORBEL_KEY_SYMMETRIC ? "a secret" : "ML-DSA";
}

sentence explain_unusable(const arguments *args, corbel_status status, const corbel_key_data *data)
{
    sentence why = explain(status, &(corbel_error){0});
    if (status == CORBEL_ERR_KEY_UNSUPPORTED && data->n.len > 4096 / 8 &&
        ablest_provider(args) == corbel_mbedtls()) {
        say(&why, "; mbedTLS takes RSA of up to 4,096 bits");
    }
    if (status == CORBEL_ERR_ALG_MISMATCH && has(args, OPT_ALG)) {
        const char *own = data->alg != stated_alg(args) ? corbel_alg_name(data->alg) : NULL;
        say(&why, "; --alg asks for %s, and the key is %s%s%s", corbel_alg_name(stated_alg(args)),
            key_type_name(data->type, data->curve), own ? ", only for " : "", own ? own : "");
    }
    return why;
}

static bool take_thumbprint(const arguments *args, const corbel_key_data *data, uint8_t out[32])
{
    return data->type != CORBEL_KEY_SYMMETRIC &&
           corbel_key_thumbprint(first_provider(args), data, CORBEL_SHA256,
                                 &(corbel_buffer){out, 32, 0}) == CORBEL_OK;
}

void add_keys(const arguments *args, const char *path, const corbel_key_list *list, bool signing,
              loaded_keys *loaded)
{
    size_t before = loaded->count;
    sentence why = {""};
    loaded->keys = resize(loaded->keys, (before + list->count) * sizeof *loaded->keys);
    for (size_t i = 0; i < list->count; i++) {
        corbel_status status = add_key(args, list->keys[i], loaded);
        if (status != CORBEL_OK) {
            why = explain_unusable(args, status, &list->keys[i]);
        }
        if (is_provider_failure(status)) {
            fail(EXIT_USAGE, "cannot load %s: %s", input_name(path), why.text);
        }
    }
    if (loaded->count == before || (signing && why.text[0])) {
        fail(EXIT_USAGE, "%s: unusable key: %s", input_name(path), why.text);
    }
    if (signing && list->passed_over > 0) {
        fail(EXIT_USAGE, "%s: a key of the set is faulty or unknown, and could not sign",
             input_name(path));
    }
    if ((has(args, OPT_X5CHAIN) || has(args, OPT_X5CHAIN_UNPROTECTED)) && before == 0) {
        take_thumbprint(args, list->keys, loaded->first_thumbprint);
    }
    size_t passed_over = list->passed_over + list->count - (loaded->count - before);
    note_passed_over(path, passed_over);
    loaded->passed_over += passed_over;
}

static void add_secret(const arguments *args, bool signing, loaded_keys *loaded)
{
    corbel_key_data data = {.type = CORBEL_KEY_SYMMETRIC, .k = read_secret(args)};
    add_keys(args, secret_path(args), &(corbel_key_list){.keys = &data, .count = 1}, signing,
             loaded);
    corbel_wipe((uint8_t *)data.k.ptr, data.k.len);
}

loaded_keys load_keys(const arguments *args, bool signing)
{
    loaded_keys loaded = {0};
    if (has_secret(args, OPT_KEY)) {
        add_secret(args, signing, &loaded);
    }
    for (size_t i = 0; i < args->count; i++) {
        if (args->list[i].option == OPT_KEY) {
            key_file file = read_key_file(args, args->list[i].value, false);
            add_keys(args, args->list[i].value, &file.list, signing, &loaded);
            wipe_key_file(&file);
        }
    }
    if (loaded.count == 0) {
        fail(EXIT_USAGE, "no key given; use --key or --secret");
    }
    return loaded;
}

bool is_certified(const arguments *args, const loaded_keys *loaded, corbel_bytes certificate)
{
    corbel_key_data data;
    corbel_key_list list = {.keys = &data, .cap = 1};
    uint8_t thumbprint[sizeof loaded->first_thumbprint];
    return corbel_key_parse(first_provider(args), certificate, new_workspace(0)->scratch, &list,
                            NULL) != CORBEL_OK ||
           !take_thumbprint(args, &data, thumbprint) ||
           memcmp(thumbprint, loaded->first_thumbprint, sizeof thumbprint) == 0;
}

void release_keys(loaded_keys *loaded)
{
    for (size_t i = 0; i < loaded->count; i++) {
        corbel_key_release(&loaded->keys[i]);
    }
    free(loaded->keys);
    *loaded = (loaded_keys){0};
}

const certificate_file *read_certificates(const char *path)
{
    corbel_bytes bundle = read_text(path);
    size_t cap = bundle.len + 9 * (size_t)(CORBEL_MAX_CERTIFICATES + 1); /* each gains a head */
    corbel_buffer x5chain = {allocate(cap), cap, 0};
    corbel_status status = corbel_x5chain_encode(bundle, &x5chain);
    if (status != CORBEL_OK) {
        fail(EXIT_USAGE, "%s: %s", input_name(path), corbel_status_text(status));
    }
    certificate_file *file = allocate(sizeof *file);
    corbel_reader reader;
    file->x5chain = corbel_written(x5chain);
    file->count = corbel_get_certificates(corbel_read(&reader, file->x5chain, CORBEL_NO_SCRATCH),
                                          file->certificates);
    return file;
}
