/* What a message's protected header says that its payload is. */
#ifndef CORBEL_COSE_TOKEN_CONTENT_TYPE_H
#define CORBEL_COSE_TOKEN_CONTENT_TYPE_H

#include "corbel/reader.h"

typedef enum {
    CONTENT_UNSTATED, /* or plain CBOR, which claims are too */
    CONTENT_TOKEN,    /* claims, a token or a COSE message */
    CONTENT_OTHER     /* anything else, or a hash of it */
} payload_content;

/* A parameter of the wrong type is the error of the map's reader. */
payload_content corbel__stated_content(corbel_item protected_map);

#endif
