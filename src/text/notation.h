/* The steps of printing diagnostic notation, which the views share with corbel_diag. */
#ifndef CORBEL_SRC_TEXT_NOTATION_H
#define CORBEL_SRC_TEXT_NOTATION_H

#include "../inner/text.h"

/* Prints the encoding indicator of a head that needs one, and returns whether it did. */
bool corbel__print_indicator(printer *out, const corbel_head *head);

/* Prints the head that the walker has just taken. It takes the rest of a bignum or of an empty
 * chunked string too. Returns whether it opened an item, so that no separator comes next. */
bool corbel__print_head(printer *out, corbel_walker *walker, const corbel_head *head);

/* Prints all that a new walker has before it, with each item on one line. */
corbel_status corbel__print_items(printer *out, corbel_walker *walker, bool sequence);

#endif
