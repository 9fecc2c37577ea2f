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

/* With claims in a header, a message may carry any payload, such as a digest, which is then left
 * unread. Unless the header says what that is, whatever begins as claims or a token may has to be
 * one. */
bool corbel__payload_is_opaque(corbel_bytes payload, payload_content content);

#endif
