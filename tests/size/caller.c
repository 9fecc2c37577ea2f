/* The least that a device can write to sign (-DSIGN), to verify (-DVERIFY), to do both, or to
 * verify a token in full (-DTOKEN). */
#include "corbel/psa.h"
#include "corbel/sign1.h"
#include "corbel/token.h"

int entry(psa_key_id_t id, corbel_bytes *data, corbel_buffer *out);

#ifdef SIGN
static corbel_status sign(const corbel_key *key, const corbel_bytes *payload, corbel_buffer *out)
{
    return corbel_sign1_sign(key, *payload, NULL, out);
}
#else
#define sign(key, payload, out) ((void)(payload), (void)(out), CORBEL_OK)
#endif

#ifdef VERIFY
static corbel_status verify(const corbel_key *key, corbel_bytes *message)
{
    corbel_verified verified;
    corbel_status status = corbel_sign1_verify(key, *message, NULL, &verified);
    *message = verified.payload;
    return status;
}
#elif defined(TOKEN)
static corbel_status verify(const corbel_key *key, corbel_bytes *message)
{
    corbel_token token;
    corbel_status status = corbel_token_verify(key, *message, NULL, &token);
    *message = token.message.payload;
    return status;
}
#else
#define verify(key, message) ((void)(message), CORBEL_OK)
#endif

int entry(psa_key_id_t id, corbel_bytes *data, corbel_buffer *out)
{
    corbel_key key;
    return corbel_key_from_psa(&key, id, CORBEL_ES256) || sign(&key, data, out) ||
           verify(&key, data);
}
