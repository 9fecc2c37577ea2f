/* One line of --lines: a token in hex or base64, or {"token": base64, "nonce": base64url, "id":
 * any}. This reads no files and ends no program, but for a lack of memory. */
#ifndef CORBEL_CLI_REQUEST_H
#define CORBEL_CLI_REQUEST_H

#include "memory.h"
#include "report.h"

/* What is absent has a NULL ptr. All is good until the next line is read. */
typedef struct {
    corbel_bytes token, nonce;
    corbel_bytes id; /* as JSON; it is set even if the rest of the request is faulty */
    /* private */
    workspace *cbor, *decoded, *id_text;
} request;

request new_request(void);
corbel_status read_request(corbel_bytes line, request *r, sentence *why);

#endif
