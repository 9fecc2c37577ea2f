/* Choosing the rules above the serialization, and serving their NFC with utf8proc. */
#include "rules.h"

#include "profiles.h"

#ifdef CORBEL_WITH_UTF8PROC

#include <stdlib.h>
#include <utf8proc.h>

#include "memory.h"

#define NFC_OPTIONS (UTF8PROC_STABLE | UTF8PROC_COMPOSE)

enum { COMBINING_CLASSES = 256, SHORT_RUN = 32 };

static size_t class_of(utf8proc_int32_t character)
{
    return (size_t)utf8proc_get_property(character)->combining_class % COMBINING_CLASSES;
}

/* Sorts combining marks by class, keeping the order within each: by insertion if they are few, and
 * else by counting. utf8proc's own sort would take quadratic time. */
static void order_marks(utf8proc_int32_t *marks, size_t count)
{
    if (count <= SHORT_RUN) {
        for (size_t i = 1; i < count; i++) {
            utf8proc_int32_t mark = marks[i];
            size_t place = i;
            for (; place > 0 && class_of(marks[place - 1]) > class_of(mark); place--) {
                marks[place] = marks[place - 1];
            }
            marks[place] = mark;
        }
        return;
    }
    size_t starts[COMBINING_CLASSES + 1] = {0};
    for (size_t i = 0; i < count; i++) {
        starts[class_of(marks[i]) + 1]++;
    }
    for (size_t i = 1; i < COMBINING_CLASSES; i++) {
        starts[i] += starts[i - 1];
    }
    utf8proc_int32_t *sorted = resize(NULL, count * sizeof *sorted);
    for (size_t i = 0; i < count; i++) {
        sorted[starts[class_of(marks[i])]++] = marks[i];
    }
    memcpy(marks, sorted, count * sizeof *sorted);
    free(sorted);
}

/* Returns how many characters the canonical decomposition has, and stores those that fit. */
static size_t decompose(corbel_bytes text, utf8proc_int32_t *characters, size_t room)
{
    size_t count = 0;
    for (size_t at = 0; at < text.len;) {
        utf8proc_int32_t character;
        at +=
            (size_t)utf8proc_iterate(text.ptr + at, (utf8proc_ssize_t)(text.len - at), &character);
        utf8proc_int32_t unused[1];
        count += (size_t)utf8proc_decompose_char(
            character, count < room ? characters + count : unused,
            (utf8proc_ssize_t)(count < room ? room - count : 0), NFC_OPTIONS, NULL);
    }
    return count;
}

/* utf8proc 2.8 takes U+11A7 after a Hangul syllable for a final consonant, and loses it. Nothing
 * composes with that character, so the text is composed in the runs between. */
static corbel_status compose(utf8proc_int32_t *characters, size_t count, corbel_sink nfc)
{
    enum { O_YAE = 0x11a7 };
    corbel_status status = CORBEL_OK;
    for (size_t start = 0, end = 0; end <= count && status == CORBEL_OK; end++) {
        if (end < count && characters[end] != O_YAE) {
            continue;
        }
        utf8proc_int32_t *run = characters + start;
        utf8proc_ssize_t size =
            utf8proc_reencode(run, (utf8proc_ssize_t)(end - start), NFC_OPTIONS);
        status = size < 0 ? CORBEL_ERR_NFC_UNDECIDED
                          : nfc.write(nfc.context, corbel_bytes_of(run, (size_t)size));
        if (status == CORBEL_OK && end < count) {
            status = nfc.write(nfc.context, corbel_string("\xe1\x86\xa7"));
        }
        start = end + 1;
    }
    return status;
}

static corbel_status to_nfc(void *context, corbel_bytes text, corbel_sink nfc)
{
    (void)context;
    size_t count = decompose(text, NULL, 0);
    if (count >= SIZE_MAX / 2 / sizeof(utf8proc_int32_t)) {
        return CORBEL_ERR_TOO_LARGE;
    }
    utf8proc_int32_t *characters = resize(NULL, (count + 1) * sizeof *characters);
    decompose(text, characters, count);
    for (size_t start = 0, end = 0; end <= count; end++) {
        if (end == count || class_of(characters[end]) == 0) {
            order_marks(characters + start, end - start);
            start = end + 1;
        }
    }
    corbel_status status = compose(characters, count, nfc);
    free(characters);
    return status;
}

static const corbel_nfc normalizer = {to_nfc, NULL};

#else

static const corbel_nfc normalizer = {NULL, NULL};

#endif

corbel_value_rules rules_asked_for(const arguments *args, corbel_profile otherwise)
{
    corbel_value_rules rules = {.tag_rules = has(args, OPT_TAG_RULES), .nfc = normalizer};
    rules.dcbor = has(args, OPT_PROFILE) && strcmp(value_of(args, OPT_PROFILE), "dcbor") == 0;
    if (rules.dcbor) {
        rules.profile = CORBEL_DETERMINISTIC | (has(args, OPT_SEQ) ? CORBEL_SEQUENCE : 0);
    } else {
        rules.profile = serialization_of(args, otherwise);
    }
    return rules;
}
