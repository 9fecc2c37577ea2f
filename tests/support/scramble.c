#include "scramble.h"

enum { MOST_ENTRIES = 40 };

static uint8_t bytes[1 << 20];
static size_t len;

static void put(const void *data, size_t size)
{
    assert_true(size <= sizeof bytes - len);
    memmove(bytes + len, data, size);
    len += size;
}

static void put_number(unsigned first, uint64_t number, unsigned size)
{
    put(&(uint8_t){(uint8_t)first}, 1);
    while (size-- > 0) {
        put(&(uint8_t){(uint8_t)(number >> 8 * size)}, 1);
    }
}

static void put_head(unsigned major, uint64_t argument, bool shortest)
{
    unsigned width = argument < 24        ? 0
                     : argument < 0x100   ? 1
                     : argument < 0x10000 ? 2
                     : argument >> 32     ? 4
                                          : 3;
    width += shortest || random_below(3) ? 0 : (unsigned)random_below(5 - width);
    put_number(major << 5 | (width ? 23 + width : (unsigned)argument), argument,
               width ? 1U << (width - 1) : 0);
}

static void put_random_string(unsigned major, size_t count)
{
    static const char *const characters[] = {
        "a", "b", "\"", "\n", "\xc3\xbc", "\xe6\xb0\xb4", "\xf0\x90\x85\x91"};
    char content[4 * 40 + 1];
    size_t size = 0;
    while (count-- > 0) {
        for (const char *c = characters[random_below(COUNT(characters))]; *c; c++) {
            content[size++] = *c;
        }
    }
    put_head(major, size, true);
    put(content, size);
}

static void put_random(unsigned depth);

/* Keys ascend because their types do, and integers by their values. */
static void put_random_map(unsigned depth)
{
    size_t integers = (size_t)random_below(random_below(8) ? 3 : MOST_ENTRIES - 3);
    size_t others = (size_t)random_below(4);
    put_head(5, integers + others, true);
    for (uint64_t i = 0, key = 0; i < integers + others; i++, key += 1 + random_below(40)) {
        if (i < integers) {
            put_head(0, key, true);
        } else if (i == integers) {
            put_head(1, random_below(300), true);
        } else if (i == integers + 1) {
            put_random_string(3, (size_t)random_below(4));
        } else {
            put_head(4, 1, true);
            put_random(depth / 2);
        }
        put_random(integers > 3 ? 0 : depth);
    }
}

static void put_random(unsigned depth)
{
    uint64_t number = random_below(0) >> random_below(64);
    unsigned kind = (unsigned)random_below(depth > 0 ? 13 : 9);
    if (kind < 2) {
        put_head(kind, number, true);
    } else if (kind < 4) {
        put_random_string(kind, (size_t)random_below(random_below(4) ? 4 : 40));
    } else if (kind == 4) {
        put_head(7, number % 2 ? number % 24 : 32 + number % 224, true);
    } else if (kind < 8) { /* with its last bit set, no wider float has a narrower form */
        put_number(0xf9 + kind - 5, random_below(0) | (kind > 5), 2U << (kind - 5));
    } else if (kind == 8) {
        put_number(0xc2 + number % 2, 0x4901, 2);
        put_number(0, random_below(0), 7);
    } else if (kind == 9) {
        put_head(6, 6 + number / 2, true);
        put_random(depth - 1);
    } else if (kind == 10) {
        size_t count = (size_t)random_below(random_below(8) ? 4 : 30);
        put_head(4, count, true);
        while (count-- > 0) {
            put_random(count > 3 ? 0 : depth - 1);
        }
    } else {
        put_random_map(depth - 1);
    }
}

corbel_bytes random_item(void)
{
    len = 0;
    put_random(4);
    return copy_of(corbel_bytes_of(bytes, len));
}

static void scramble_string(unsigned major, corbel_bytes content)
{
    bool chunked = random_below(3) == 0;
    if (chunked) {
        put_number(major << 5 | 31, 0, 0);
    }
    for (size_t at = 0, size; !chunked || at < content.len || random_below(4) == 0; at += size) {
        size = chunked ? (size_t)random_below(content.len - at + 1) : content.len;
        while (major == 3 && at + size < content.len && (content.ptr[at + size] & 0xc0) == 0x80) {
            size++;
        }
        put_head(major, size, false);
        put(content.ptr + at, size);
        if (!chunked) {
            return;
        }
    }
    put("\xff", 1);
}

static void scramble_bignum(unsigned tag, corbel_bytes digits)
{
    uint8_t padded[20] = {0};
    size_t zeros = (size_t)random_below(3);
    memcpy(padded + zeros, digits.ptr, digits.len);
    put_head(6, tag, false);
    scramble_string(2, corbel_bytes_of(padded, zeros + digits.len));
}

static void scramble_item(corbel_item item, bool numbers);

static void scramble_container(corbel_item item, bool numbers)
{
    corbel_type type = corbel_type_of(item);
    corbel_item children[2 * MOST_ENTRIES];
    size_t count = 0;
    for (corbel_iter it = corbel_iterate(item); corbel_next(&it, &children[count]);) {
        assert_true(++count < COUNT(children));
    }
    bool indefinite = random_below(3) == 0;
    indefinite ? put_number((unsigned)type << 5 | 31, 0, 0)
               : put_head(type, corbel_get_size(item), false);
    for (size_t i = 0; i < count; i++) {
        if (type == CORBEL_TYPE_MAP && i % 2 == 0) {
            corbel_item *other = &children[i + 2 * random_below((count - i) / 2)];
            corbel_item pair[] = {other[0], other[1]};
            memmove(other, &children[i], sizeof pair);
            memcpy(&children[i], pair, sizeof pair);
        }
        scramble_item(children[i], numbers);
    }
    put("\xff", indefinite);
}

static void scramble_item(corbel_item item, bool numbers)
{
    corbel_type type = corbel_type_of(item);
    if (type <= CORBEL_TYPE_NINT) {
        uint64_t argument =
            type == CORBEL_TYPE_UINT ? corbel_get_uint(item) : corbel_get_nint(item);
        numbers &&random_below(5) == 0
            ? scramble_bignum(2 + type, hex(format("%016llx", (unsigned long long)argument)))
            : put_head(type, argument, false);
    } else if (type <= CORBEL_TYPE_TEXT) {
        scramble_string(type,
                        type == CORBEL_TYPE_TEXT ? corbel_get_text(item) : corbel_get_bytes(item));
    } else if (type <= CORBEL_TYPE_MAP) {
        scramble_container(item, numbers);
    } else if (type == CORBEL_TYPE_TAG && corbel_get_tag(item) / 2 == 1) {
        scramble_bignum((unsigned)corbel_get_tag(item),
                        corbel_get_bytes(corbel_untag(item, corbel_get_tag(item))));
    } else if (type == CORBEL_TYPE_TAG) {
        put_head(type, corbel_get_tag(item), false);
        scramble_item(corbel_untag(item, corbel_get_tag(item)),
                      numbers && corbel_get_tag(item) != 1);
    } else if (type == CORBEL_TYPE_FLOAT && numbers && random_below(2)) {
        put_number(0xfb, corbel_get_float_bits(item), 8);
    } else {
        put(corbel_get_encoded(item).ptr, corbel_get_encoded(item).len);
    }
}

corbel_bytes scramble(corbel_bytes cbor, bool numbers)
{
    len = 0;
    scramble_item(read_item(cbor), numbers);
    return copy_of(corbel_bytes_of(bytes, len));
}
