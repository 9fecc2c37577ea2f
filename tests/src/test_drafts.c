/* The test procedures and examples of the two drafts. */
#include "../support/support.h"
#include "cde_rows.h"
#include "serialization_items.h"

static bool is_among(corbel_bytes cbor, const char *const *list)
{
    while (*list && strcmp(*list, hex_of(cbor)) != 0) {
        list++;
    }
    return *list != NULL;
}

static corbel_bytes encoded(const char *text, corbel_profile profile)
{
    corbel_writer *w = new_writer(profile);
    corbel_put_diag(w, corbel_string(text), NULL);
    return finished(w);
}

/* Compares by the reader's getters alone. */
static void assert_same_value(corbel_item a, corbel_item b)
{
    corbel_type type = corbel_type_of(b);
    corbel_item key;
    corbel_item value;
    if (type <= CORBEL_TYPE_NINT || (type == CORBEL_TYPE_TAG && corbel_get_tag(b) >= 2)) {
        corbel_buffer rooms[] = {room(16), room(16)};
        corbel_bignum first = corbel_get_bignum(a, &rooms[0]);
        corbel_bignum second = corbel_get_bignum(b, &rooms[1]);
        assert_bytes(first.magnitude, second.magnitude);
        assert_int_equal(first.negative, second.negative);
    } else if (type == CORBEL_TYPE_BYTES) {
        assert_bytes(corbel_get_bytes(a), corbel_get_bytes(b));
    } else if (type == CORBEL_TYPE_TEXT) {
        assert_bytes(corbel_get_text(a), corbel_get_text(b));
    } else if (type == CORBEL_TYPE_TAG) {
        assert_int_equal(corbel_get_tag(a), corbel_get_tag(b));
        assert_same_value(corbel_untag(a, corbel_get_tag(a)), corbel_untag(b, corbel_get_tag(b)));
    } else if (type == CORBEL_TYPE_SIMPLE) {
        assert_int_equal(corbel_get_simple(a), corbel_get_simple(b));
    } else if (type == CORBEL_TYPE_FLOAT) {
        assert_int_equal(corbel_get_float_bits(a), corbel_get_float_bits(b));
    } else {
        assert_int_equal(corbel_get_size(a), corbel_get_size(b));
        for (size_t i = 0; type == CORBEL_TYPE_ARRAY && i < corbel_get_size(b); i++) {
            assert_same_value(corbel_at(a, i), corbel_at(b, i));
        }
        for (corbel_iter it = corbel_iterate(b);
             type == CORBEL_TYPE_MAP && corbel_next_pair(&it, &key, &value);) {
            assert_same_value(corbel_type_of(key) == CORBEL_TYPE_TEXT
                                  ? corbel_find_text(a, text_of(corbel_get_text(key)))
                                  : corbel_find(a, corbel_get_int(key)),
                              value);
        }
    }
    assert_ok(a.reader->status);
    assert_ok(b.reader->status);
}

static void assert_decodes(size_t i, const char *digits, corbel_profile profile)
{
    corbel_reader reader;
    corbel_item item = profile
                           ? corbel_read_checked(&reader, hex(digits), profile, scratch_room(64))
                           : corbel_read(&reader, hex(digits), scratch_room(64));
    if (items[i].edn[0]) {
        assert_same_value(item, read_item(edn(items[i].edn[0])));
    } else {
        assert_int_equal(corbel_get_float_bits(item), UINT64_C(0x7ff7fc0000000000));
    }
}

TEST(encoding_gives_a_listed_serialization)
{
    assert_int_equal(COUNT(items), 25);
    for (size_t i = 0; i < COUNT(items); i++) {
        for (const char *const *text = items[i].edn; *text; text++) {
            assert_true(is_among(encoded(*text, CORBEL_GENERAL), items[i].general));
            assert_true(is_among(encoded(*text, 0), items[i].preferred_plus));
            assert_hex(encoded(*text, CORBEL_DETERMINISTIC), items[i].deterministic);
        }
    }
}

TEST(decoding_gives_the_listed_value)
{
    for (size_t i = 0; i < COUNT(items); i++) {
        for (const char *const *digits = items[i].general; *digits; digits++) {
            assert_decodes(i, *digits, CORBEL_GENERAL);
        }
        for (const char *const *digits = items[i].preferred_plus; *digits; digits++) {
            assert_decodes(i, *digits, CORBEL_PREFERRED_PLUS);
            assert_decodes(i, items[i].deterministic, CORBEL_DETERMINISTIC);
        }
    }
}

