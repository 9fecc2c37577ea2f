/* The codec against libcbor's streaming decoder and its cbor_encode calls, and against qsort. */
#include <cbor.h>
#include <stdio.h>
#include <stdlib.h>

#include "bench.h"

enum { RECORDS = 8700, MAX_SAMPLES = 12, ROOM = 4 << 20, KEYS = 10000 };

typedef struct {
    corbel_bytes issuer, nonce, ueid, version, parts[2], digest;
    uint64_t issued, oem, uptime, debug, boots;
    int64_t offset;
    double latitude, longitude;
    bool secure;
} device;

typedef struct {
    uint64_t id, time;
    corbel_bytes name, blob;
    double level;
    int64_t x, y, samples[MAX_SAMPLES];
    size_t sample_count;
    bool ok, has_time;
} record;

#define OUT corbel_writer
#define NAME(name) corbel_writes_##name
#define UINT(n) corbel_put_uint(out, n)
#define INT(n) corbel_put_int(out, n)
#define BYTES(b) corbel_put_bytes(out, b)
#define TEXT(t) corbel_put_text(out, t)
#define BOOL(b) corbel_put_bool(out, b)
#define DOUBLE(d) corbel_put_double(out, d)
#define TAG(n) corbel_put_tag(out, n)
#define ARRAY(n) corbel_begin_array(out)
#define MAP(n) corbel_begin_map(out)
#define END() corbel_end(out)
#include "documents.h"

