/* Writing keys, with a note on what their format cannot keep. */
#include "key_output.h"

#include "io/output.h"
#include "memory.h"
#include "report.h"

corbel_key_format format_of(const arguments *args, unsigned key_type)
{
    int otherwise = key_type == CORBEL_KEY_SYMMETRIC ? CORBEL_FORMAT_COSE : CORBEL_FORMAT_PEM;
    return (corbel_key_format)choice_of(args, OPT_FORMAT, "pem|der|cose|jwk", otherwise);
}

void write_key(const arguments *args, corbel_buffer *key, corbel_key_format format, bool secret)
{
    bool text = format == CORBEL_FORMAT_PEM || format == CORBEL_FORMAT_JWK;
    write_output(args, corbel_written(*key), text ? CONTENT_TEXT : CONTENT_BINARY, secret);
    corbel_wipe(key->ptr, key->cap);
    wipe_stack();
}

/* PEM and DER have no place for an algorithm, but for that of an ML-DSA key. */
void note_lost_alg(const corbel_key_data *data, corbel_key_format format)
{
    corbel_key read_back = {.type = (uint8_t)data->type, .curve = (uint8_t)data->curve};
    if (format <= CORBEL_FORMAT_DER && data->type != CORBEL_KEY_AKP && corbel_alg_find(data->alg) &&
        data->alg != corbel_key_alg(&read_back)) {
        warn("note: this format does not keep the algorithm; sign with --alg %s, or use --format "
             "jwk",
             corbel_alg_name(data->alg));
    }
}
