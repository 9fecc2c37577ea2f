/* Opening the output, and spelling bytes. */
#include "output.h"

#include <errno.h>
#include <string.h>

#include "../../src/inner/text.h"
#include "../report.h"
#include "corbel/provider.h"
#include "spelling.h"
#include "system.h"
#include "terminal.h"

static const char *output_name = "standard output";

static _Noreturn void cannot_write(void)
{
    fail(EXIT_USAGE, "cannot write %s: %s", output_name, strerror(errno));
}

FILE *open_output(const arguments *args, bool secret)
{
    const char *path = value_of(args, OPT_OUTPUT);
    clear_status();
    if (!path || strcmp(path, "-") == 0) {
        return stdout;
    }
    output_name = path;
    FILE *out = system_open_output(path, secret);
    if (!out) {
        cannot_write();
    }
    return out;
}

void flush_output(FILE *out)
{
    if (fflush(out) != 0 || ferror(out)) {
        cannot_write();
    }
}

void close_output(FILE *out)
{
    flush_output(out);
    if (fclose(out) != 0 || !system_commit_output()) {
        cannot_write();
    }
}

static corbel_status write_piece(void *context, corbel_bytes piece)
{
    if (piece.len > 0 && fwrite(piece.ptr, 1, piece.len, context) != piece.len) {
        cannot_write();
    }
    return CORBEL_OK;
}

corbel_sink sink_to(FILE *out)
{
    return (corbel_sink){write_piece, out};
}

bool is_harmless_text(corbel_bytes bytes)
{
    for (size_t at = 0, size; at < bytes.len; at += size) {
        uint32_t c;
        size = corbel__utf8_decode(bytes.ptr + at, bytes.len - at, &c);
        bool line_end =
            size == 1 &&
            (c == '\n' || (c == '\r' && at + 1 < bytes.len && bytes.ptr[at + 1] == '\n'));
        if (size == 0 || (corbel__is_hidden(c) && c != '\t' && !line_end)) {
            return false;
        }
    }
    return true;
}

int stated_output(const arguments *args)
{
    return choice_of(args, OPT_OUT, "binary|hex|base64url", -1);
}

static void spell(const output *out, corbel_bytes bytes)
{
    uint8_t chunk[4096];
    printer text = {&(corbel_buffer){chunk, sizeof chunk, 0}, sink_to(out->file), CORBEL_OK};
    if (out->spelling == SPELLED_HEX) {
        corbel__print_hex(&text, bytes);
    } else if (out->spelling == SPELLED_BASE64) {
        corbel__print_base64(&text, bytes, true);
    } else {
        write_piece(out->file, bytes);
    }
    corbel__print_finish(&text);
    if (out->secret) {
        corbel_wipe(chunk, sizeof chunk);
    }
}

static void start_output(output *out, corbel_bytes first)
{
    out->spelling = out->kind >= CONTENT_TEXT ? SPELLED_BINARY : stated_output(out->args);
    out->file = open_output(out->args, out->secret);
    if (out->secret) {
        setvbuf(out->file, NULL, _IONBF, 0); /* so that no copy stays in a buffer */
    }
    if (out->spelling < 0) {
        bool shown = system_is_terminal(out->file) &&
                     !(out->kind == CONTENT_PAYLOAD && is_harmless_text(first));
        out->spelling = shown ? SPELLED_HEX : SPELLED_BINARY;
    }
}

void add_output(output *out, corbel_bytes bytes)
{
    if (!out->file) {
        start_output(out, bytes);
    }
    for (size_t done = 0; done < bytes.len;) {
        size_t len = bytes.len - done;
        len -= out->spelling == SPELLED_BASE64 ? len % sizeof out->held : 0;
        if (out->held_len == 0 && len > 0) {
            spell(out, corbel_bytes_of(bytes.ptr + done, len));
            done += len;
        } else {
            out->held[out->held_len++] = bytes.ptr[done++];
        }
        if (out->held_len == sizeof out->held) {
            spell(out, corbel_bytes_of(out->held, out->held_len));
            out->held_len = 0;
        }
    }
}

void end_output(output *out)
{
    add_output(out, corbel_bytes_of(NULL, 0));
    spell(out, corbel_bytes_of(out->held, out->held_len));
    if (out->spelling != SPELLED_BINARY || out->kind == CONTENT_LINE) {
        write_piece(out->file, corbel_string("\n"));
    }
    corbel_wipe(out->held, sizeof out->held);
    close_output(out->file);
}

void write_output(const arguments *args, corbel_bytes bytes, content kind, bool secret)
{
    output out = {.args = args, .kind = kind, .secret = secret};
    add_output(&out, bytes);
    end_output(&out);
}
