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

/* The state of one signing or verifying in progress. The fields are private. */
typedef struct {
    uint64_t memory[160];
} corbel_stream;

/* Starts to sign a payload of payload_len bytes, and writes to out the part of the message that
 * comes before it. The whole message is that part, then the chunks unless they are detached, then
 * what corbel_sign_finish writes. Fails as corbel_sign1_sign does. */
corbel_status corbel_sign_begin(corbel_stream *stream, const corbel_key *key, uint64_t payload_len,
                                const corbel_sign_options *options, corbel_buffer *out);

/* Starts to verify a message whose detached payload has payload_len bytes. Fails as
 * corbel_sign1_verify does for a faulty message, and with CORBEL_ERR_ATTACHED if it has its own
 * payload. */
corbel_status corbel_verify_begin(corbel_stream *stream, const corbel_key *key,
                                  corbel_bytes message, uint64_t payload_len,
                                  const corbel_verify_options *options);

/* Adds the next chunk of the payload, whose memory may be reused afterwards. More bytes than were
 * announced is CORBEL_ERR_PAYLOAD_LENGTH. The stream keeps its first error, and finishing returns
 * it. */
corbel_status corbel_stream_update(corbel_stream *stream, corbel_bytes chunk);

/* Signs, writes the end of the message to out, and ends the stream. Only after CORBEL_ERR_BUFFER
 * does the stream stay open, for another try. */
corbel_status corbel_sign_finish(corbel_stream *stream, corbel_buffer *out);

/* Ends the stream. Returns CORBEL_OK only if the chunks were the signed payload. out points into
 * the message, and its payload is empty. */
corbel_status corbel_verify_finish(corbel_stream *stream, corbel_verified *out);

/* Ends a stream without a result. It does nothing if the stream has ended or its begin failed. */
void corbel_stream_abort(corbel_stream *stream);

#ifdef __cplusplus
}
#endif
#endif
