/* Tables of fields: a map into a struct, and back. */
#include <math.h>

#include "../support/support.h"

typedef struct {
    double latitude, longitude;
} place;

typedef struct {
    corbel_bytes name;
    int scheme;
} version;

typedef enum { IDLE, BUSY } mode;

typedef struct {
    corbel_bytes name, serial, extra;
    uint32_t uptime;
    int8_t offset;
    mode mode;
    bool secure, has_offset;
    place home, visits[2];
    version firmware;
    uint16_t ports[3];
    double levels[2];
    size_t visit_count, port_count, level_count;
} report;

static const corbel_field place_rows[] = {
    CORBEL_FIELD_DOUBLE(1, place, latitude, CORBEL_REQUIRED),
    CORBEL_FIELD_DOUBLE(2, place, longitude, CORBEL_REQUIRED),
};
static const corbel_fields place_fields = CORBEL_FIELDS(place, place_rows);

static const corbel_field version_rows[] = {
    CORBEL_FIELD_TEXT(0, version, name, CORBEL_REQUIRED),
    CORBEL_FIELD_INT(1, version, scheme, CORBEL_OPTIONAL),
};
static const corbel_fields version_fields = CORBEL_FIELDS(version, version_rows);

/* In no order, on purpose. */
static const corbel_field report_rows[] = {
    CORBEL_FIELD_TEXT("name", report, name, CORBEL_REQUIRED),
    CORBEL_FIELD_INT(-70000, report, offset, CORBEL_FLAG(report, has_offset)),
    CORBEL_FIELD_INT(261, report, uptime, CORBEL_REQUIRED),
    CORBEL_FIELD_BYTES("sn", report, serial, CORBEL_OPTIONAL),
    CORBEL_FIELD_BOOL(-1, report, secure, CORBEL_OPTIONAL),
    CORBEL_FIELD_INT("mode", report, mode, CORBEL_OPTIONAL),
    CORBEL_FIELD_MAP(264, report, home, CORBEL_OPTIONAL, place_fields),
    CORBEL_FIELD_MAPS(3, report, visits, visit_count, CORBEL_OPTIONAL, place_fields),
    CORBEL_FIELD_TUPLE(260, report, firmware, CORBEL_OPTIONAL, version_fields),
    CORBEL_FIELD_ARRAY(2, report, ports, port_count, CORBEL_OPTIONAL, INT),
    CORBEL_FIELD_ARRAY(4, report, levels, level_count, CORBEL_OPTIONAL, DOUBLE),
    CORBEL_FIELD_ENCODED(0, report, extra, CORBEL_OPTIONAL),
};
static const corbel_fields report_fields = CORBEL_FIELDS(report, report_rows);

#define WHOLE                                                                                      \
    "{0: [null, {1: 2}], 2: [80, 443], 3: [{1: 1.5, 2: -0.1}], 4: [100000.0, NaN], "               \
    "260: [\"1.2\", 1], 261: 86400, 264: {1: 0.0, 2: 2.0}, -1: true, -70000: -128, "               \
    "\"sn\": h'0102', \"mode\": 1, \"name\": \"pump\"}"
#define LEAST "261: 1, \"name\": \"\""

static corbel_reader reader;

static corbel_status read_report(corbel_bytes cbor, report *r)
{
    memset(r, 0xee, sizeof *r);
    corbel_item map = corbel_read(&reader, cbor, ample_scratch());
    return corbel_get_fields(map, &report_fields, r, sizeof *r);
}

static corbel_bytes encoded(const corbel_fields *fields, const void *record, size_t size)
{
    corbel_buffer out = {0};
    assert_status(corbel_encode_fields(fields, record, size, &out), CORBEL_ERR_BUFFER);
    out = room(out.len);
    assert_ok(corbel_encode_fields(fields, record, size, &out));
    return written(out);
}

static void assert_refused(const char *entries, corbel_status status, int64_t label,
                           const char *name)
{
    static const report zeros;
    report r;
    assert_status(read_report(edn(format("{%s}", entries)), &r), status);
    assert_int_equal(reader.error.value, label);
    assert_string_equal(reader.error.subject ? reader.error.subject : "", name);
    assert_memory_equal((const uint8_t *)&r, (const uint8_t *)&zeros, sizeof r);
}

