/* A bottom-up merge sort. Entries differ in size, so two runs are merged by rotation: the middle
 * entry of the longer run is brought to its final place, which leaves two smaller merges. */
#include "sort_in_place.h"

#include <limits.h>

#include "map_keys.h"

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

static void reverse(uint8_t *start, uint8_t *end)
{
    while (end - start > 1) {
        uint8_t byte = *start;
        *start++ = *--end;
        *end = byte;
    }
}

static void rotate(uint8_t *start, uint8_t *middle, uint8_t *end)
{
    if (start != middle && middle != end) {
        reverse(start, middle);
        reverse(middle, end);
        reverse(start, end);
    }
}

/* Moves *at past those of `count` entries whose keys sort before the pivot's, and counts them. */
static size_t pass_lesser(uint8_t **at, size_t count, const uint8_t *pivot, bool length_first)
{
    size_t pivot_len = (size_t)(corbel__skip(pivot) - pivot);
    size_t passed = 0;
    for (; passed < count; passed++) {
        size_t len = (size_t)(corbel__skip(*at) - *at);
        if (key_order(*at, len, pivot, pivot_len, length_first) >= 0) {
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
        m->right = pass_lesser(&right_cut, m->right, left_cut, length_first);
        pivot_size = (size_t)(after_entry(left_cut) - left_cut);
        high.left--;
    } else {
        m->right /= 2;
        right_cut = after_entries(right_cut, m->right);
        m->left = pass_lesser(&left_cut, m->left, right_cut, length_first);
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

void corbel__sort_in_place(uint8_t *start, const uint8_t *end, bool length_first)
{
    size_t count = 0;
    for (uint8_t *at = start; at < end; at = after_entry(at)) {
        count++;
    }
    for (size_t run = 1; run < count; run *= 2) {
        uint8_t *at = start;
        for (size_t i = 0; i + run < count; i += 2 * run) {
            size_t right = count - i - run < run ? count - i - run : run;
            merge_runs((merge){at, run, right}, length_first);
            at = after_entries(at, run + right);
        }
    }
}
