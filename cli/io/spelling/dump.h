/* Bytes in rows, among other lines such as a prompt or a heading. */
#ifndef CORBEL_CLI_IO_SPELLING_DUMP_H
#define CORBEL_CLI_IO_SPELLING_DUMP_H

#include "decoder.h"

/* Rows with offsets: xxd, hexdump, od, Wireshark, tcpdump, gdb, openssl, Format-Hex. */
decoder decode_dump;
/* Rows without, in the log of a device: Zephyr's LOG_HEXDUMP_INF, ESP-IDF's ESP_LOG_BUFFER_HEX. */
decoder decode_log;

#endif
