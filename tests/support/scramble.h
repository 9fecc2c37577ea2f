/* Random items, and random serializations of an item, made without the library's writer. */
#ifndef CORBEL_TESTS_SCRAMBLE_H
#define CORBEL_TESTS_SCRAMBLE_H

#include "support.h"

/* A valid item in CDE. */
corbel_bytes random_item(void);

/* The same value with random head widths, indefinite lengths, chunks and map orders; with
 * `numbers`, also with integers as bignums and floats at other widths. The item has to be definite.
 */
corbel_bytes scramble(corbel_bytes cbor, bool numbers);

#endif
