/* Reading files and standard input. */
#include "files.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

#include "../../src/inner/bytes.h"
#include "../memory.h"
#include "../report.h"
#include "spelling/unicode.h"
#include "system.h"

enum { PIECE = 1 << 16, LARGEST_READ = 1 << 24 };
/* About what takes a second to hash. */
enum { SLOW_SIZE = 200 << 20 };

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
        int fd = system_open(path);
        if (fd < 0) {
            cannot_read(path);
        }
        return fd;
    }
    if (standard_input_used) {
        fail(EXIT_USAGE, "standard input can stand for only one file");
    }
    standard_input_used = true;
    return STANDARD_INPUT;
}

size_t read_some(int fd, const char *path, uint8_t *buffer, size_t size)
{
    ptrdiff_t count = system_read(fd, buffer, size);
    if (count < 0) {
        cannot_read(path);
    }
    return (size_t)count;
}

/* A file that is being typed takes as long as it likes. */
progress start_reading(int fd)
{
    bool is_typed = fd == STANDARD_INPUT && system_is_terminal(stdin);
    return is_typed ? (progress){.next_at = UINT64_MAX} : start_progress(system_unread(fd).len);
}

size_t expected_size(int fd, const char *path)
{
    uint64_t size = system_unread(fd).len;
    if (size > INPUT_LIMIT) {
        refuse_size(path);
    }
    return (size_t)size;
}

corbel_bytes keep(uint8_t *memory, corbel_bytes bytes)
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
    progress so_far = start_reading(fd);
    for (size_t count = 1; count > 0 && len <= INPUT_LIMIT; len += count) {
        if (len == cap) {
            cap = cap + PIECE < INPUT_LIMIT / 2 ? 2 * cap + PIECE : INPUT_LIMIT + 1;
            bytes = resize(bytes, cap);
        }
        count = read_some(fd, path, bytes + len, min_size(cap - len, LARGEST_READ));
        show_progress(&so_far, len + count);
    }
    corbel_bytes all = keep(bytes, corbel_bytes_of(bytes, len));
    if (len > INPUT_LIMIT) {
        refuse_size(path);
    }
    system_close(fd);
    clear_status();
    if (len > SLOW_SIZE) { /* the library takes it in one call, and tells of no progress */
        show_status("working on %.1f MB", (double)len / 1e6);
    }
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

typedef struct {
    corbel_source source;
    const char *path;
    int fd;
    uint64_t start;
    progress so_far;
    uint8_t piece[PIECE];
} file_source;

static corbel_status read_piece(void *context, uint64_t offset, corbel_bytes *piece)
{
    file_source *file = context;
    ptrdiff_t count =
        system_read_at(file->fd, file->piece, sizeof file->piece, file->start + offset);
    if (count < 0) {
        cannot_read(file->path);
    }
    *piece = corbel_bytes_of(file->piece, (size_t)count);
    show_progress(&file->so_far, offset + piece->len);
    return CORBEL_OK;
}

/* The length comes first in what is signed, so a pipe has to go to a temporary file. */
static uint64_t spool(file_source *file)
{
    int fd;
    FILE *copy = system_scratch_file(&fd);
    uint64_t len = 0;
    bool good = copy != NULL;
    for (size_t count = 1; good && count > 0; len += count) {
        count = read_some(file->fd, file->path, file->piece, PIECE);
        good = fwrite(file->piece, 1, count, copy) == count;
        show_progress(&file->so_far, len + count);
    }
    if (!good || fflush(copy) != 0) {
        fail(EXIT_USAGE, "cannot keep %s in a temporary file: %s", input_name(file->path),
             strerror(errno));
    }
    file->fd = fd;
    return len;
}

const corbel_source *open_source(const char *path)
{
    file_source *file = allocate(sizeof *file);
    file->path = path;
    file->fd = open_input(path);
    file->so_far = start_reading(file->fd);
    file_range range = system_unread(file->fd);
    if (range.len == 0) {
        range = (file_range){0, spool(file)};
    }
    file->start = range.start;
    file->so_far.total = range.len;
    file->source = corbel_source_of(range.len, read_piece, file);
    return &file->source;
}
