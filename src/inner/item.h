/* More of the reader. */
#ifndef CORBEL_SRC_INNER_ITEM_H
#define CORBEL_SRC_INNER_ITEM_H

#include "../reader.h"

#endif
