#ifndef CORBEL_SRC_NORMALIZE_H
#define CORBEL_SRC_NORMALIZE_H

#include "writer.h"

/* Writes well-formed items to a fresh writer in its profile, keeping each form that the profile
 * allows. As map keys, zeros lose their signs. Returns the head at which the writer
 * failed, if it did. */
const uint8_t *corbel__transcode(corbel_writer *w, corbel_bytes cbor, bool as_key);

/* One step of that: writes the head at `at` with any string content, ends the levels that this
 * completes, and returns the next head. */
const uint8_t *corbel__transcode_head(corbel_writer *w, const uint8_t *at, bool as_key);

#endif
