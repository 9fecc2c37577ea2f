/* Bundles of certificates or CRLs: PEM blocks and DER objects, mixed in any order. */
#ifndef CORBEL_COSE_CERT_BUNDLE_H
#define CORBEL_COSE_CERT_BUNDLE_H

#include "corbel/base.h"

typedef enum {
    BUNDLE_OBJECT,      /* a DER object, or a PEM block with the label asked for */
    BUNDLE_OTHER_BLOCK, /* a PEM block with another label */
    BUNDLE_END,
    BUNDLE_GARBLED
} bundle_part;

/* Takes the next part off `rest`. The DER of an object is appended to room, which counts when it is
 * full, and is never longer than the bytes that it came from. */
bundle_part corbel__bundle_next(corbel_bytes *rest, const char *label_end, corbel_buffer *room);

#endif
