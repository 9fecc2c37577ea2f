/* Headers as the caller reads them, and the lists of labels that it understands. */
#ifndef CORBEL_COSE_HEADER_READ_H
#define CORBEL_COSE_HEADER_READ_H

#include "corbel/header.h"

/* corbel_read_headers, in a reader that has been started. */
corbel_headers corbel__open_headers(corbel_reader *reader, corbel_bytes headers);
/* The map in the byte string of a protected bucket. */
corbel_item corbel__open_protected(corbel_item wrapped);

/* The labels that are in any of several lists, which it borrows. */
corbel_labels corbel__labels_in_any(const corbel_labels *lists, size_t count);

#endif
