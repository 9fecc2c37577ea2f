/* inspect's notation, and what it finds out about dates and certificates on its way. */
#ifndef CORBEL_CLI_INSPECTION_NOTATION_H
#define CORBEL_CLI_INSPECTION_NOTATION_H

#include "../../src/inner/text.h"
#include "corbel/x509.h"
#include "meaning.h"

#define UNVERIFIED_WARNING "UNVERIFIED: no signature has been checked"

typedef struct {
    const char *holder; /* the header parameter or the member of a Nitro document that it is in */
    bool is_readable;   /* if not, the rest means nothing */
    corbel_x509_summary summary;
    bool is_expired, is_early;
} found_certificate;

typedef struct {
    bool is_found;
    int64_t seconds;
} found_date;

/* Start it zeroed but for the first three. */
typedef struct {
    int64_t now;
    void (*on_certificate)(void *context, const found_certificate *certificate); /* optional */
    void *context;
    found_date expired, early; /* an exp that has passed, and an nbf that has not */
} findings;

/* The scratch is other than that of the root's reader, which gets any failure. */
void print_annotated(corbel_item root, meaning whole, corbel_scratch scratch, findings *found,
                     printer *out);

#endif