TEST(every_kind_of_member_is_read_and_written_back_in_deterministic_order)
{
    report r;
    assert_ok(read_report(edn(WHOLE), &r));
    assert_text(r.name, "pump");
    assert_hex(r.serial, "0102");
    assert_edn(r.extra, "[null, {1: 2}]");
    assert_true(r.uptime == 86400 && r.offset == -128 && r.has_offset && r.secure &&
                r.mode == BUSY);
    assert_true(r.home.longitude == 2 && r.visit_count == 1 && r.visits[0].longitude == -0.1);
    assert_true(r.port_count == 2 && r.ports[1] == 443 && r.level_count == 2 && isnan(r.levels[1]));
    assert_text(r.firmware.name, "1.2");
    assert_edn(encoded(&report_fields, &r, sizeof r), WHOLE);
    assert_ok(corbel_check(encoded(&report_fields, &r, sizeof r), CORBEL_DETERMINISTIC,
                           CORBEL_NO_SCRATCH, NULL));
}

TEST(any_serialization_is_read_and_other_keys_are_passed_over)
{
    report r;
    assert_ok(
        read_report(edn("{_ [1]: 2, 261.0: 0, h'6e616d65': 1, 4294967557: 0, (_ \"na\", \"me\"): "
                        "(_ \"p\", \"ump\"),"
                        " 2(h'000105'): 2(h'07'), 2_3: [_ 1_1], 264: {_ 2: 5, 1: 6}, 9: {261: 0}}"),
                    &r));
    assert_edn(encoded(&report_fields, &r, sizeof r),
               "{2: [1], 261: 7, 264: {1: 6.0, 2: 5.0}, \"name\": \"pump\"}");
}

TEST(what_is_optional_and_zero_is_left_out_but_a_flag_tells_zero_from_absent)
{
    report r = {.name = corbel_string(""), .uptime = 1};
    assert_edn(encoded(&report_fields, &r, sizeof r), "{" LEAST "}");
    r.has_offset = true;
    r.serial = corbel_string("");
    r.firmware.name = corbel_string("2");
    assert_edn(encoded(&report_fields, &r, sizeof r),
               "{260: [\"2\"], 261: 1, -70000: 0, \"sn\": h'', \"name\": \"\"}");
    assert_ok(read_report(edn("{" LEAST "}"), &r));
    assert_true(!r.has_offset && r.offset == 0 && !r.serial.ptr && r.port_count == 0);
}

TEST(a_refusal_names_the_innermost_label_and_leaves_nothing)
{
    assert_refused("261: 1", CORBEL_ERR_NOT_FOUND, 0, "name");
    assert_refused("\"name\": \"\"", CORBEL_ERR_NOT_FOUND, 261, "");
    assert_refused(LEAST ", 261_2: 1", CORBEL_ERR_DUPLICATE_KEY, 261, "");
    assert_int_equal(reader.error.offset, 11);
    assert_refused(LEAST ", (_ \"n\", \"ame\"): \"\"", CORBEL_ERR_DUPLICATE_KEY, 0, "name");
    assert_refused(LEAST ", \"sn\": \"text\"", CORBEL_ERR_TYPE, 0, "sn");
    assert_refused(LEAST ", -1: null", CORBEL_ERR_TYPE, -1, "");
    assert_refused(LEAST ", -70000: 1.0", CORBEL_ERR_TYPE, -70000, "");
    assert_refused(LEAST ", -70000: 2(h'010000000000000000')", CORBEL_ERR_RANGE, -70000, "");
    assert_refused(LEAST ", 264: {1: 0}", CORBEL_ERR_NOT_FOUND, 2, "");
    assert_refused(LEAST ", 264: []", CORBEL_ERR_TYPE, 264, "");
    assert_refused(LEAST ", 3: [{1: 0, 2: \"x\"}]", CORBEL_ERR_TYPE, 2, "");
    assert_refused(LEAST ", 2: [1, 2, 3, 4]", CORBEL_ERR_BUFFER, 2, "");
    assert_refused(LEAST ", 2: h'01'", CORBEL_ERR_TYPE, 2, "");
    assert_refused(LEAST ", 260: []", CORBEL_ERR_NOT_FOUND, 0, "");
    assert_refused(LEAST ", 260: [\"1\", 1, 1]", CORBEL_ERR_BUFFER, 260, "");
    report r;
    assert_status(read_report(hex("a2 190105 01 646e616d65 62c328"), &r), CORBEL_ERR_UTF8);
    assert_status(read_report(hex("80"), &r), CORBEL_ERR_TYPE);
    assert_status(read_report(hex("a1"), &r), CORBEL_ERR_TRUNCATED);
    assert_status(corbel_get_fields((corbel_item){0}, &report_fields, &r, sizeof r),
                  CORBEL_ERR_NOT_FOUND);
}

