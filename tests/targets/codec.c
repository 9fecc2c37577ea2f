/* The codec where int has 16 bits and double 32: an AVR, under simavr. cmocka does not fit there,
 * so each failure is a line on the serial port, and the last line counts them. On a host it runs
 * too. */
#include <corbel/cbor.h>
#include <stdio.h>

#ifdef __AVR__
#include <avr/interrupt.h>
#include <avr/io.h>
#include <avr/sleep.h>

static int to_serial_port(char c, FILE *stream)
{
    (void)stream;
    loop_until_bit_is_set(UCSR0A, UDRE0);
    UDR0 = (uint8_t)c;
    return 0;
}

static void start(void)
{
    static FILE port = FDEV_SETUP_STREAM(to_serial_port, NULL, _FDEV_SETUP_WRITE);
    UCSR0B = 1 << TXEN0;
    stdout = &port;
}

/* simavr ends when the processor sleeps for good. */
static void stop(void)
{
    cli();
    sleep_mode();
}
#else
#define start() ((void)0)
#define stop() ((void)0)
#endif

static unsigned checks, failures;
#define EXPECT(truth) expect(truth, __LINE__)

static void expect(bool truth, int line)
{
    checks++;
    if (!truth) {
        failures++;
        printf("line %d failed, in check %u\n", line, checks);
    }
}

static uint8_t given[96];
static uint8_t made[160];
static corbel_writer w;
static corbel_reader reader;

static corbel_bytes hex(const char *digits)
{
    size_t len = strlen(digits) / 2;
    for (size_t i = 0; i < 2 * len; i++) {
        int value = digits[i] <= '9' ? digits[i] - '0' : digits[i] - 'a' + 10;
        given[i / 2] = (uint8_t)(i % 2 ? given[i / 2] << 4 | value : value);
    }
    return corbel_bytes_of(given, len);
}

static bool same(corbel_bytes a, corbel_bytes b)
{
    return a.len == b.len && memcmp(a.ptr, b.ptr, a.len) == 0;
}

static corbel_writer *fresh(corbel_profile profile)
{
    corbel_writer_init(&w, made, sizeof made, profile);
    return &w;
}

static bool wrote(const char *digits)
{
    corbel_bytes out;
    return corbel_writer_finish(&w, &out) == CORBEL_OK && same(out, hex(digits));
}

static corbel_item item(const char *digits)
{
    return corbel_read(&reader, hex(digits), CORBEL_NO_SCRATCH);
}

/* Most are from RFC 8949, appendix A. Each goes from notation to bytes and back. */
static void notation(void)
{
    static const char *const pairs[][2] = {
        {"255", "18ff"},
        {"32768", "198000"},
        {"65536", "1a00010000"},
        {"1000000000000", "1b000000e8d4a51000"},
        {"-18446744073709551616", "3bffffffffffffffff"},
        {"18446744073709551616", "c249010000000000000000"},
        {"1.1", "fb3ff199999999999a"},
        {"65504.0", "f97bff"},
        {"100000.0", "fa47c35000"},
        {"1.0e+300", "fb7e37e43c8800759c"},
        {"5.960464477539063e-8", "f90001"},
        {"5.0e-324", "fb0000000000000001"},
        {"-Infinity", "f9fc00"},
        {"NaN", "f97e00"},
        {"simple(255)", "f8ff"},
        {"55799(1(1363896240))", "d9d9f7c11a514b67b0"},
        {"\"\xe6\xb0\xb4\xf0\x90\x85\x91\"", "67e6b0b4f0908591"},
        {"{_ \"a\": 1, \"b\": [_ 2, 3]}", "bf61610161629f0203ffff"},
        {"(_ h'0102', h'03')", "5f4201024103ff"}};
    for (size_t i = 0; i < sizeof pairs / sizeof *pairs; i++) {
        corbel_put_diag(fresh(CORBEL_GENERAL), corbel_string(pairs[i][0]), NULL);
        EXPECT(wrote(pairs[i][1]));
        corbel_buffer text = {made, sizeof made, 0};
        EXPECT(corbel_diag(hex(pairs[i][1]), NULL, &text) == CORBEL_OK);
        EXPECT(same(corbel_written(text), corbel_string(pairs[i][0])));
    }
    corbel_put_diag(fresh(0), corbel_string("\"\\ud800\\udd51\""), NULL);
    EXPECT(wrote("64f0908591"));
}

