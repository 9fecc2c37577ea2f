/* What the fuzz targets share. An input is data followed by two bytes of settings. */
#ifndef CORBEL_TESTS_FUZZ_H
#define CORBEL_TESTS_FUZZ_H

#include "corbel/corbel.h"

#define COUNT(array) (sizeof(array) / sizeof(array)[0])

enum { SETTINGS_SIZE = 2, YEAR_2030 = 1893456000 };

/* Each target defines this. The data lies in exact memory. */
void fuzz(corbel_bytes data);

/* Takes the next choice among that many from the settings. */
unsigned choice(unsigned count);
#define ONE_OF(array) (array)[choice(COUNT(array))]
/* Any set of rules that do not contradict each other. */
corbel_profile chosen_profile(void);

_Noreturn void broken(const char *file, int line, const char *property);
void compare_statuses(const char *file, int line, corbel_status actual, corbel_status expected);

#define REQUIRE(property) ((property) ? (void)0 : broken(__FILE__, __LINE__, #property))
#define REQUIRE_STATUS(actual, expected) compare_statuses(__FILE__, __LINE__, actual, expected)
#define REQUIRE_OK(actual) REQUIRE_STATUS(actual, CORBEL_OK)

/* Memory of exactly that size, so that any overrun is seen. It lasts until the next input. */
void *exact_memory(size_t size);
corbel_buffer room(size_t cap);
corbel_bytes copy_of(corbel_bytes bytes);
/* A file of tests/data. */
corbel_bytes data_file(const char *name);
/* Each is enough for any input, and the same memory every time. The second is for looking at a
 * result that may lie in the first. */
corbel_scratch ample_scratch(void);
corbel_scratch spare_scratch(void);

corbel_bytes written(corbel_buffer buffer);
void append(corbel_buffer *buffer, corbel_bytes bytes);
bool same(corbel_bytes a, corbel_bytes b);
bool is_zeroed(const void *memory, size_t size);

/* A call of the library, with whichever of these it has a use for. */
typedef struct {
    corbel_bytes input;
    const void *context;
    corbel_scratch scratch;
    corbel_buffer out;
    corbel_error error;
} call;

typedef corbel_status (*callee)(call *c);

typedef struct {
    corbel_status status;
    corbel_bytes output;
    corbel_error error;
    unsigned requests; /* how often it asked for more scratch */
} outcome;

/* Makes the call with ample room and scratch. */
outcome amply(callee function, corbel_bytes input, const void *context);
/* The same, and requires that it measures its output exactly, and that it comes to the same result
 * in just that room and with just the scratch that it asks for. */
outcome tightly(callee function, corbel_bytes input, const void *context);

/* For these the context is a corbel_profile. */
corbel_status checking(call *c);
corbel_status normalizing(call *c);
corbel_status encoding(call *c);

/* Whether a text is one JSON value (RFC 8259) in UTF-8, with no spaces and no control codes. */
bool is_json(corbel_bytes text);

#endif
