/* Cases that a proof found. */
#include "../support/support.h"

typedef struct {
    uint8_t level;
    bool has_level;
} last_flag;

static const corbel_field last_flag_rows[] = {
    CORBEL_FIELD_INT(1, last_flag, level, CORBEL_FLAG(last_flag, has_level)),
};
static const corbel_fields last_flag_fields = CORBEL_FIELDS(last_flag, last_flag_rows);

/* A row keeps its flag's offset plus 2. Adding that to the struct's address before taking 2 off
 * would make a pointer beyond its end, which C leaves undefined. */
TEST(a_flag_may_be_the_last_byte_of_its_struct)
{
    assert_int_equal(offsetof(last_flag, has_level) + 1, sizeof(last_flag));
    last_flag *record = exact_memory(sizeof *record);
    assert_ok(
        corbel_get_fields(read_item(hex("a1 01 00")), &last_flag_fields, record, sizeof *record));
    assert_true(record->has_level);

    corbel_buffer out = room(3);
    assert_ok(corbel_encode_fields(&last_flag_fields, record, sizeof *record, &out));
    assert_hex(written(out), "a1 01 00");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_flag_may_be_the_last_byte_of_its_struct),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