static void assert_presented(corbel_bytes cbor, corbel_profile profile, bool expected)
{
    corbel_reader reader;
    assert_int_equal(corbel_exists(corbel_read_checked(&reader, cbor, profile, CORBEL_NO_SCRATCH)),
                     expected);
    assert_true(expected ||
                (reader.status >= CORBEL_ERR_LONG_HEAD && reader.status <= CORBEL_ERR_KEY_ORDER));
}

TEST(a_checking_decoder_refuses_every_other_serialization)
{
    for (size_t i = 0; i < COUNT(items); i++) {
        for (const char *const *digits = items[i].general; *digits; digits++) {
            const char *const deterministic[] = {items[i].deterministic, NULL};
            assert_presented(hex(*digits), CORBEL_PREFERRED_PLUS,
                             is_among(hex(*digits), items[i].preferred_plus));
            assert_presented(hex(*digits), CORBEL_DETERMINISTIC,
                             is_among(hex(*digits), deterministic));
        }
    }
}

TEST(a_decoder_that_does_not_check_takes_every_serialization)
{
    for (size_t i = 0; i < COUNT(items); i++) {
        for (const char *const *digits = items[i].general; *digits; digits++) {
            assert_decodes(i, *digits, 0);
        }
    }
}

TEST(every_serialization_normalizes_to_the_deterministic_one)
{
    for (size_t i = 0; i < COUNT(items); i++) {
        for (const char *const *digits = items[i].general; *digits; digits++) {
            corbel_buffer out = room(64);
            corbel_status status =
                corbel_normalize(hex(*digits), CORBEL_DETERMINISTIC, CORBEL_NO_SCRATCH, &out, NULL);
            assert_status(status, items[i].deterministic ? CORBEL_OK : CORBEL_ERR_NAN);
            assert_hex(written(out), items[i].deterministic ? items[i].deterministic : "");
        }
    }
}

TEST(cde_rows_encode_check_and_print_as_listed)
{
    assert_int_equal(COUNT(cde_rows), 66);
    for (size_t i = 0; i < COUNT(cde_rows); i++) {
        assert_hex(encoded(cde_rows[i].edn, CORBEL_CDE), cde_rows[i].cbor);
        assert_ok(corbel_check(hex(cde_rows[i].cbor), CORBEL_CDE, CORBEL_NO_SCRATCH, NULL));
        assert_edn(hex(cde_rows[i].cbor), cde_rows[i].edn);
    }
}

TEST(cde_failing_rows_fail_by_their_rule)
{
    static const struct {
        const char *cbor;
        corbel_status status;
    } rows[] = {{"a2616200616101", CORBEL_ERR_KEY_ORDER},
                {"98020405", CORBEL_ERR_LONG_HEAD},
                {"1900ff", CORBEL_ERR_LONG_HEAD},
                {"c34a00010000000000000000", CORBEL_ERR_LONG_BIGNUM},
                {"fa41280000", CORBEL_ERR_LONG_FLOAT},
                {"fa7fc00000", CORBEL_ERR_LONG_FLOAT},
                {"c243010000", CORBEL_ERR_LONG_BIGNUM},
                {"5f4101420203ff", CORBEL_ERR_INDEFINITE},
                {"f818", CORBEL_ERR_SIMPLE},
                {"fc", CORBEL_ERR_RESERVED}};
    for (size_t i = 0; i < COUNT(rows); i++) {
        assert_status(corbel_check(hex(rows[i].cbor), CORBEL_CDE, CORBEL_NO_SCRATCH, NULL),
                      rows[i].status);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(encoding_gives_a_listed_serialization),
        cmocka_unit_test(decoding_gives_the_listed_value),
        cmocka_unit_test(a_checking_decoder_refuses_every_other_serialization),
        cmocka_unit_test(a_decoder_that_does_not_check_takes_every_serialization),
        cmocka_unit_test(every_serialization_normalizes_to_the_deterministic_one),
        cmocka_unit_test(cde_rows_encode_check_and_print_as_listed),
        cmocka_unit_test(cde_failing_rows_fail_by_their_rule),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