#define ASSERT_RANGE(type, below, least, most, above)                                              \
    do {                                                                                           \
        typedef struct {                                                                           \
            type number;                                                                           \
        } holder;                                                                                  \
        static const corbel_field rows[] = {CORBEL_FIELD_INT(1, holder, number, CORBEL_REQUIRED)}; \
        static const corbel_fields fields = CORBEL_FIELDS(holder, rows);                           \
        assert_range(&fields, sizeof(holder), (const char *[]){below, least, most, above});        \
    } while (0)

static void assert_range(const corbel_fields *fields, size_t size, const char *const numbers[4])
{
    void *record = exact_memory(size);
    for (size_t i = 0; i < 4; i++) {
        corbel_bytes cbor = edn(format("{1: %s}", numbers[i]));
        corbel_status status = corbel_get_fields(read_item(cbor), fields, record, size);
        assert_status(status, i == 0 || i == 3 ? CORBEL_ERR_RANGE : CORBEL_OK);
        if (status == CORBEL_OK) {
            assert_bytes(encoded(fields, record, size), cbor);
        }
    }
}

TEST(each_integer_type_takes_exactly_its_range)
{
    ASSERT_RANGE(int8_t, "-129", "-128", "127", "128");
    ASSERT_RANGE(uint8_t, "-1", "0", "255", "256");
    ASSERT_RANGE(int16_t, "-32769", "-32768", "32767", "32768");
    ASSERT_RANGE(uint16_t, "-1", "0", "65535", "65536");
    ASSERT_RANGE(int32_t, "-2147483649", "-2147483648", "2147483647", "2147483648");
    ASSERT_RANGE(uint32_t, "-1", "0", "4294967295", "4294967296");
    ASSERT_RANGE(int64_t, "-9223372036854775809", "-9223372036854775808", "9223372036854775807",
                 "9223372036854775808");
    ASSERT_RANGE(uint64_t, "-1", "0", "18446744073709551615", "18446744073709551616");
}

TEST(a_writer_brings_its_profile_and_can_add_entries)
{
    report r;
    assert_ok(read_report(edn(WHOLE), &r));
    r.extra = hex("f6");
    corbel_bytes plain = encoded(&report_fields, &r, sizeof r);
    const corbel_profile profiles[] = {CORBEL_PREFERRED_PLUS, CORBEL_LENGTH_FIRST,
                                       CORBEL_DETERMINISTIC_INDEFINITE};
    for (size_t i = 0; i < COUNT(profiles); i++) {
        corbel_writer *w = new_writer(profiles[i]);
        corbel_put_fields(w, &report_fields, &r, sizeof r);
        assert_bytes(finished(w), normalized(plain, profiles[i]));
    }
    corbel_writer *w = new_writer(CORBEL_DETERMINISTIC);
    corbel_begin_map(w);
    corbel_put_entries(w, &place_fields, &r.home, sizeof r.home);
    corbel_put_int(w, 0);
    corbel_put_bool(w, true);
    corbel_end(w);
    assert_edn(finished(w), "{0: true, 1: 0.0, 2: 2.0}");
}

static void assert_not_written(const corbel_fields *fields, const void *record, size_t size,
                               corbel_status status)
{
    corbel_buffer out = room(200);
    assert_status(corbel_encode_fields(fields, record, size, &out), status);
    assert_int_equal(out.len, 0);
    corbel_writer *w = new_writer(CORBEL_DETERMINISTIC);
    corbel_put_fields(w, fields, record, size);
    assert_status(failure_of(w), status);
}

