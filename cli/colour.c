/* Choosing between colour and plain text. */
#include "colour.h"

#include "corbel/diag.h"
#include "io/terminal.h"

static corbel_status add_piece(void *out, corbel_bytes piece)
{
    add_output(out, piece);
    return CORBEL_OK;
}

void add_highlighted(output *out, corbel_bytes text)
{
    const char *path = value_of(out->args, OPT_OUTPUT);
    bool is_standard_output = !path || strcmp(path, "-") == 0;
    if (is_standard_output && wants_colour(stdout)) {
        corbel_highlight(text, (corbel_sink){add_piece, out});
    } else {
        add_output(out, text);
    }
}
