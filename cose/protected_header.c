#include "compose.h"

corbel_status corbel_protected_header(const corbel_key *key, const corbel_sign_options *options,
                                      corbel_profile profile, corbel_buffer *out)
{
    options = sign_options(options);
    uint8_t local[256];
    bool lent = options->scratch.cap > sizeof local;
    corbel_buffer room =
        scratch_buffer(lent ? options->scratch : corbel_scratch_of(local, sizeof local));
    header_plan plan = {.options = options, .alg = key ? corbel_key_alg(key) : CORBEL_ALG_NONE};
    out->len = 0;
    corbel_status status = corbel__append_headers(&room, &plan);
    if (status != CORBEL_OK || plan.protected_bytes.len == 0) {
        return status;
    }
    if (room.len > room.cap) {
        if (options->error) {
            options->error->needed = room.len;
        }
        return CORBEL_ERR_SCRATCH;
    }
    return corbel_normalize(plan.protected_bytes, profile, scratch_unused(&room), out,
                            options->error);
}
