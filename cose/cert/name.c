/* Comparing and printing distinguished names. */
#include "name.h"

#include "../../src/inner/text.h"
#include "../key/der.h"

enum { DER_UTF8_STRING = 0x0c, DER_UNIVERSAL_STRING = 0x1c, DER_BMP_STRING = 0x1e };
enum { REPLACEMENT_CHARACTER = 0xfffd, END_OF_STRING = 0x110000 };

#define ATTRIBUTE_OID(last) BYTES_OF_LITERAL("\x55\x04" last)

static const corbel_bytes common_name_oid = ATTRIBUTE_OID("\x03");

typedef struct {
    corbel_bytes oid;
    unsigned string_tag;
    corbel_bytes string;
} attribute;

/* A name is a sequence of sets of attributes. */
typedef struct {
    corbel_bytes sets, set;
} attribute_list;

static bool next_attribute(attribute_list *list, attribute *out)
{
    corbel_bytes pair;
    if (list->set.len == 0 && !corbel__der_take(&list->sets, DER_SET, &list->set)) {
        return false;
    }
    return corbel__der_take(&list->set, DER_SEQUENCE, &pair) &&
           corbel__der_take(&pair, DER_OID, &out->oid) &&
           corbel__der_take_any(&pair, &out->string_tag, &out->string);
}

static size_t unit_size(unsigned string_tag)
{
    if (string_tag == DER_UNIVERSAL_STRING) {
        return 4;
    }
    return string_tag == DER_BMP_STRING ? 2 : 1;
}

/* Takes a character off a string that is not empty. What is no character becomes U+FFFD. */
static uint32_t take_character(attribute *a)
{
    uint32_t c = 0;
    size_t size = unit_size(a->string_tag);
    if (a->string_tag == DER_UTF8_STRING) {
        size = corbel__utf8_decode(a->string.ptr, a->string.len, &c);
    } else if (size > a->string.len) {
        size = 0;
    } else {
        for (size_t i = 0; i < size; i++) {
            c = c << 8 | a->string.ptr[i];
        }
    }
    a->string = bytes_from(a->string, size > 0 ? size : 1);
    return size > 0 && is_character(c) ? c : REPLACEMENT_CHARACTER;
}

static void skip_blanks(attribute *a)
{
    attribute ahead = *a;
    while (ahead.string.len > 0 && is_space((int)take_character(&ahead))) {
        *a = ahead;
    }
}

/* Takes a character as names are compared: ASCII in lower case, a run of blanks as one space, and
 * none at the end. Blanks at the start have to be skipped first. */
static uint32_t take_folded(attribute *a)
{
    if (a->string.len == 0) {
        return END_OF_STRING;
    }
    uint32_t c = take_character(a);
    if (is_space((int)c)) {
        skip_blanks(a);
        return a->string.len > 0 ? ' ' : END_OF_STRING;
    }
    return c < 0x80 ? (uint32_t)lower_case((int)c) : c;
}

static uint64_t attribute_checksum(attribute a)
{
    uint64_t sum = checksum_of(a.oid);
    skip_blanks(&a);
    for (uint32_t c = take_folded(&a); c != END_OF_STRING; c = take_folded(&a)) {
        sum = checksum_add(sum, c);
    }
    return sum;
}

/* The order of the sets matters. That of the attributes in one set does not, so those are added. */
uint64_t corbel__name_checksum(corbel_bytes name)
{
    uint64_t sum = CHECKSUM_START;
    attribute_list list = {.sets = name};
    attribute a;
    while (next_attribute(&list, &a)) {
        sum += attribute_checksum(a);
        if (list.set.len == 0) {
            sum = checksum_add(sum, DER_SET);
        }
    }
    return sum;
}

static bool attributes_match(attribute a, attribute b)
{
    skip_blanks(&a);
    skip_blanks(&b);
    uint32_t c;
    do {
        c = take_folded(&a);
        if (c != take_folded(&b) || c == REPLACEMENT_CHARACTER) {
            return false;
        }
    } while (c != END_OF_STRING);
    return bytes_equal(a.oid, b.oid);
}