TEST(a_wrong_table_or_struct_is_refused)
{
    report r = {.port_count = 4};
    assert_not_written(&report_fields, &r, sizeof r, CORBEL_ERR_ARGUMENT);
    assert_not_written(&place_fields, &r, sizeof r, CORBEL_ERR_ARGUMENT);
    assert_not_written(&report_fields, &(report){.name = {NULL, 3}}, sizeof r, CORBEL_ERR_ARGUMENT);
    assert_not_written(&report_fields, &(report){.extra = hex("1801")}, sizeof r,
                       CORBEL_ERR_LONG_HEAD);
    assert_status(corbel_get_fields(read_item(edn("{}")), &place_fields, &r, sizeof r),
                  CORBEL_ERR_ARGUMENT);

    static const corbel_field twice[] = {CORBEL_FIELD_INT(1, report, uptime, CORBEL_REQUIRED),
                                         CORBEL_FIELD_INT(1, report, offset, CORBEL_REQUIRED)};
    assert_not_written(&(corbel_fields)CORBEL_FIELDS(report, twice), &r, sizeof r,
                       CORBEL_ERR_DUPLICATE_KEY);
    static const corbel_field mixed_up[] = {
        CORBEL_FIELD_MAP(1, report, home, CORBEL_OPTIONAL, report_fields),
        CORBEL_FIELD_TUPLE(2, report, home, CORBEL_REQUIRED, place_fields)};
    for (size_t i = 0; i < 2; i++) {
        corbel_fields fields = {&mixed_up[i], 1, sizeof r};
        assert_not_written(&fields, &r, sizeof r, CORBEL_ERR_ARGUMENT);
        assert_status(corbel_get_fields(read_item(edn("{1: {}, 2: []}")), &fields, &r, sizeof r),
                      CORBEL_ERR_ARGUMENT);
    }
    corbel_writer *w = new_writer(0);
    corbel_put_entries(w, &place_fields, &r.home, sizeof r.home);
    assert_status(failure_of(w), CORBEL_ERR_ARGUMENT);
}

TEST(an_item_is_handed_over_and_cannot_be_written)
{
    typedef struct {
        corbel_item rest;
    } holder;
    static const corbel_field rows[] = {CORBEL_FIELD_ITEM(1, holder, rest, CORBEL_OPTIONAL)};
    static const corbel_fields fields = CORBEL_FIELDS(holder, rows);
    holder h;
    assert_ok(corbel_get_fields(read_item(edn("{1: [5]}")), &fields, &h, sizeof h));
    assert_int_equal(corbel_get_int(corbel_at(h.rest, 0)), 5);
    assert_not_written(&fields, &h, sizeof h, CORBEL_ERR_ARGUMENT);
}

TEST(the_first_item_is_read_whatever_follows)
{
    size_t len;
    corbel_item item = corbel_read_first(&reader, hex("820102 ffffff"), CORBEL_NO_SCRATCH, &len);
    assert_int_equal(len, 3);
    assert_int_equal(corbel_get_int(corbel_at(item, 1)), 2);
    assert_false(
        corbel_exists(corbel_read_first(&reader, hex("8201 ffffff"), CORBEL_NO_SCRATCH, &len)));
    assert_status(reader.status, CORBEL_ERR_BREAK);
    assert_int_equal(len, 0);
    assert_false(corbel_exists(
        corbel_read_first(&reader, corbel_bytes_of(NULL, 0), CORBEL_NO_SCRATCH, &len)));
    assert_status(reader.status, CORBEL_ERR_TRUNCATED);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_kind_of_member_is_read_and_written_back_in_deterministic_order),
        cmocka_unit_test(any_serialization_is_read_and_other_keys_are_passed_over),
        cmocka_unit_test(what_is_optional_and_zero_is_left_out_but_a_flag_tells_zero_from_absent),
        cmocka_unit_test(a_refusal_names_the_innermost_label_and_leaves_nothing),
        cmocka_unit_test(each_integer_type_takes_exactly_its_range),
        cmocka_unit_test(a_writer_brings_its_profile_and_can_add_entries),
        cmocka_unit_test(a_wrong_table_or_struct_is_refused),
        cmocka_unit_test(an_item_is_handed_over_and_cannot_be_written),
        cmocka_unit_test(the_first_item_is_read_whatever_follows),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
