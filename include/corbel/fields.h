/* Reading a map into a struct, and writing it back, by one constant table.
 *
 *     typedef struct { corbel_bytes name; uint32_t uptime; bool secure; } report;
 *
 *     static const corbel_field report_rows[] = {
 *         CORBEL_FIELD_TEXT("name", report, name, CORBEL_REQUIRED),
 *         CORBEL_FIELD_INT(261, report, uptime, CORBEL_REQUIRED),
 *         CORBEL_FIELD_BOOL(262, report, secure, CORBEL_OPTIONAL),
 *     };
 *     static const corbel_fields report_fields = CORBEL_FIELDS(report, report_rows);
 *
 * A member of the wrong C type for its row does not compile. Rows may come in any order. */
#ifndef CORBEL_FIELDS_H
#define CORBEL_FIELDS_H

#include "reader.h"
#include "writer.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The most rows that one table has. */
#define CORBEL_MAX_FIELDS 32

/* One row of a table, made by a CORBEL_FIELD_ macro. The fields are private. */
typedef struct {
    int32_t label;
    uint16_t offset, presence, size, count_offset, capacity;
    uint8_t kind;
    const char *name;
    const struct corbel_field_codec *codec;
    const struct corbel_fields *fields;
} corbel_field;

/* A table, made by CORBEL_FIELDS. The fields are private. */
typedef struct corbel_fields {
    const corbel_field *rows;
    size_t count, record_size;
} corbel_fields;

/* The table of an array of rows, which are all for that struct type. */
#define CORBEL_FIELDS(type, rows)                                                                  \
    {                                                                                              \
        rows, CORBEL_IF_(CORBEL_COUNT_(rows) <= CORBEL_MAX_FIELDS, CORBEL_COUNT_(rows)),           \
            CORBEL_IF_(sizeof(type) < UINT16_MAX - 2, sizeof(type))                                \
    }

/* The map has to have the label, and it is always written. */
#define CORBEL_REQUIRED 0
/* If the map lacks the label, the member is zero. A member that is zero is not written: false, 0,
 * a string whose ptr is NULL, or an array with no elements. */
#define CORBEL_OPTIONAL 1
/* Optional, where zero is a value like any other: this bool member says whether it is there. */
#define CORBEL_FLAG(type, member)                                                                  \
    CORBEL_IF_(CORBEL_IS_(BOOL, CORBEL_MEMBER_(type, member)), 2 + offsetof(type, member))

/* In every row, the label is an int32_t or a string literal, and the presence is one of the three
 * above. */

/* Any integer or enum member. A number that it cannot hold is CORBEL_ERR_RANGE. */
#define CORBEL_FIELD_INT(label, type, member, presence)                                            \
    CORBEL_ONE_(label, type, member, presence, INT)
/* A bool member. */
#define CORBEL_FIELD_BOOL(label, type, member, presence)                                           \
    CORBEL_ONE_(label, type, member, presence, BOOL)
/* A corbel_bytes member, read as corbel_get_bytes does: it points into the input. */
#define CORBEL_FIELD_BYTES(label, type, member, presence)                                          \
    CORBEL_ONE_(label, type, member, presence, BYTES)
/* The same for text, which reading checks to be UTF-8. */
#define CORBEL_FIELD_TEXT(label, type, member, presence)                                           \
    CORBEL_ONE_(label, type, member, presence, TEXT)
/* A double member, read as corbel_get_number does: from a float or an integer. */
#define CORBEL_FIELD_DOUBLE(label, type, member, presence)                                         \
    CORBEL_ONE_(label, type, member, presence, DOUBLE)
/* A corbel_bytes member that holds one encoded item of any type. To be written, it has to pass the
 * check of the writer's profile without scratch. */
#define CORBEL_FIELD_ENCODED(label, type, member, presence)                                        \
    CORBEL_ONE_(label, type, member, presence, ENCODED)
/* A corbel_item member, for the caller to read further. It cannot be written. */
#define CORBEL_FIELD_ITEM(label, type, member, presence)                                           \
    CORBEL_ONE_(label, type, member, presence, ITEM)

/* A struct member that is a map, with a table of its own. */
#define CORBEL_FIELD_MAP(label, type, member, presence, its_fields)                                \
    CORBEL_ROW_(label, type, member, presence, sizeof CORBEL_MEMBER_(type, member), 0, 0, 0,       \
                &corbel_field_map, &(its_fields))
/* A struct member that is an array of different things. The rows of its table have the labels 0, 1,
 * 2 and so on, in that order. Only the last elements may be absent. */
#define CORBEL_FIELD_TUPLE(label, type, member, presence, its_fields)                              \
    CORBEL_ROW_(label, type, member, presence, sizeof CORBEL_MEMBER_(type, member), 0, 0, 0,       \
                &corbel_field_tuple, &(its_fields))

/* A C array, and the size_t member that counts its elements. `kind` is one of the words INT, BOOL,
 * BYTES, TEXT and DOUBLE. More elements than it holds are CORBEL_ERR_BUFFER. */
