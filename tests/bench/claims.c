/* Reading claims into a struct, for callgrind to count. Each counted function reads from the
 * encoded bytes, the scan included. The program fails unless each finds what was written. */
#include "corbel/corbel.h"

#ifdef __clang__
#define COUNTED __attribute__((noinline))
#else
#define COUNTED __attribute__((noipa))
#endif

/* Fourteen claims in 284 bytes. The version and the submodules are passed over. */
static const char eat_text[] =
    "{1: \"https://fleet.example\", 6: 1790000000, 10: 'a nonce of thirty-two bytes, yes',"
    " 256: 'seventeen bytes!!', 258: 64242, 259: 'model-77', 260: [\"1.2.3\", 1], 261: 86400,"
    " 262: true, 263: 3, 265: \"tag:example.com,2026:eat\","
    " 266: {\"radio\": {270: \"radio\", 271: [\"1.2.3\"], 273: [[258, 'seventeen bytes!!']]},"
    "  \"sensor\": {270: \"sensor\", 271: [\"1.2.3\"], 273: [[258, 'seventeen bytes!!']]}},"
    " 267: 412, -70000: -3600}";

typedef struct {
    corbel_bytes issuer, nonce, ueid, model, profile;
    uint64_t issued, maker, uptime, debug, boots;
    int64_t zone;
    bool secure;
} device;

enum { ZONE = -70000, WANTED = 12, PARTS = 3 };

static const corbel_field device_rows[WANTED] = {
    CORBEL_FIELD_TEXT(CORBEL_CWT_ISS, device, issuer, CORBEL_REQUIRED),
    CORBEL_FIELD_INT(CORBEL_CWT_IAT, device, issued, CORBEL_REQUIRED),
    CORBEL_FIELD_BYTES(CORBEL_EAT_NONCE, device, nonce, CORBEL_REQUIRED),
    CORBEL_FIELD_BYTES(CORBEL_EAT_UEID, device, ueid, CORBEL_REQUIRED),
    CORBEL_FIELD_INT(CORBEL_EAT_OEMID, device, maker, CORBEL_REQUIRED),
    CORBEL_FIELD_BYTES(CORBEL_EAT_HWMODEL, device, model, CORBEL_REQUIRED),
    CORBEL_FIELD_INT(CORBEL_EAT_UPTIME, device, uptime, CORBEL_REQUIRED),
    CORBEL_FIELD_BOOL(CORBEL_EAT_OEMBOOT, device, secure, CORBEL_REQUIRED),
    CORBEL_FIELD_INT(CORBEL_EAT_DBGSTAT, device, debug, CORBEL_REQUIRED),
    CORBEL_FIELD_TEXT(CORBEL_EAT_PROFILE, device, profile, CORBEL_REQUIRED),
    CORBEL_FIELD_INT(CORBEL_EAT_BOOTCOUNT, device, boots, CORBEL_REQUIRED),
    CORBEL_FIELD_INT(ZONE, device, zone, CORBEL_REQUIRED),
};
static const corbel_fields device_fields = CORBEL_FIELDS(device, device_rows);

static COUNTED corbel_status read_by_fields(corbel_bytes cbor, device *d)
{
    corbel_reader reader;
    return corbel_get_fields(corbel_read(&reader, cbor, CORBEL_NO_SCRATCH), &device_fields, d,
                             sizeof *d);
}

static COUNTED corbel_status read_by_finds(corbel_bytes cbor, device *d)
{
    corbel_reader reader;
    corbel_item claims = corbel_read(&reader, cbor, CORBEL_NO_SCRATCH);
    *d = (device){.issuer = corbel_get_text(corbel_find(claims, CORBEL_CWT_ISS)),
                  .issued = corbel_get_uint(corbel_find(claims, CORBEL_CWT_IAT)),
                  .nonce = corbel_get_bytes(corbel_find(claims, CORBEL_EAT_NONCE)),
                  .ueid = corbel_get_bytes(corbel_find(claims, CORBEL_EAT_UEID)),
                  .maker = corbel_get_uint(corbel_find(claims, CORBEL_EAT_OEMID)),
                  .model = corbel_get_bytes(corbel_find(claims, CORBEL_EAT_HWMODEL)),
                  .uptime = corbel_get_uint(corbel_find(claims, CORBEL_EAT_UPTIME)),
                  .secure = corbel_get_bool(corbel_find(claims, CORBEL_EAT_OEMBOOT)),
                  .debug = corbel_get_uint(corbel_find(claims, CORBEL_EAT_DBGSTAT)),
                  .profile = corbel_get_text(corbel_find(claims, CORBEL_EAT_PROFILE)),
                  .boots = corbel_get_uint(corbel_find(claims, CORBEL_EAT_BOOTCOUNT)),
                  .zone = corbel_get_int(corbel_find(claims, ZONE))};
    return reader.status;
}

