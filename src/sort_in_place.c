/* A bottom-up merge sort. Entries differ in size, so two runs are merged by rotation: the middle
 * entry of the longer run is brought to its final place, which leaves two smaller merges. */
#include "sort_in_place.h"

#include <limits.h>

/* Two sorted runs, one after the other, by their numbers of entries. */
typedef struct {
    uint8_t *start;
    size_t left, right;
} merge;

static uint8_t *after_entry(uint8_t *at)
{
    return at + (corbel__skip(corbel__skip(at)) - at);
}

static uint8_t *after_entries(uint8_t *at, size_t count)
{
    for (; count > 0; count--) {
        at = after_entry(at);
    }
    return at;
}

enum { BLOCK = 64 };

static void swap(uint8_t *a, uint8_t *b, size_t len)
{
    uint8_t held[BLOCK];
    for (size_t done = 0; done < len; done += BLOCK) {
        size_t size = min_size(len - done, BLOCK);
        memcpy(held, a + done, size);
        memcpy(a + done, b + done, size);
        memcpy(b + done, held, size);
    }
}

/* Exchanges two neighbouring parts. Each swap settles as many bytes as the shorter one has. */
static void rotate(uint8_t *start, uint8_t *middle, const uint8_t *end)
{
    size_t left = (size_t)(middle - start);
    size_t right = (size_t)(end - middle);
    while (left > BLOCK && right > BLOCK) {
        if (left <= right) {
            swap(start, start + left, left);
            start += left;
            right -= left;
        } else {
            swap(start + left - right, start + left, right);
            left -= right;
        }
    }
    uint8_t held[BLOCK];
    if (left <= right) {
        memcpy(held, start, left);
        memmove(start, start + left, right);
        memcpy(start + right, held, left);
    } else {
        memcpy(held, start + left, right);
        memmove(start + right, start, left);
        memcpy(start, held, right);
    }
}

static corbel_bytes key_at(const uint8_t *at)
{
    return corbel_bytes_of(at, (size_t)(corbel__skip(at) - at));
}

/* Moves *at past those of `count` entries whose keys sort before the pivot's, and counts them. */
static size_t pass_lesser(uint8_t **at, size_t count, corbel_bytes pivot, bool length_first)
{
    size_t passed = 0;
    for (; passed < count; passed++) {
        corbel_bytes key = key_at(*at);
        if (key_order(key.ptr, key.len, pivot.ptr, pivot.len, length_first) >= 0) {
            break;
        }
        *at = after_entry(*at);
    }
    return passed;
}

/* Splits a merge into what sorts before the pivot, left in *m, and what sorts after it. */
static merge split(merge *m, bool length_first)
{
    uint8_t *middle = after_entries(m->start, m->left);
    uint8_t *left_cut = m->start;
    uint8_t *right_cut = middle;
    merge high = *m;
    size_t pivot_size = 0;
    if (m->left >= m->right) {
        m->left /= 2;
        left_cut = after_entries(left_cut, m->left);
        m->right = pass_lesser(&right_cut, m->right, key_at(left_cut), length_first);
        pivot_size = (size_t)(after_entry(left_cut) - left_cut);
        high.left--;
    } else {
        m->right /= 2;
        right_cut = after_entries(right_cut, m->right);
        m->left = pass_lesser(&left_cut, m->left, key_at(right_cut), length_first);
        right_cut = after_entry(right_cut);
        high.right--;
    }
    rotate(left_cut, middle, right_cut);
    high.start = left_cut + (right_cut - middle) + pivot_size;
    high.left -= m->left;
    high.right -= m->right;
    return high;
}

/* The larger part of each split waits, so at most log2 n do at once. */
static void merge_runs(merge m, bool length_first)
{
    merge waiting[sizeof(size_t) * CHAR_BIT];
    size_t count = 0;
    for (;;) {
        while (m.left > 0 && m.right > 0) {
            merge high = split(&m, length_first);
            bool high_is_larger = high.left + high.right > m.left + m.right;
            waiting[count++] = high_is_larger ? high : m;
            m = high_is_larger ? m : high;
        }
        if (count == 0) {
            return;
        }
        m = waiting[--count];
    }
}

/* Returns the number of entries. */
static size_t merge_sort(uint8_t *start, const uint8_t *end, bool length_first)
{
    size_t count = 0;
    for (uint8_t *at = start; at < end; at = after_entry(at)) {
        count++;
    }
    for (size_t run = 1; run < count; run *= 2) {
        uint8_t *at = start;
        for (size_t i = 0; i + run < count; i += 2 * run) {
            size_t right = min_size(count - i - run, run);
            merge_runs((merge){at, run, right}, length_first);
            at = after_entries(at, run + right);
        }
    }
    return count;
}

uint8_t *corbel__sort_in_place(uint8_t *start, size_t size, sort_key largest, bool length_first)
{
    uint8_t *end = start + size;
    uint8_t *aside = end - largest.entry_size;
    uint8_t *at = start + (largest.ptr - start);
    rotate(at, at + largest.entry_size, end);
    size_t count = merge_sort(start, aside, length_first);
    at = start;
    pass_lesser(&at, count, corbel_bytes_of(aside, largest.len), length_first);
    rotate(at, aside, end);
    return at;
}
