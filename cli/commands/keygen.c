/* corbel keygen. */
#include "../explain.h"
#include "../key_output.h"
#include "../keys.h"
#include "commands.h"

int run_keygen(const arguments *args)
{
    corbel_alg alg = has(args, OPT_ALG) ? stated_alg(args) : CORBEL_ES256;
    corbel_key_data kind = {.type = (corbel_key_type)corbel_alg_find(alg)->key_type, .alg = alg};
    corbel_key_format format = format_of(args, kind.type);
    const corbel_provider *provider = kind.type == CORBEL_KEY_OKP || kind.type == CORBEL_KEY_AKP
                                          ? ablest_provider(args)
                                          : first_provider(args);
    uint8_t bytes[CORBEL_GENERATED_KEY_SIZE];
    corbel_buffer encoded = {bytes, sizeof bytes, 0};
    corbel_key key;
    corbel_status status = corbel_key_generate(&key, provider, alg, format, &encoded);
    if (status != CORBEL_OK) {
        fail(EXIT_USAGE, "cannot make a key for %s: %s", corbel_alg_name(alg),
             explain(status, &(corbel_error){0}).text);
    }
    kind.curve = key.curve;
    corbel_key_release(&key);
    write_key(args, &encoded, format, true);
    note_lost_alg(&kind, format);
    return 0;
}
