/* A table of fields compiles as C and as C++, and not with any of these mistakes. */
#include <corbel/fields.h>

typedef enum { OFF, ON } power;

typedef struct {
    corbel_bytes name;
    power state;
    long offset;
    float rough;
    double levels[4];
    double *elsewhere;
    size_t count;
    bool has_offset;
} sample;

static const corbel_field rows[] = {
    CORBEL_FIELD_TEXT("name", sample, name, CORBEL_REQUIRED),
    CORBEL_FIELD_INT(0, sample, state, CORBEL_OPTIONAL),
    CORBEL_FIELD_INT(-1, sample, offset, CORBEL_FLAG(sample, has_offset)),
    CORBEL_FIELD_ARRAY(2, sample, levels, count, CORBEL_OPTIONAL, DOUBLE),
#if MISTAKE == 1
    CORBEL_FIELD_INT(3, sample, name, CORBEL_REQUIRED),
#elif MISTAKE == 2
    CORBEL_FIELD_DOUBLE(3, sample, rough, CORBEL_REQUIRED),
#elif MISTAKE == 3
    CORBEL_FIELD_ARRAY(3, sample, elsewhere, count, CORBEL_REQUIRED, DOUBLE),
#elif MISTAKE == 4
    CORBEL_FIELD_INT(3, sample, offset, CORBEL_FLAG(sample, count)),
#endif
};
extern const corbel_fields sample_fields;
const corbel_fields sample_fields = CORBEL_FIELDS(sample, rows);
