/* Copying in what is already encoded. It stands apart because it alone needs the checker. */
#include "writer.h"

void corbel_put_encoded(corbel_writer *w, corbel_bytes item)
{
    corbel_error error = {0};
    corbel_status status = corbel_check(item, w->profile & ~(corbel_profile)CORBEL_SEQUENCE,
                                        writer_scratch(w), &error);
    if (status == CORBEL_ERR_SCRATCH) {
        writer_needs(w, error.needed);
    }
    if (status != CORBEL_OK) {
        corbel__writer_fail(w, status);
    }
    w->irregular = true;
    w->count++;
    corbel__write(w, item.ptr, item.len);
}