#define ENCODE(kind, value)                                                                        \
    (out->len += cbor_encode_##kind(value, out->ptr + out->len, out->cap - out->len))

static inline void encode_content(corbel_buffer *out, corbel_bytes content)
{
    memcpy(out->ptr + out->len, content.ptr, content.len);
    out->len += content.len;
}

#define OUT corbel_buffer
#define NAME(name) libcbor_writes_##name
#define UINT(n) ENCODE(uint, n)
#define INT(n) ((n) < 0 ? ENCODE(negint, (uint64_t)(-1 - (n))) : ENCODE(uint, (uint64_t)(n)))
#define BYTES(b) ENCODE(bytestring_start, (b).len), encode_content(out, b)
#define TEXT(t) ENCODE(string_start, (t).len), encode_content(out, t)
#define BOOL(b) ENCODE(bool, b)
#define DOUBLE(d) ENCODE(double, d)
#define TAG(n) ENCODE(tag, n)
#define ARRAY(n) ENCODE(array_start, n)
#define MAP(n) ENCODE(map_start, n)
#define END() (void)0
#include "documents.h"

typedef struct {
    const device *device; /* or else */
    const record *records;
    uint8_t *room;
    corbel_bytes encoded;
    uint64_t sum;
} document;

static corbel_bytes random_bytes(size_t len)
{
    uint8_t *bytes = memory(len + 1);
    for (size_t i = 0; i < len; i++) {
        bytes[i] = (uint8_t)random_number();
    }
    return corbel_bytes_of(bytes, len);
}

/* Of 4 to 32 bits. */
static int64_t random_integer(void)
{
    int64_t size = (int64_t)(random_number() & ((UINT64_C(1) << (4 << random_number() % 4)) - 1));
    return random_number() % 4 ? size : -size;
}

static const record *make_records(void)
{
    static const char *const names[] = {"pump",           "north boiler room",
                                        "intake valve 7", "Kühlraum Süd",
                                        "gateway",        "conveyor belt, second floor, east wing",
                                        "meter",          "roof",
                                        "spare",          "air handling unit 12"};
    record *records = memory(RECORDS * sizeof *records);
    for (record *r = records; r < records + RECORDS; r++) {
        *r = (record){.id = (uint64_t)(r - records),
                      .time = 1700000000 + random_number() % 1000000,
                      .name = corbel_string(names[random_number() % 10]),
                      .blob = random_bytes(random_number() % 2 ? 0 : 8 + random_number() % 57),
                      .level = ((double)(random_number() % 100000) + 0.5) / 997,
                      .x = random_integer(),
                      .y = random_integer(),
                      .sample_count = random_number() % MAX_SAMPLES,
                      .ok = random_number() % 2,
                      .has_time = random_number() % 2};
        r->level += (float)r->level == r->level ? 0.1 : 0; /* libcbor would not shorten it */
        for (size_t i = 0; i < r->sample_count; i++) {
            r->samples[i] = random_integer();
        }
    }
    return records;
}

static void corbel_writes(void *context)
{
    document *d = context;
    corbel_writer w;
    corbel_bytes written;
    corbel_writer_init(&w, d->room, ROOM, CORBEL_PREFERRED_PLUS);
    d->device ? corbel_writes_eat(&w, d->device) : corbel_writes_mixed(&w, d->records, RECORDS);
    insist(corbel_writer_finish(&w, &written) == CORBEL_OK && written.len == d->encoded.len);
}

static void libcbor_writes(void *context)
{
    document *d = context;
    corbel_buffer out = {d->room, ROOM, 0};
    d->device ? libcbor_writes_eat(&out, d->device)
              : libcbor_writes_mixed(&out, d->records, RECORDS);
    d->encoded.len = out.len;
}

/* Both readers add up every integer, length and count. */
#define ADDS(name, ...)                                                                            \
    static void name(void *sum, __VA_ARGS__)                                                       \
    {                                                                                              \
        *(uint64_t *)sum += (uint64_t)value;                                                       \
    }
ADDS(add_8, uint8_t value)
ADDS(add_16, uint16_t value)
ADDS(add_32, uint32_t value)
ADDS(add_64, uint64_t value)
ADDS(add_size, size_t value)
ADDS(add_string, cbor_data content __attribute__((unused)), size_t value)
static struct cbor_callbacks callbacks;

static void libcbor_reads(void *context)
{
    document *d = context;
    uint64_t sum = 0;
    for (size_t at = 0; at < d->encoded.len;) {
        struct cbor_decoder_result result =
            cbor_stream_decode(d->encoded.ptr + at, d->encoded.len - at, &callbacks, &sum);
        if (result.status != CBOR_DECODER_FINISHED) {
            abort();
        }
        at += result.read;
    }
    d->sum = sum;
}

static void corbel_walks(void *context)
{
    const document *d = context;
    corbel_walker walker;
    corbel_head head;
    uint64_t sum = 0;
    corbel_walker_init(&walker, d->encoded, CORBEL_NO_SCRATCH);
    while (corbel_walk(&walker, &head)) {
        sum += head.type <= CORBEL_TYPE_TAG ? head.argument : 0;
    }
    insist(walker.status == CORBEL_OK && sum == d->sum);
}

static uint64_t sum_of(corbel_item item) // NOLINT(misc-no-recursion): the documents are shallow
{
    corbel_type type = corbel_type_of(item);
    uint64_t sum = 0;
    corbel_item child;
    switch (type) {
    case CORBEL_TYPE_UINT:
        return corbel_get_uint(item);
    case CORBEL_TYPE_NINT:
        return corbel_get_nint(item);
    case CORBEL_TYPE_BYTES:
        return corbel_get_bytes(item).len;
    case CORBEL_TYPE_TEXT:
        return corbel_get_text(item).len;
    case CORBEL_TYPE_TAG:
        return corbel_get_tag(item) + sum_of(corbel_untag(item, corbel_get_tag(item)));
    case CORBEL_TYPE_ARRAY:
    case CORBEL_TYPE_MAP:
        for (corbel_iter it = corbel_iterate(item); corbel_next(&it, &child);) {
            sum += sum_of(child);
        }
        return sum + corbel_get_size(item);
    default:
        return 0;
    }
}

static void corbel_reads(void *context)
{
    const document *d = context;
    corbel_reader reader;
    insist(sum_of(corbel_read(&reader, d->encoded, CORBEL_NO_SCRATCH)) == d->sum);
}

static void corbel_checks(void *context)
{
    const document *d = context;
    insist(corbel_check(d->encoded, CORBEL_DETERMINISTIC, CORBEL_NO_SCRATCH, NULL) == CORBEL_OK);
}

static void bench_document(const char *name, document *d)
{
    uint8_t *encoded = d->room = memory(ROOM);
    libcbor_writes(d);
    d->encoded.ptr = encoded;
    d->room = memory(ROOM);
    corbel_writes(d);
    insist(memcmp(d->room, encoded, d->encoded.len) == 0);
    libcbor_reads(d);

    char title[64];
    snprintf(title, sizeof title, "%s of %zu bytes", name, d->encoded.len);
    heading(title, "corbel", "libcbor", "speed");
    compare("read every item (corbel_walk)", (work){corbel_walks, d}, (work){libcbor_reads, d});
    compare("read every item (corbel_read, getters, UTF-8)", (work){corbel_reads, d},
            (work){libcbor_reads, d});
    compare("check, deterministic", (work){corbel_checks, d}, (work){libcbor_reads, d});
    compare("write, preferred-plus", (work){corbel_writes, d}, (work){libcbor_writes, d});
}

typedef struct {
    uint32_t keys[KEYS];
    uint8_t encoded[KEYS][5];
    const uint8_t *order[KEYS];
    uint8_t *room;
    size_t cap;
} shuffled;

static void corbel_sorts(void *context)
{
    const shuffled *s = context;
    corbel_writer w;
    corbel_bytes written;
    corbel_writer_init(&w, s->room, s->cap, CORBEL_DETERMINISTIC);
    corbel_begin_map(&w);
    for (size_t i = 0; i < KEYS; i++) {
        corbel_put_uint(&w, s->keys[i]);
        corbel_put_bool(&w, true);
    }
    corbel_end(&w);
    insist(corbel_writer_finish(&w, &written) == CORBEL_OK);
}

static int by_bytes(const void *a, const void *b)
{
    return memcmp(*(const uint8_t *const *)a, *(const uint8_t *const *)b, 5);
}

static void qsort_sorts(void *context)
{
    shuffled *s = context;
    for (size_t i = 0; i < KEYS; i++) {
        s->order[i] = s->encoded[i];
    }
    qsort(s->order, KEYS, sizeof *s->order, by_bytes);
}

static void bench_sorting(void)
{
    static shuffled s;
    for (uint32_t i = 0; i < KEYS; i++) {
        size_t other = random_number() % (i + 1);
        s.keys[i] = s.keys[other];
        s.keys[other] = 100000 + 7 * i;
    }
    for (size_t i = 0; i < KEYS; i++) {
        cbor_encode_uint(s.keys[i], s.encoded[i], 5);
    }
    s.room = memory(s.cap = ROOM);
    heading("A map of 10,000 shuffled keys", "corbel", "qsort", "speed");
    compare("write and sort, with room to spare", (work){corbel_sorts, &s},
            (work){qsort_sorts, &s});
    s.cap = 3 + 6 * KEYS;
    compare("write and sort, with not a byte to spare", (work){corbel_sorts, &s},
            (work){qsort_sorts, &s});
}

void bench_codec(void)
{
    callbacks = cbor_empty_callbacks;
    callbacks.uint8 = callbacks.negint8 = add_8;
    callbacks.uint16 = callbacks.negint16 = add_16;
    callbacks.uint32 = callbacks.negint32 = add_32;
    callbacks.uint64 = callbacks.negint64 = callbacks.tag = add_64;
    callbacks.array_start = callbacks.map_start = add_size;
    callbacks.byte_string = callbacks.string = add_string;

    static device d;
    d = (device){.issuer = corbel_string("coap://devices.example"),
                 .nonce = random_bytes(32),
                 .ueid = random_bytes(17),
                 .version = corbel_string("3.1.4"),
                 .parts = {corbel_string("radio"), corbel_string("loader")},
                 .digest = random_bytes(32),
                 .issued = 1776614355,
                 .oem = 64242,
                 .uptime = 86400,
                 .debug = 3,
                 .boots = 41,
                 .offset = -300,
                 .latitude = 48.2083,
                 .longitude = 16.3731,
                 .secure = true};
    static document eat = {.device = &d};
    static document mixed;
    mixed.records = make_records();
    bench_document("An EAT", &eat);
    bench_document("A mixed document", &mixed);
    bench_sorting();
}