/* Returns a bit of the claim's own, or 0 for one that is not wanted. */
static unsigned take_claim(int64_t label, corbel_item value, device *d)
{
    // clang-format off
    switch (label) {
    case CORBEL_CWT_ISS:       d->issuer = corbel_get_text(value);  return 1U << 0;
    case CORBEL_CWT_IAT:       d->issued = corbel_get_uint(value);  return 1U << 1;
    case CORBEL_EAT_NONCE:     d->nonce = corbel_get_bytes(value);  return 1U << 2;
    case CORBEL_EAT_UEID:      d->ueid = corbel_get_bytes(value);   return 1U << 3;
    case CORBEL_EAT_OEMID:     d->maker = corbel_get_uint(value);   return 1U << 4;
    case CORBEL_EAT_HWMODEL:   d->model = corbel_get_bytes(value);  return 1U << 5;
    case CORBEL_EAT_UPTIME:    d->uptime = corbel_get_uint(value);  return 1U << 6;
    case CORBEL_EAT_OEMBOOT:   d->secure = corbel_get_bool(value);  return 1U << 7;
    case CORBEL_EAT_DBGSTAT:   d->debug = corbel_get_uint(value);   return 1U << 8;
    case CORBEL_EAT_PROFILE:   d->profile = corbel_get_text(value); return 1U << 9;
    case CORBEL_EAT_BOOTCOUNT: d->boots = corbel_get_uint(value);   return 1U << 10;
    case ZONE:                 d->zone = corbel_get_int(value);     return 1U << 11;
    default:                   return 0;
    }
    // clang-format on
}

static COUNTED corbel_status read_by_loop(corbel_bytes cbor, device *d)
{
    corbel_reader reader;
    corbel_item key;
    corbel_item value;
    unsigned taken = 0;
    corbel_iter entries = corbel_iterate(corbel_read(&reader, cbor, CORBEL_NO_SCRATCH));
    while (corbel_next_pair(&entries, &key, &value)) {
        unsigned bit = take_claim(corbel_get_int(key), value, d);
        if (taken & bit) {
            corbel_reject(key, CORBEL_ERR_DUPLICATE_KEY);
        }
        taken |= bit;
    }
    return taken == (1U << WANTED) - 1 ? reader.status : CORBEL_ERR_NOT_FOUND;
}

static COUNTED bool read_psa_claims(corbel_bytes cbor)
{
    corbel_reader reader;
    corbel_psa_component parts[PARTS];
    corbel_item claims = corbel_read(&reader, cbor, CORBEL_NO_SCRATCH);
    return corbel_get_psa_claims(claims, parts, PARTS).component_count == PARTS;
}

/* A provider that does nothing, so that only corbel's own work is counted. */
static corbel_status idle_begin(corbel_operation *op)
{
    (void)op;
    return CORBEL_OK;
}

static corbel_status idle_take(corbel_operation *op, const uint8_t *bytes, size_t size)
{
    (void)bytes;
    (void)size;
    return idle_begin(op);
}

static corbel_status idle_sign(corbel_operation *op, uint8_t *signature, size_t size)
{
    memset(signature, 0, size);
    return idle_begin(op);
}

static void idle_end(corbel_operation *op)
{
    (void)op;
}

static const corbel_key_ops idle_ops = {.begin = idle_begin,
                                        .update = idle_take,
                                        .sign = idle_sign,
                                        .verify = idle_take,
                                        .end = idle_end};
static const corbel_key idle_key = {.ops = &idle_ops,
                                    .alg = CORBEL_ES256,
                                    .signature_size = 64,
                                    .type = CORBEL_KEY_EC2,
                                    .curve = CORBEL_CURVE_P256};

static COUNTED corbel_status verify_psa_token(corbel_bytes token, corbel_bytes nonce)
{
    corbel_token_policy policy = {.rules = corbel_psa_rules(), .nonce = nonce};
    corbel_token verified;
    return corbel_token_verify(&idle_key, token, &policy, &verified);
}

static bool eat_reads_back(corbel_status (*read)(corbel_bytes, device *))
{
    uint8_t room[300];
    corbel_writer w;
    corbel_bytes cbor;
    device d = {0};
    corbel_writer_init(&w, room, sizeof room, 0);
    corbel_put_diag(&w, corbel_string(eat_text), NULL);
    return corbel_writer_finish(&w, &cbor) == CORBEL_OK && cbor.len == 284 &&
           read(cbor, &d) == CORBEL_OK && d.zone == -3600 && d.secure && d.issuer.len == 21 &&
           d.boots == 412;
}

static bool psa_reads_back(void)
{
    const corbel_bytes hash = corbel_string("thirty-two bytes stand for a sum");
    const corbel_bytes sha = corbel_string("sha-256");
    const corbel_psa_component parts[PARTS] = {
        {hash, hash, corbel_string("BL"), corbel_string("2.1.0"), sha},
        {hash, hash, corbel_string("PRoT"), corbel_string("1.3.5"), sha},
        {hash, hash, corbel_string("ARoT"), corbel_string("0.1.4"), sha}};
    corbel_psa_claims claims = {.nonce = hash,
                                .implementation_id = hash,
                                .boot_seed = hash,
                                .instance_id = corbel_string("\1thirty-two bytes stand for a sum"),
                                .certification_reference = corbel_string("1234567890123-12345"),
                                .verification_service =
                                    corbel_string("https://verifier.example/v1"),
                                .client_id = -1,
                                .lifecycle = 0x3000,
                                .components = parts,
                                .component_count = PARTS};
    uint8_t room[2][700];
    corbel_writer w;
    corbel_bytes cbor;
    corbel_buffer token = {room[1], sizeof room[1], 0};
    corbel_writer_init(&w, room[0], sizeof room[0], 0);
    corbel_put_psa_claims(&w, &claims);
    return corbel_writer_finish(&w, &cbor) == CORBEL_OK && read_psa_claims(cbor) &&
           corbel_sign1_sign(&idle_key, cbor, NULL, &token) == CORBEL_OK &&
           verify_psa_token(corbel_written(token), hash) == CORBEL_OK;
}

int main(void)
{
    return !(eat_reads_back(read_by_finds) && eat_reads_back(read_by_loop) &&
             eat_reads_back(read_by_fields) && psa_reads_back());
}
