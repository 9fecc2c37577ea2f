/* The content of a hash envelope, from a file or a pipe of any size. */
#ifndef CORBEL_CLI_CONTENT_H
#define CORBEL_CLI_CONTENT_H

#include "args.h"
#include "corbel/hash_envelope.h"

/* To be read once, as it comes. */
const corbel_content *open_content(const char *path);
/* To be read from its start as often as this is called, in any job. */
const corbel_content *content_of_source(const corbel_source *source);

/* The parameter that names the hash of --hash. */
corbel_param hash_param(const arguments *args);
/* The payload of an envelope of the command's input. It ends the program if the headers in the
 * options break a rule. */
corbel_bytes hash_input(const arguments *args, const corbel_sign_options *options);

#endif