bool corbel__names_match(corbel_bytes a, corbel_bytes b)
{
    if (bytes_equal(a, b)) {
        return true;
    }
    attribute_list in_a = {.sets = a};
    attribute_list in_b = {.sets = b};
    while (in_a.set.len > 0 || in_a.sets.len > 0) {
        attribute of_a;
        attribute of_b;
        if (!next_attribute(&in_a, &of_a) || !next_attribute(&in_b, &of_b) ||
            !attributes_match(of_a, of_b) || (in_a.set.len == 0) != (in_b.set.len == 0)) {
            return false;
        }
    }
    return in_b.sets.len == 0;
}

static bool spells(attribute a, corbel_bytes text)
{
    attribute wanted = {.string_tag = DER_UTF8_STRING, .string = text};
    while (a.string.len > 0 && wanted.string.len > 0) {
        uint32_t c = take_character(&a);
        if (c != take_character(&wanted) || c == REPLACEMENT_CHARACTER) {
            return false;
        }
    }
    return a.string.len == 0 && wanted.string.len == 0;
}

bool corbel__name_has_common_name(corbel_bytes name, corbel_bytes text)
{
    bool found = false;
    attribute_list list = {.sets = name};
    attribute a;
    while (next_attribute(&list, &a)) {
        if (bytes_equal(a.oid, common_name_oid)) {
            if (!spells(a, text)) {
                return false;
            }
            found = true;
        }
    }
    return found;
}

static void print_attribute_type(printer *out, corbel_bytes oid)
{
    static const struct {
        corbel_bytes oid;
        const char *name;
    } types[] = {{ATTRIBUTE_OID("\x03"), "CN"}, {ATTRIBUTE_OID("\x05"), "serialNumber"},
                 {ATTRIBUTE_OID("\x06"), "C"},  {ATTRIBUTE_OID("\x07"), "L"},
                 {ATTRIBUTE_OID("\x08"), "ST"}, {ATTRIBUTE_OID("\x0a"), "O"},
                 {ATTRIBUTE_OID("\x0b"), "OU"}};
    for (size_t i = 0; i < COUNT_OF(types); i++) {
        if (bytes_equal(oid, types[i].oid)) {
            corbel__print(out, types[i].name);
            return;
        }
    }
    corbel__print_oid(out, oid);
}

/* Returns whether all of it fitted. If not, *whole is the length up to the last piece that did. */
static bool print_attributes(corbel_buffer *buffer, corbel_bytes name, bool only_common_name,
                             size_t *whole)
{
    printer out = print_to(buffer);
    attribute_list list = {.sets = name};
    attribute a;
    *whole = 0;
    while (buffer->len <= buffer->cap && next_attribute(&list, &a)) {
        if (only_common_name && !bytes_equal(a.oid, common_name_oid)) {
            continue;
        }
        corbel__print(&out, buffer->len > 0 ? ", " : "");
        print_attribute_type(&out, a.oid);
        corbel__print(&out, "=");
        while (buffer->len <= buffer->cap && a.string.len > 0) {
            uint8_t bytes[4];
            *whole = buffer->len;
            size_t size = corbel__utf8_encode(bytes, take_character(&a));
            corbel__print_escaped(&out, corbel_bytes_of(bytes, size));
        }
    }
    return buffer->len <= buffer->cap;
}

/* The common name says the most and comes last, so of a long name only that is shown. */
void corbel__name_to_text(corbel_bytes name, char *text, size_t cap)
{
    static const char ellipsis[] = "...";
    corbel_buffer buffer = {(uint8_t *)text, cap - sizeof ellipsis, 0};
    size_t whole;
    bool fits = print_attributes(&buffer, name, false, &whole);
    if (!fits) {
        fits = print_attributes(&buffer, name, true, &whole);
        if (buffer.len == 0) {
            fits = print_attributes(&buffer, name, false, &whole);
        }
    }
    if (fits) {
        text[buffer.len] = '\0';
    } else {
        memcpy(text + whole, ellipsis, sizeof ellipsis);
    }
}
