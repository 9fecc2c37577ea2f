/* More of the writer. */
#ifndef CORBEL_SRC_INNER_ENCODE_H
#define CORBEL_SRC_INNER_ENCODE_H

#include "../ieee754.h"
#include "../normalize.h"
#include "../writer.h"

#endif