static void checking(void)
{
    static const struct {
        const char *digits;
        corbel_status status;
    } cases[] = {{"1a00000001", CORBEL_ERR_LONG_HEAD},
                 {"1a0000ffff", CORBEL_ERR_LONG_HEAD},
                 {"1b00000000ffffffff", CORBEL_ERR_LONG_HEAD},
                 {"1a00010000", CORBEL_OK},
                 {"198000", CORBEL_OK},
                 {"fa3fc00000", CORBEL_ERR_LONG_FLOAT},
                 {"f97e01", CORBEL_ERR_NAN},
                 {"5a00010001ff", CORBEL_ERR_TRUNCATED},
                 {"9a0001000100", CORBEL_ERR_TRUNCATED},
                 {"b98000", CORBEL_ERR_TRUNCATED},
                 {"63eda080", CORBEL_ERR_UTF8},
                 {"64f4908080", CORBEL_ERR_UTF8},
                 {"a202000100", CORBEL_ERR_KEY_ORDER},
                 {"a2f9000000f9800000", CORBEL_ERR_DUPLICATE_KEY}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        EXPECT(corbel_check(hex(cases[i].digits), CORBEL_DETERMINISTIC, CORBEL_NO_SCRATCH, NULL) ==
               cases[i].status);
    }
    EXPECT(corbel_check(hex("a2a20100020000bf1802000100ff00"), 0, CORBEL_NO_SCRATCH, NULL) ==
           CORBEL_ERR_DUPLICATE_KEY);
    EXPECT(!corbel_exists(item("5a00010001ff")) && reader.status == CORBEL_ERR_TRUNCATED);
    corbel_buffer out = {made, sizeof made, 0};
    EXPECT(corbel_normalize(hex("bf1a00010000f5200219000301ff"), CORBEL_DETERMINISTIC,
                            CORBEL_NO_SCRATCH, &out, NULL) == CORBEL_OK);
    EXPECT(same(corbel_written(out), hex("a303011a00010000f52002")));
}

static void doubles(void)
{
    corbel_put_double(fresh(0), 101.5);
    EXPECT(wrote("f95658"));
    corbel_put_double(fresh(0), 100000.0);
    EXPECT(wrote("fa47c35000"));
    corbel_put_number(fresh(0), -100000.0);
    EXPECT(wrote("3a0001869f"));
    EXPECT(corbel_get_double(item("f95658")) == 101.5);
    EXPECT(corbel_get_double(item("fb3ff199999999999a")) == 1.1);
    EXPECT(corbel_get_float_bits(item("fb3ff199999999999a")) == UINT64_C(0x3ff199999999999a));
    EXPECT(corbel_get_number(item("1a01000000")) == 16777216.0);
    if (sizeof(double) == 4) {
        EXPECT(corbel_get_double(item("fb4170000010000000")) ==
               16777216.0); /* a tie goes to even */
        EXPECT(corbel_get_double(item("fb4170000030000000")) == 16777220.0);
        EXPECT(corbel_get_double(item("fb7e37e43c8800759c")) > 3.4e38);
        EXPECT(corbel_get_number(item("1a01000001")) == 0 && reader.status == CORBEL_ERR_RANGE);
    }
}

static void fields(void)
{
    typedef struct {
        int small;
        uint32_t large;
        double level;
    } sample;
    static const corbel_field rows[] = {CORBEL_FIELD_INT(-70000, sample, small, CORBEL_REQUIRED),
                                        CORBEL_FIELD_INT(65537, sample, large, CORBEL_REQUIRED),
                                        CORBEL_FIELD_DOUBLE(1, sample, level, CORBEL_REQUIRED)};
    static const corbel_fields table = CORBEL_FIELDS(sample, rows);
    static const char digits[] = "a301f956581a000100011affffffff3a0001116f397fff";
    sample s;
    EXPECT(corbel_get_fields(item(digits), &table, &s, sizeof s) == CORBEL_OK);
    EXPECT(s.small == -32768 && s.large == UINT32_MAX && s.level == 101.5);
    corbel_put_fields(fresh(CORBEL_DETERMINISTIC), &table, &s, sizeof s);
    EXPECT(wrote(digits));
    EXPECT(corbel_get_int(corbel_find(item(digits), -70000)) == -32768);
}

int main(void)
{
    start();
    notation();
    checking();
    doubles();
    fields();
    printf("%u checks, %u failed\n", checks, failures);
    stop();
    return failures > 0;
}
