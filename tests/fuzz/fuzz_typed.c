/* What people type and paste: times, claims, raw points, and keys under a password.
 *
 * Inputs in CI: 8000 */
#include "../../cose/key/encrypted.h"
#include "lenient.h"

static void read_time(corbel_bytes text)
{
    int64_t absolute;
    int64_t early;
    int64_t late;
    corbel_status status = corbel_time_from_text(text, NULL, &absolute);
    corbel_status with_now = corbel_time_from_text(text, &(int64_t){0}, &early);
    REQUIRE_STATUS(corbel_time_from_text(text, &(int64_t){YEAR_2030}, &late), with_now);
    REQUIRE_STATUS(with_now, status == CORBEL_ERR_NO_TIME ? CORBEL_OK : status);
    REQUIRE(late - early == (status == CORBEL_ERR_NO_TIME ? YEAR_2030 : 0));
    REQUIRE(status != CORBEL_OK || absolute == early);
}

static void check_note(void *context, const corbel_claims_note *note)
{
    (void)context;
    REQUIRE(note->claim || note->kind == CORBEL_CLAIMS_NOTE_NAME);
    REQUIRE(note->kind != CORBEL_CLAIMS_NOTE_NAME ||
            corbel_name_nearness(note->text, note->expected) != CORBEL_NAME_UNLIKE);
}

static corbel_status reading_claims(call *c)
{
    corbel_claims_options options = {.now = &(int64_t){YEAR_2030},
                                     .note = check_note,
                                     .scratch = c->scratch,
                                     .error = &c->error};
    return corbel_claims_from_text_with(c->input, &options, &c->out);
}

static corbel_status reading_plain_claims(call *c)
{
    return corbel_claims_from_text(c->input, c->scratch, &c->out, &c->error);
}

/* Claims that were good as they stood keep their reading. */
static void read_claims(corbel_bytes text)
{
    outcome typed = tightly(reading_claims, text, NULL);
    outcome plain = amply(reading_plain_claims, text, NULL);
    corbel_reader reader;
    if (plain.status == CORBEL_OK &&
        corbel_exists(corbel_uccs_read(&reader, plain.output, NULL, spare_scratch()))) {
        REQUIRE_OK(typed.status);
        REQUIRE(same(typed.output, plain.output));
    }
}

static void read_point(corbel_bytes point)
{
    corbel_key_data data;
    if (corbel_key_parse_point(choice(10), point, &data) == CORBEL_OK) {
        REQUIRE(data.x.len > 0 && point.len - data.x.len - data.y.len <= 1);
        corbel_key_complete(&lenient_provider, &data, exact_memory(CORBEL_POINT_SIZE));
    }
}

/* The input chooses the count of iterations, and a large one would only take time. So would scrypt,
 * which is why OpenSSL is left out. */
static corbel_status decrypt_briefly(const encrypted_key *key, corbel_bytes password,
                                     corbel_buffer *out)
{
    corbel_bytes in = key->algorithm;
    corbel_bytes part;
    unsigned tag;
    while (corbel__der_take_any(&in, &tag, &part)) {
        corbel_bytes count = tag == DER_INTEGER ? without_zeros(part) : corbel_string("");
        if (count.len > 2 || (count.len == 2 && count.ptr[0] > 8)) {
            return CORBEL_ERR_KEY_CIPHER;
        }
        in = tag == DER_SEQUENCE ? part : in;
    }
    return corbel_mbedtls_decrypter()->decrypt(key, password, out);
}

static corbel_status opening_key(call *c)
{
    static const corbel_decrypter brief = {decrypt_briefly};
    static corbel_key_data keys[512];
    corbel_password password = {corbel_string("test"), &brief, NULL};
    corbel_key_list list = {.keys = keys, .cap = COUNT(keys)};
    c->out.len = 0;
    corbel_status status = corbel_key_parse_with_password(
        &lenient_provider, c->input, c->context ? &password : NULL, c->scratch, &list, &c->error);
    REQUIRE((status == CORBEL_OK) == (list.count > 0));
    return status == CORBEL_OK ? corbel_key_encode(&list, CORBEL_FORMAT_COSE, &c->out) : status;
}

/* A password changes nothing for keys that need none. */
static void open_key(corbel_bytes encoded)
{
    outcome with = tightly(opening_key, encoded, "with a password");
    outcome without = amply(opening_key, encoded, NULL);
    if (without.status != CORBEL_ERR_KEY_ENCRYPTED) {
        REQUIRE_STATUS(with.status, without.status);
        REQUIRE(same(with.output, without.output));
    }
}

void fuzz(corbel_bytes data)
{
    static void (*const readers[])(corbel_bytes) = {read_time, read_claims, read_point, open_key};
    ONE_OF(readers)(data);
}
