/* One line of a hex dump: a log's prefix, an offset, cells of digits, and a column of text. */
#ifndef CORBEL_CLI_IO_SPELLING_ROWS_H
#define CORBEL_CLI_IO_SPELLING_ROWS_H

#include "cursor.h"

/* The most that xxd puts on a line. */
enum { ROW_SIZE = 256 };

typedef struct {
    corbel_bytes offset; /* its digits; only the whole dump shows their base */
    bool is_marked;      /* the offset has a colon, a dash or 0x, so it is no cell */
    bool has_words;      /* the cells are little-endian, and the last may be padded */
    bool is_swapped;     /* the text column shows each group backwards */
    int column;          /* the first character of the text column, or 0 */
    size_t len;
    uint8_t bytes[ROW_SIZE];
} row;

/* Takes what Zephyr, ESP-IDF, Linux or a serial monitor puts before a message. */
bool take_log_prefix(corbel_bytes *line);
/* Takes an offset and starts the row with it. */
bool take_offset(corbel_bytes *line, row *r);
/* Reads the rest of a line. If it returns false, the row has the cells before the fault. */
bool read_cells(corbel_bytes line, row *r);

#endif
