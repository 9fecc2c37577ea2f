/* Reading key files, and loading their keys. */
#include "keys.h"

#include <stdlib.h>

#include "explain.h"
#include "io/input.h"
#include "numbers.h"

#ifdef CORBEL_WITH_OPENSSL
#define OPENSSL_PROVIDER corbel_openssl()
#else
#define OPENSSL_PROVIDER NULL
#endif

const corbel_provider *first_provider(const arguments *args)
{
    const corbel_provider *openssl = OPENSSL_PROVIDER;
    if (choice_of(args, OPT_CRYPTO, "mbedtls|openssl", 0) == 0) {
        return corbel_mbedtls();
    }
    if (!openssl) {
        fail(EXIT_USAGE, "this corbel was built without OpenSSL");
    }
    return openssl;
}

const corbel_provider *fallback_provider(const arguments *args)
{
    return has(args, OPT_CRYPTO) ? NULL : OPENSSL_PROVIDER;
}

const corbel_provider *ablest_provider(const arguments *args)
{
    return fallback_provider(args) ? fallback_provider(args) : first_provider(args);
}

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

/* With no provider, the keys' numbers are left unchecked. */
static corbel_status parse_keys(const corbel_provider *provider, corbel_bytes encoded,
                                key_file *file)
{
    corbel_key_list *list = &file->list;
    corbel_status status;
    do {
        size_t cap = list->count > list->cap ? list->count : encoded.len / 64 + 1;
        *list = (corbel_key_list){.keys = allocate(cap * sizeof *list->keys), .cap = cap};
        workspace *work = file->work;
        status = provider ? corbel_key_parse(provider, encoded, work->scratch, list, &work->error)
                          : corbel_key_parse_lazily(encoded, work->scratch, list, &work->error);
    } while (status == CORBEL_ERR_BUFFER || again(file->work, status));
    return status;
}

/* Leaves in the file's workspace what the text spells, if that is not empty. */
static bool respell(corbel_bytes text, spelling how, key_file *file)
{
    file->work->out.len = 0;
    return decode_spelling(text, how, &file->work->out) && file->work->out.len > 0;
}

/* A file that is over this size is a fleet's, whose keys are checked only when they are used. */
enum { LARGE_KEY_FILE = 256 * 1024 };

static key_file read_keys(const arguments *args, const char *path, spelling stated,
                          bool may_be_lazy)
{
    key_file file = {.raw = stated == SPELLED_BINARY ? read_raw(path) : read_text(path)};
    file.is_unchecked = may_be_lazy && file.raw.len > LARGE_KEY_FILE;
    const corbel_provider *provider = file.is_unchecked ? NULL : first_provider(args);
    file.work = new_workspace(file.raw.len);
    reserve_scratch(file.work, file.is_unchecked ? 2 * file.raw.len : 0);
    corbel_status status = parse_keys(provider, file.raw, &file);
    corbel_error error = file.work->error;
    for (spelling how = SPELLED_HEX; how <= SPELLED_BASE64 && status != CORBEL_OK; how++) {
        if ((stated == SPELLED_UNKNOWN || stated == how) && respell(file.raw, how, &file)) {
            corbel_status other = parse_keys(provider, output_of(file.work), &file);
            if (other == CORBEL_OK ||
                (other > CORBEL_ERR_KEY_MALFORMED && status == CORBEL_ERR_KEY_FORMAT)) {
                status = other;
                error = file.work->error;
            }
        }
    }
    if (status != CORBEL_OK) {
        fail(EXIT_USAGE, "%s: %s%s", input_name(path),
             status < CORBEL_ERR_KEY_FORMAT ? "not a readable key: " : "",
             explain(status, &error).text);
    }
    for (size_t i = 0; i < file.list.count && provider; i++) {
        corbel_key_data *data = &file.list.keys[i];
        if (data->type == CORBEL_KEY_OKP || data->curve > CORBEL_CURVE_SECP256K1) {
            status = corbel_key_complete(ablest_provider(args), data, allocate(CORBEL_POINT_SIZE));
        } else if (data->type == CORBEL_KEY_AKP && data->d.len > 0) {
            status =
                corbel_key_expand(ablest_provider(args), data, allocate(CORBEL_ML_DSA_PUBLIC_SIZE));
        }
        if (status != CORBEL_OK) {
            fail(EXIT_USAGE, "%s: %s", input_name(path), corbel_status_text(status));
        }
    }
    return file;
}

key_file read_key_file(const arguments *args, const char *path, bool heed_in)
{
    return read_keys(args, path, heed_in ? stated_spelling(args) : SPELLED_UNKNOWN, false);
}

key_file read_verifying_keys(const arguments *args, const char *path)
{
    return read_keys(args, path, SPELLED_UNKNOWN, true);
}

void note_passed_over(const char *path, size_t count)
{
    if (count > 0) {
        warn("note: %s: passed over %zu of its keys, as faulty or unusable", input_name(path),
             count);
    }
}

void wipe_key_file(key_file *file)
{
    workspace *work = file->work;
    size_t used = 4 * file->raw.len + CORBEL_POINT_SIZE;
    corbel_wipe((uint8_t *)file->raw.ptr, file->raw.len);
    corbel_wipe(work->out.ptr, work->out.cap);
    corbel_wipe(work->scratch.ptr, used < work->scratch.cap ? used : work->scratch.cap);
    free(work->scratch.ptr);
    work->scratch = CORBEL_NO_SCRATCH;
}

static corbel_status add_key(const arguments *args, corbel_key_data data, loaded_keys *loaded)
{
    corbel_status status = corbel_key_state_alg(&data, stated_alg(args));
    if (status != CORBEL_OK) {
        return status;
    }
    corbel_key *key = &loaded->keys[loaded->count];
    status = corbel_key_import_either(key, first_provider(args), fallback_provider(args), &data);
    if (status == CORBEL_OK) {
        loaded->count++;
    }
    return status;
}

sentence explain_unusable(const arguments *args, corbel_status status, const corbel_key_data *data)
{
    sentence why = explain(status, &(corbel_error){0});
    if (status == CORBEL_ERR_KEY_UNSUPPORTED && data->n.len > 4096 / 8 &&
        ablest_provider(args) == corbel_mbedtls()) {
        say(&why, "; mbedTLS takes RSA of up to 4,096 bits");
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
    note_passed_over(path, list->passed_over + list->count - (loaded->count - before));
}

static void add_secret(const arguments *args, bool signing, loaded_keys *loaded)
{
    const char *path = value_of(args, OPT_SECRET);
    corbel_key_data data = {.type = CORBEL_KEY_SYMMETRIC, .k = read_option(args, OPT_SECRET)};
    if (data.k.len == 0) {
        fail(EXIT_USAGE, "%s: the secret is empty", path);
    }
    if (data.k.len < 16) {
        warn("note: %s: a secret of under 16 bytes can be guessed", path);
    }
    add_keys(args, path, &(corbel_key_list){.keys = &data, .count = 1}, signing, loaded);
    corbel_wipe((uint8_t *)data.k.ptr, data.k.len);
}

loaded_keys load_keys(const arguments *args, bool signing)
{
    loaded_keys loaded = {0};
    refuse_together(args, OPT_KEY, OPT_SECRET);
    if (has(args, OPT_SECRET)) {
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
    key_file file = {.work = new_workspace(0)};
    uint8_t thumbprint[sizeof loaded->first_thumbprint];
    return parse_keys(first_provider(args), certificate, &file) != CORBEL_OK ||
           !take_thumbprint(args, file.list.keys, thumbprint) ||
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
