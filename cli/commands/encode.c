/* corbel encode. */
#include <stdlib.h>

#include "../../src/inner/text.h"
#include "../conversion.h"
#include "../encoder.h"
#include "../io/output.h"
#include "../report.h"
#include "../rules.h"
#include "commands.h"

static void split_text(window *in, corbel_scratch scratch)
{
    in->start += corbel__settled_text(unread(in), scratch);
}

int run_encode(const arguments *args)
{
    encoder e = new_encoder(input_name(args->input), 0, EXIT_REFUSED);
    e.rules = rules_asked_for(args, has(args, OPT_TAG_RULES) ? CORBEL_GENERAL : 0);
    window in = open_text_window(args);
    output out = {.args = args, .kind = CONTENT_BINARY};
    if (!(e.rules.profile & CORBEL_SEQUENCE)) {
        read_whole(&in);
    }
    do {
        corbel_bytes text = next_part(&in, split_text, e.parsed->scratch);
        add_output(&out, encode_part(&e, text));
        if (has_more(&in)) {
            pass_part(&e, text);
        }
    } while (has_more(&in));
    end_output(&out);
    free(in.bytes);
    return 0;
}
