/* A provider and a key that judge nothing: they count their calls, and fail as a test tells them.
 */
#ifndef CORBEL_TESTS_SUPPORT_SCRIPTED_H
#define CORBEL_TESTS_SUPPORT_SCRIPTED_H

#include "keys.h"

/* A call succeeds, but for those from the `first` to the `last`, counted from 1. */
typedef struct {
    size_t count;
    size_t first, last;
    corbel_status failure;
} scripted_call;

#define FAILS_AT(call, status) ((scripted_call){0, call, call, status})
#define ALWAYS_FAILS(status) ((scripted_call){0, 1, SIZE_MAX, status})

extern struct script {
    scripted_call allocate, import, hash;
    scripted_call validate;      /* a path of two certificates or more */
    scripted_call verify_issued; /* a CRL, or an anchor under another */
    scripted_call begin, update, verify;
    size_t parses; /* of certificates that were not at hand as parsed */
    long live_parsed, live_blocks;
} script;

/* Keys and hashes are those of provider(). Every path and every CRL is good. */
const corbel_provider *scripted_provider(void);
/* It passes for a P-256 key, finds every signature good, and has no `digest`. */
extern const corbel_key scripted_key;
/* A COSE_Sign1 that it verifies, around a payload in diagnostic notation. */
corbel_bytes scripted_message(const char *payload);

void reset_script(void);

#endif
