#include "output.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "../src/text/print.h"
#include "../src/utf8.h"
#include "memory.h"
#include "report.h"
#include "spelling.h"

static const char *output_name = "standard output";
/* While a regular file is being replaced: what it will be, and where it is until then. */
static char *target, *temporary;

static _Noreturn void cannot_write(void)
{
    fail(EXIT_USAGE, "cannot write %s: %s", output_name, strerror(errno));
}

static void remove_temporary(void)
{
    if (temporary) {
        unlink(temporary);
    }
}

static FILE *open_temporary(const char *path, mode_t mode)
{
    target = realpath(path, NULL); /* so that a symbolic link stays one */
    target = target ? target : strcpy(allocate(strlen(path) + 1), path);
    size_t size = strlen(target) + sizeof ".XXXXXX";
    char *name = allocate(size);
    snprintf(name, size, "%s.XXXXXX", target);
    int fd = atexit(remove_temporary) == 0 ? mkstemp(name) : -1;
    if (fd < 0) {
        return NULL;
    }
    temporary = name;
    return fchmod(fd, mode) == 0 ? fdopen(fd, "wb") : NULL;
}

FILE *open_output(const arguments *args, bool secret)
{
    const char *path = value_of(args, OPT_OUTPUT);
    if (!path || strcmp(path, "-") == 0) {
        return stdout;
    }
    output_name = path;
    struct stat info;
    bool exists = stat(path, &info) == 0;
    mode_t mask = umask(0);
    umask(mask);
    FILE *out = NULL;
    if (exists && !S_ISREG(info.st_mode)) {
        out = fopen(path, "wb");
    } else if (!exists || access(path, W_OK) == 0) {
        out = open_temporary(path, secret ? 0600 : exists ? info.st_mode & 0777 : 0666 & ~mask);
    }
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
    if (fclose(out) != 0 || (temporary && rename(temporary, target) != 0)) {
        cannot_write();
    }
    temporary = NULL;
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

void write_output(const arguments *args, corbel_bytes bytes, content kind, bool secret)
{
    int how = kind >= CONTENT_TEXT ? SPELLED_BINARY : stated_output(args);
    FILE *out = open_output(args, secret);
    if (how < 0) {
        bool shown = isatty(fileno(out)) && !(kind == CONTENT_PAYLOAD && is_harmless_text(bytes));
        how = shown ? SPELLED_HEX : SPELLED_BINARY;
    }
    uint8_t chunk[4096];
    printer text = {&(corbel_buffer){chunk, sizeof chunk, 0}, sink_to(out), CORBEL_OK};
    if (how == SPELLED_HEX) {
        corbel__print_hex(&text, bytes);
    } else if (how == SPELLED_BASE64) {
        corbel__print_base64(&text, bytes, true);
    } else {
        write_piece(out, bytes);
    }
    corbel__print(&text, how != SPELLED_BINARY || kind == CONTENT_LINE ? "\n" : "");
    corbel__print_finish(&text);
    close_output(out);
}
