/* The views refuse what corbel_diag refuses. Their notation reads back to the same bytes, their
 * JSON is JSON even after a fault, and colour adds nothing but colour.
 * Inputs in CI: 5000. */
#include "fuzz.h"

typedef corbel_status viewer(corbel_bytes, const corbel_view_options *, corbel_buffer *);

static corbel_status printing(call *c)
{
    const corbel_view_options *chosen = c->context;
    corbel_diag_options options = {
        .sequence = chosen->sequence, .scratch = c->scratch, .error = &c->error};
    return corbel_diag(c->input, &options, &c->out);
}

static corbel_status converting(call *c)
{
    corbel_view_options options = {
        .scratch = c->scratch, .error = &c->error, .collisions = &(corbel_json_collisions){0}};
    return corbel_view_json(c->input, &options, &c->out);
}

static corbel_bytes viewed(viewer *view, corbel_bytes cbor, corbel_view_options options,
                           const outcome *plain)
{
    corbel_error error = {0};
    options.error = &error;
    options.scratch = ample_scratch();
    options.collisions = &(corbel_json_collisions){0};
    corbel_buffer out = {0};
    view(cbor, &options, &out);
    out = room(out.len);
    REQUIRE_STATUS(view(cbor, &options, &out), plain->status);
    REQUIRE(error.offset == plain->error.offset);
    REQUIRE(plain->status == CORBEL_OK || options.partial || out.len == 0);
    for (size_t i = 0; i < out.len; i++) {
        REQUIRE((out.ptr[i] >= ' ' && out.ptr[i] != 0x7f) || out.ptr[i] == '\n');
    }
    return written(out);
}

/* Without the white space between tokens. */
static corbel_bytes compacted(corbel_bytes json)
{
    corbel_buffer out = room(json.len);
    bool in_string = false;
    bool is_escaped = false;
    for (size_t i = 0; i < json.len; i++) {
        uint8_t c = json.ptr[i];
        if (in_string || (c != ' ' && c != '\n')) {
            out.ptr[out.len++] = c;
        }
        in_string ^= c == '"' && !is_escaped;
        is_escaped = c == '\\' && !is_escaped;
    }
    return written(out);
}

static void require_json_lines(corbel_bytes text)
{
    for (size_t start = 0, end = 0; text.len > 0 && end <= text.len; end++) {
        if (end == text.len || text.ptr[end] == '\n') {
            REQUIRE(is_json(corbel_bytes_of(text.ptr + start, end - start)));
            start = end + 1;
        }
    }
}

typedef struct {
    corbel_buffer kept;
    bool in_escape;
} bleach;

static corbel_status drop_colours(void *context, corbel_bytes piece)
{
    bleach *b = context;
    for (size_t i = 0; i < piece.len; i++) {
        b->in_escape |= piece.ptr[i] == '\033';
        if (!b->in_escape) {
            append(&b->kept, corbel_bytes_of(piece.ptr + i, 1));
        }
        b->in_escape &= piece.ptr[i] != 'm';
    }
    return CORBEL_OK;
}

static void require_only_colour(corbel_bytes text)
{
    bleach b = {room(text.len), false};
    REQUIRE_OK(corbel_highlight(text, (corbel_sink){drop_colours, &b}));
    REQUIRE(same(written(b.kept), text));
}

static void view_notation(corbel_bytes cbor, corbel_view_options options, const outcome *plain)
{
    static const corbel_profile as_written = CORBEL_GENERAL | CORBEL_SEQUENCE;
    corbel_bytes text = viewed(corbel_view, cbor, options, plain);
    require_only_colour(text);
    if (plain->status != CORBEL_OK) {
        return;
    }
    REQUIRE(options.pretty || same(text, plain->output));
    outcome back = amply(encoding, text, &as_written);
    REQUIRE_OK(back.status);
    REQUIRE(same(back.output, cbor));
}

static void view_json(corbel_bytes cbor, corbel_view_options options, const outcome *plain)
{
    options.pretty = true;
    corbel_bytes indented = viewed(corbel_view_json, cbor, options, plain);
    options.pretty = false;
    corbel_bytes lines = viewed(corbel_view_json, cbor, options, plain);
    require_json_lines(lines);
    REQUIRE(same(compacted(indented), compacted(lines)));
    require_only_colour(indented);
    tightly(converting, cbor, NULL);
}

static void summarize(corbel_bytes der)
{
    corbel_x509_summary summary;
    corbel_x509_summarize(der, &summary);
    corbel_buffer quoted = room(sizeof summary);
    append(&quoted, corbel_string("\""));
    append(&quoted, corbel_string(summary.subject));
    append(&quoted, corbel_string(summary.issuer));
    append(&quoted, corbel_string("\""));
    REQUIRE(is_json(written(quoted)));
}

void fuzz(corbel_bytes data)
{
    corbel_view_options options = {0};
    options.pretty = choice(2);
    options.partial = choice(2);
    options.sequence = choice(2);
    outcome plain = amply(printing, data, &options);
    view_notation(data, options, &plain);
    view_json(data, options, &plain);
    summarize(data);
}
