/* Opening the output, replacing a file only when its successor is whole, and spelling bytes. */
#include "output.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "../../src/inner/text.h"
#include "../memory.h"
#include "../report.h"
#include "cleanup.h"
#include "corbel/provider.h"
#include "spelling.h"

static const char *output_name = "standard output";
/* While a regular file is being replaced: what it will be, and where it is until then. */
static const char *target, *temporary;

static _Noreturn void cannot_write(void)
{
    fail(EXIT_USAGE, "cannot write %s: %s", output_name, strerror(errno));
}

/* The path of `name` in the directory of `path`. */
static char *beside(const char *path, const char *name)
{
    const char *slash = strrchr(path, '/');
    size_t prefix = slash && *name != '/' ? (size_t)(slash + 1 - path) : 0;
    size_t size = strlen(name) + 1;
    char *joined = allocate(prefix + size);
    memcpy(joined, path, prefix);
    memcpy(joined + prefix, name, size);
    return joined;
}

/* Where symbolic links lead, whether or not there is a file yet. */
static const char *follow_links(const char *path)
{
    enum { MAX_LINKS = 64 };
    char link[PATH_MAX];
    ssize_t len;
    for (int i = 0; i < MAX_LINKS && (len = readlink(path, link, sizeof link - 1)) > 0; i++) {
        link[len] = '\0';
        path = beside(path, link);
    }
    return path;
}

/* The descriptor of standard output or error if it is that very file, which may be open for
 * appending; else -1. */
static int standard_stream(const struct stat *file)
{
    struct stat info;
    for (int fd = STDOUT_FILENO; fd <= STDERR_FILENO; fd++) {
        if (fstat(fd, &info) == 0 && info.st_dev == file->st_dev && info.st_ino == file->st_ino) {
            return fd;
        }
    }
    return -1;
}

static FILE *open_temporary(const char *path, mode_t mode)
{
    target = follow_links(path);
    char *name = beside(target, ".corbel-XXXXXX");
    int fd = make_temporary(name);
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
    if (!exists && errno != ENOENT) {
        cannot_write();
    }
    int stream = exists ? standard_stream(&info) : -1;
    mode_t mask = umask(0);
    umask(mask);
    FILE *out = NULL;
    if (stream >= 0) {
        out = fdopen(dup(stream), "wb");
    } else if (exists && !S_ISREG(info.st_mode)) {
        out = fopen(path, "wb");
    } else if (!exists || access(path, W_OK) == 0) {
        mode_t usual = exists ? info.st_mode & 0777 : 0666 & ~mask;
        out = open_temporary(path, secret ? 0600 : usual);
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
    keep_temporary();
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
        bool shown =
            isatty(fileno(out->file)) && !(out->kind == CONTENT_PAYLOAD && is_harmless_text(first));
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
