/* Reading files and standard input. */
#include "input.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "../memory.h"
#include "../report.h"

enum { PIECE = 1 << 16 };

static bool is_standard_input(const char *path)
{
    return !path || strcmp(path, "-") == 0;
}

const char *input_name(const char *path)
{
    return is_standard_input(path) ? "standard input" : path;
}

static _Noreturn void cannot_read(const char *path)
{
    fail(EXIT_USAGE, "cannot read %s: %s", input_name(path), strerror(errno));
}

void refuse_size(const char *path)
{
    fail(EXIT_REFUSED, "%s: the input is too large (the limit is 1 GiB)", input_name(path));
}

int open_input(const char *path)
{
    static bool standard_input_used;
    if (!is_standard_input(path)) {
        int fd = open(path, O_RDONLY);
        if (fd < 0) {
            cannot_read(path);
        }
        return fd;
    }
    if (standard_input_used) {
        fail(EXIT_USAGE, "standard input can stand for only one file");
    }
    standard_input_used = true;
    return STDIN_FILENO;
}

size_t read_some(int fd, const char *path, uint8_t *buffer, size_t size)
{
    ssize_t count = read(fd, buffer, size);
    if (count < 0) {
        cannot_read(path);
    }
    return (size_t)count;
}

/* What is left of a regular file, or 0 if that cannot be known. */
static uint64_t size_left(int fd)
{
    struct stat info;
    off_t at = lseek(fd, 0, SEEK_CUR);
    bool known = at >= 0 && fstat(fd, &info) == 0 && S_ISREG(info.st_mode) && info.st_size > at;
    return known ? (uint64_t)(info.st_size - at) : 0;
}

size_t expected_size(int fd, const char *path)
{
    uint64_t size = size_left(fd);
    if (size > INPUT_LIMIT) {
        refuse_size(path);
    }
    return (size_t)size;
}

static corbel_bytes keep(uint8_t *memory, corbel_bytes bytes)
{
    *(uint8_t **)allocate(sizeof memory) = memory;
    return bytes;
}

corbel_bytes read_raw(const char *path)
{
    int fd = open_input(path);
    size_t len = 0;
    size_t cap = expected_size(fd, path) + 1;
    uint8_t *bytes = resize(NULL, cap);
    for (size_t count = 1; count > 0 && len <= INPUT_LIMIT; len += count) {
        if (len == cap) {
            cap = cap + PIECE < INPUT_LIMIT / 2 ? 2 * cap + PIECE : INPUT_LIMIT + 1;
            bytes = resize(bytes, cap);
        }
        count = read_some(fd, path, bytes + len, cap - len);
    }
    corbel_bytes all = keep(bytes, corbel_bytes_of(bytes, len));
    if (len > INPUT_LIMIT) {
        refuse_size(path);
    }
    close(fd);
    return all;
}

corbel_bytes read_text(const char *path)
{
    uint8_t *owned;
    corbel_bytes text = as_utf8(read_raw(path), &owned);
    return keep(owned, text);
}

corbel_bytes read_option(const arguments *args, option which)
{
    return has(args, which) ? read_raw(value_of(args, which)) : corbel_bytes_of(NULL, 0);
}

spelling stated_spelling(const arguments *args)
{
    int choice = choice_of(args, OPT_IN, "binary|hex|base64|base64url", -1);
    return choice < 0                ? SPELLED_UNKNOWN
           : choice > SPELLED_BASE64 ? SPELLED_BASE64
                                     : (spelling)choice;
}

cbor_input cbor_in(const arguments *args, corbel_bytes raw, expectation expected)
{
    static const char *const names[] = {"binary", "hex", "base64"};
    const char *name = input_name(args->input);
    reading r = find_cbor(raw, stated_spelling(args), expected, new_workspace(0)->scratch);
    cbor_input input = {keep(r.owned, r.cbor), name};
    if (r.trouble) {
        fail(EXIT_REFUSED, "%s: %s", name, r.trouble);
    }
    if (r.rival != SPELLED_UNKNOWN) {
        fail(EXIT_USAGE, "%s is well-formed CBOR both as %s and as %s; say which with --in", name,
             names[r.spelling], names[r.rival]);
    }
    if (r.spelling != SPELLED_BINARY) {
        sentence *full = allocate(sizeof *full);
        say(full, "%s (read as %s", name, names[r.spelling]);
        if (r.overruled != SPELLED_UNKNOWN) {
            say(full, "; --in %s reads it otherwise", names[r.overruled]);
        }
        say(full, ")");
        input.name = full->text;
    }
    return input;
}

typedef struct {
    corbel_source source;
    const char *path;
    int fd;
    off_t start;
    uint8_t piece[PIECE];
} file_source;

static corbel_status read_piece(void *context, uint64_t offset, corbel_bytes *piece)
{
    file_source *file = context;
    ssize_t count = pread(file->fd, file->piece, sizeof file->piece, file->start + (off_t)offset);
    if (count < 0) {
        cannot_read(file->path);
    }
    *piece = corbel_bytes_of(file->piece, (size_t)count);
    return CORBEL_OK;
}

/* The length comes first in what is signed, so a pipe has to go to a temporary file. */
static uint64_t spool(file_source *file)
{
    FILE *copy = tmpfile();
    uint64_t len = 0;
    bool good = copy != NULL;
    for (size_t count; good && (count = read_some(file->fd, file->path, file->piece, PIECE)) > 0;
         len += count) {
        good = fwrite(file->piece, 1, count, copy) == count;
    }
    if (!good || fflush(copy) != 0) {
        fail(EXIT_USAGE, "cannot keep %s in a temporary file: %s", input_name(file->path),
             strerror(errno));
    }
    file->fd = fileno(copy);
    return len;
}

const corbel_source *open_source(const char *path)
{
    file_source *file = allocate(sizeof *file);
    file->path = path;
    file->fd = open_input(path);
    uint64_t len = size_left(file->fd);
    if (len > 0) {
        file->start = lseek(file->fd, 0, SEEK_CUR);
    } else {
        len = spool(file);
    }
    file->source = corbel_source_of(len, read_piece, file);
    return &file->source;
}
