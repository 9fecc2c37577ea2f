/* Writing the two header buckets of a body or of a signer. */
#ifndef CORBEL_COSE_HEADER_WRITE_H
#define CORBEL_COSE_HEADER_WRITE_H

#include "corbel/message.h"

/* The headers to write: those in options, and alg unless it is CORBEL_ALG_NONE. */
typedef struct corbel_header_plan {
    const corbel_sign_options *options;
    corbel_alg alg;
    corbel_bytes protected_bytes; /* set by writing them: where they went, if they fitted */
} header_plan;

/* Appends both buckets. A buffer that is too small, as ever, counts. */
corbel_status corbel__append_headers(corbel_buffer *out, header_plan *plan);

#endif
