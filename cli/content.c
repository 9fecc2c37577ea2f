/* Reading content in pieces, and sign --hash. */
#include "content.h"

#include "explain.h"
#include "io/files.h"
#include "keys.h"
#include "numbers.h"

typedef struct {
    corbel_content content;
    const char *path;
    int fd;
    uint64_t len;
    progress so_far;
    uint8_t piece[1 << 16];
} file_content;

static corbel_status read_from_file(void *context, corbel_bytes *piece)
{
    file_content *file = context;
    size_t len = read_some(file->fd, file->path, file->piece, sizeof file->piece);
    *piece = corbel_bytes_of(file->piece, len);
    file->len += len;
    show_progress(&file->so_far, file->len);
    return CORBEL_OK;
}

const corbel_content *open_content(const char *path)
{
    file_content *file = allocate(sizeof *file);
    file->content = (corbel_content){.read = read_from_file, .context = file};
    file->path = path;
    file->fd = open_input(path);
    file->so_far = start_reading(file->fd);
    return &file->content;
}

typedef struct {
    corbel_content content;
    const corbel_source *source;
    uint64_t offset;
} source_content;

static corbel_status read_from_source(void *context, corbel_bytes *piece)
{
    source_content *from = context;
    corbel_status status = from->source->read(from->source->context, from->offset, piece);
    from->offset += piece->len;
    return status;
}

const corbel_content *content_of_source(const corbel_source *source)
{
    source_content *from = allocate(sizeof *from);
    from->content = (corbel_content){.read = read_from_source, .context = from};
    from->source = source;
    return &from->content;
}

corbel_param hash_param(const arguments *args)
{
    const char *text = value_of(args, OPT_HASH);
    int64_t hash;
    if (!parse_integer(text, &hash)) {
        hash = corbel_alg_named(text);
    }
    if (hash != CORBEL_SHA256 && hash != CORBEL_SHA384 && hash != CORBEL_SHA512) {
        fail(EXIT_USAGE, "--hash takes SHA-256, SHA-384 or SHA-512, not \"%s\"", text);
    }
    return (corbel_param){corbel_int_value(CORBEL_HEADER_PAYLOAD_HASH_ALG), corbel_int_value(hash),
                          CORBEL_PROTECTED};
}

corbel_bytes hash_input(const arguments *args, const corbel_sign_options *options)
{
    corbel_buffer digest = {allocate(CORBEL_MAX_DIGEST_SIZE), CORBEL_MAX_DIGEST_SIZE, 0};
    corbel_status status = corbel_hash_envelope_payload(
        ablest_provider(args), open_content(args->input), options, &digest);
    if (status != CORBEL_OK) {
        fail(EXIT_USAGE, "cannot sign: %s", explain(status, options->error).text);
    }
    return corbel_written(digest);
}
