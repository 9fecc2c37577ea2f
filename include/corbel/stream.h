/* Signing and verifying a payload that comes in chunks, in constant memory: a COSE_Sign1 or, with
 * a symmetric key, a COSE_Mac0.
 *
 * After a begin that succeeds, call its finish or corbel_stream_abort. Until then the stream, the
 * key, the message, the scratch and the error have to stay where they are. */
#ifndef CORBEL_STREAM_H
#define CORBEL_STREAM_H

#include "message.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The fields are private. */
typedef struct {
    uint64_t memory[160];
} corbel_stream;

/* Writes to out the part of the message that comes before the payload. The whole message is
 * that, then the chunks unless they are detached, then what corbel_sign_finish writes. */
corbel_status corbel_sign_begin(corbel_stream *stream, const corbel_key *key, uint64_t payload_len,
                                const corbel_sign_options *options, corbel_buffer *out);

/* Starts to verify a message whose payload is detached. */
corbel_status corbel_verify_begin(corbel_stream *stream, const corbel_key *key,
                                  corbel_bytes message, uint64_t payload_len,
                                  const corbel_verify_options *options);

/* Feeds the next chunk. The stream keeps its first error, and finishing returns it. */
corbel_status corbel_stream_update(corbel_stream *stream, corbel_bytes chunk);

/* Writes the end of the message. After CORBEL_ERR_BUFFER, and only then, the stream stays open. */
corbel_status corbel_sign_finish(corbel_stream *stream, corbel_buffer *out);

/* Tells whether the chunks were the signed payload. out->payload stays empty. */
corbel_status corbel_verify_finish(corbel_stream *stream, corbel_verified *out);

/* Gives a stream up. It does nothing to one that has ended or whose begin failed. */
void corbel_stream_abort(corbel_stream *stream);

#ifdef __cplusplus
}
#endif
#endif