#define CORBEL_FIELD_ARRAY(label, type, member, count, presence, kind)                             \
    CORBEL_MANY_(label, type, member, count, presence,                                             \
                 CORBEL_KIND_##kind##_(CORBEL_MEMBER_(type, member)[0]),                           \
                 CORBEL_ARRAY_OF_##kind##_, NULL)
/* The same for an array of structs, each of which is a map. */
#define CORBEL_FIELD_MAPS(label, type, member, count, presence, its_fields)                        \
    CORBEL_MANY_(label, type, member, count, presence, 0, &corbel_field_maps, &(its_fields))

/* Reads a map into the struct at `record`, of `size` bytes, in one pass, and returns the reader's
 * status. Labels that are not in the table are ignored. The struct is zeroed first, and again after
 * a failure. Its strings point into the input or the reader's scratch.
 *
 * Fails with CORBEL_ERR_NOT_FOUND if a required label is absent, CORBEL_ERR_DUPLICATE_KEY if one of
 * the table's occurs twice, and as the getters do for a wrong type or range. The reader's error
 * names the label: an integer in its value, a text in its subject. A size other than that of the
 * table's struct is CORBEL_ERR_ARGUMENT. */
corbel_status corbel_get_fields(corbel_item map, const corbel_fields *fields, void *record,
                                size_t size);

/* Writes the struct to out as a map in deterministic serialization. It uses no writer, and so takes
 * the least flash and stack. Text is assumed to be UTF-8. Fails with CORBEL_ERR_BUFFER if out is
 * too small, and CORBEL_ERR_ARGUMENT if size is not that of the table's struct. */
corbel_status corbel_encode_fields(const corbel_fields *fields, const void *record, size_t size,
                                   corbel_buffer *out);

/* Writes the struct as a map, in the writer's profile. A failure stays in the writer. */
void corbel_put_fields(corbel_writer *w, const corbel_fields *fields, const void *record,
                       size_t size);
/* Writes only the struct's keys and values, into a map that the caller has opened and may add to. A
 * failure stays in the writer. */
void corbel_put_entries(corbel_writer *w, const corbel_fields *fields, const void *record,
                        size_t size);

/* The rest is private: it is what the macros expand to. A row that needs more than plain
 * getters points to the code for it, so that only a program with such a row links that code. */
extern const struct corbel_field_codec corbel_field_double;
extern const struct corbel_field_codec corbel_field_encoded;
extern const struct corbel_field_codec corbel_field_map;
extern const struct corbel_field_codec corbel_field_tuple;
extern const struct corbel_field_codec corbel_field_array;
extern const struct corbel_field_codec corbel_field_doubles;
extern const struct corbel_field_codec corbel_field_maps;

enum {
    CORBEL_SIGNED_ = 1,
    CORBEL_UNSIGNED_,
    CORBEL_BOOL_,
    CORBEL_BYTES_,
    CORBEL_TEXT_,
    CORBEL_DOUBLE_,
    CORBEL_ITEM_
};

// clang-format off
#define CORBEL_MEMBER_(type, member) (((type *)0)->member)
#define CORBEL_COUNT_(array) (sizeof(array) / sizeof((array)[0]))
/* The value, or an error from the compiler. */
#define CORBEL_IF_(condition, value) ((value) + (sizeof(char[(condition) ? 1 : -1]) - 1))
#define CORBEL_IS_(kind, member) (CORBEL_KIND_OF_(member) == CORBEL_##kind##_)

#define CORBEL_KIND_INT_(m)     CORBEL_IF_(CORBEL_KIND_OF_(m) <= CORBEL_UNSIGNED_, CORBEL_KIND_OF_(m))
#define CORBEL_KIND_BOOL_(m)    CORBEL_IF_(CORBEL_IS_(BOOL, m) && sizeof(m) == sizeof(bool), CORBEL_BOOL_)
#define CORBEL_KIND_BYTES_(m)   CORBEL_IF_(CORBEL_IS_(BYTES, m), CORBEL_BYTES_)
#define CORBEL_KIND_TEXT_(m)    CORBEL_IF_(CORBEL_IS_(BYTES, m), CORBEL_TEXT_)
#define CORBEL_KIND_DOUBLE_(m)  CORBEL_IF_(CORBEL_IS_(DOUBLE, m) && sizeof(m) == sizeof(double), CORBEL_DOUBLE_)
#define CORBEL_KIND_ENCODED_(m) CORBEL_KIND_BYTES_(m)
#define CORBEL_KIND_ITEM_(m)    CORBEL_IF_(CORBEL_IS_(ITEM, m), CORBEL_ITEM_)

#define CORBEL_CODEC_OF_INT_     NULL
#define CORBEL_CODEC_OF_BOOL_    NULL
#define CORBEL_CODEC_OF_BYTES_   NULL
#define CORBEL_CODEC_OF_TEXT_    NULL
#define CORBEL_CODEC_OF_ITEM_    NULL
#define CORBEL_CODEC_OF_DOUBLE_  (&corbel_field_double)
#define CORBEL_CODEC_OF_ENCODED_ (&corbel_field_encoded)
#define CORBEL_ARRAY_OF_INT_     (&corbel_field_array)
#define CORBEL_ARRAY_OF_BOOL_    (&corbel_field_array)
#define CORBEL_ARRAY_OF_BYTES_   (&corbel_field_array)
#define CORBEL_ARRAY_OF_TEXT_    (&corbel_field_array)
#define CORBEL_ARRAY_OF_DOUBLE_  (&corbel_field_doubles)

#define CORBEL_ROW_(label, type, member, presence, size, count_offset, capacity, kind, codec, fields) \
    {CORBEL_NUMBER_OF_(label), (uint16_t)offsetof(type, member), (uint16_t)(presence),             \
     (uint16_t)(size), (uint16_t)(count_offset), (uint16_t)(capacity), (uint8_t)(kind),            \
     CORBEL_NAME_OF_(label), codec, fields}
#define CORBEL_ONE_(label, type, member, presence, kind)                                           \
    CORBEL_ROW_(label, type, member, presence, sizeof CORBEL_MEMBER_(type, member), 0, 0,          \
                CORBEL_KIND_##kind##_(CORBEL_MEMBER_(type, member)), CORBEL_CODEC_OF_##kind##_, NULL)
#define CORBEL_MANY_(label, type, member, count, presence, kind, codec, fields)                    \
    CORBEL_ROW_(label, type, member, presence, sizeof CORBEL_MEMBER_(type, member)[0],             \
                CORBEL_IF_(CORBEL_IS_(UNSIGNED, CORBEL_MEMBER_(type, count)) &&                    \
                               sizeof CORBEL_MEMBER_(type, count) == sizeof(size_t),               \
                           offsetof(type, count)),                                                 \
                CORBEL_IF_(CORBEL_IS_ARRAY_(CORBEL_MEMBER_(type, member)),                         \
                           CORBEL_COUNT_(CORBEL_MEMBER_(type, member))),                           \
                kind, codec, fields)

#ifndef __cplusplus
#define CORBEL_KIND_OF_(m) _Generic((m),                                                           \
    signed char: CORBEL_SIGNED_, short: CORBEL_SIGNED_, int: CORBEL_SIGNED_, long: CORBEL_SIGNED_, \
    long long: CORBEL_SIGNED_, unsigned char: CORBEL_UNSIGNED_, unsigned short: CORBEL_UNSIGNED_,  \
    unsigned: CORBEL_UNSIGNED_, unsigned long: CORBEL_UNSIGNED_,                                   \
    unsigned long long: CORBEL_UNSIGNED_, bool: CORBEL_BOOL_, corbel_bytes: CORBEL_BYTES_,         \
    double: CORBEL_DOUBLE_, corbel_item: CORBEL_ITEM_)
#define CORBEL_NUMBER_OF_(label) _Generic((label), char *: 0, const char *: 0, default: (label))
#define CORBEL_NAME_OF_(label) _Generic((label), char *: (label), const char *: (label), default: NULL)
#ifdef __GNUC__
#define CORBEL_IS_ARRAY_(m) (!__builtin_types_compatible_p(__typeof__(m), __typeof__(&(m)[0])))
#else
#define CORBEL_IS_ARRAY_(m) 1
#endif
#else
}
extern "C++" {
template <class T, bool = __is_enum(T)> struct corbel_number_ { typedef T type; };
template <class T> struct corbel_number_<T, true> { typedef __underlying_type(T) type; };
template <class T, class N = typename corbel_number_<T>::type> constexpr int corbel_kind_of_(T *)
{
    return N(N(-1) | 0) < N(1) ? CORBEL_SIGNED_ : CORBEL_UNSIGNED_; /* only integers have | */
}
constexpr int corbel_kind_of_(bool *) { return CORBEL_BOOL_; }
constexpr int corbel_kind_of_(corbel_bytes *) { return CORBEL_BYTES_; }
constexpr int corbel_kind_of_(double *) { return CORBEL_DOUBLE_; }
constexpr int corbel_kind_of_(corbel_item *) { return CORBEL_ITEM_; }
constexpr int32_t corbel_number_of_(const char *) { return 0; }
constexpr const char *corbel_name_of_(const char *name) { return name; }
template <class T> constexpr int32_t corbel_number_of_(T label) { return label; }
template <class T> constexpr const char *corbel_name_of_(T) { return nullptr; }
template <class T> constexpr bool corbel_is_array_(T **) { return false; }
template <class T, size_t N> constexpr bool corbel_is_array_(T (*)[N]) { return true; }
}
#define CORBEL_KIND_OF_(m) corbel_kind_of_(decltype(&(m))())
#define CORBEL_NUMBER_OF_(label) corbel_number_of_(label)
#define CORBEL_NAME_OF_(label) corbel_name_of_(label)
#define CORBEL_IS_ARRAY_(m) corbel_is_array_(decltype(&(m))())
#endif
// clang-format on

#endif
