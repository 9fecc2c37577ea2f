/* Writing keys: what keygen and key share. */
#ifndef CORBEL_CLI_KEY_OUTPUT_H
#define CORBEL_CLI_KEY_OUTPUT_H

#include "args.h"
#include "corbel/key_data.h"

/* That of --format; by default PEM, and COSE_Key for a secret. */
corbel_key_format format_of(const arguments *args, unsigned key_type);
/* Writes an encoded key, and wipes it. */
void write_key(const arguments *args, corbel_buffer *key, corbel_key_format format, bool secret);
/* Says so, if the key would sign with another algorithm once it is read back from that format. */
void note_lost_alg(const corbel_key_data *data, corbel_key_format format);

#endif
