/* Taking a line apart. */
#include "request.h"

#include "../src/inner/text.h"
#include "corbel/diag.h"
#include "corbel/reader.h"
#include "io/spelling.h"

request new_request(void)
{
    return (request){
        .cbor = new_workspace(0), .decoded = new_workspace(0), .id_text = new_workspace(0)};
}

static corbel_status refuse_request(sentence *why, corbel_status status, const char *reason)
{
    say(why, "%s", reason);
    return status;
}

/* r->decoded has room for the whole line twice: the token comes first, and then the nonce. */
static bool decode_token_as(request *r, corbel_bytes text, spelling how)
{
    corbel_buffer out = {r->decoded->out.ptr, text.len, 0};
    if (!decode_spelling(text, how, &out) || out.len == 0) {
        return false;
    }
    r->token = corbel_written(out);
    return true;
}

/* No message's base64 is all hex digits. */
static bool decode_token(request *r, corbel_bytes text)
{
    return decode_token_as(r, text, SPELLED_HEX) || decode_token_as(r, text, SPELLED_BASE64);
}

static bool decode_nonce(request *r, corbel_bytes text)
{
    corbel_buffer out = {r->decoded->out.ptr + r->token.len, text.len, 0};
    if (!decode_exact_base64(text, &out)) {
        return false;
    }
    r->nonce = corbel_written(out);
    return true;
}

static corbel_status parse_json(workspace *work, corbel_bytes line, corbel_bytes *cbor)
{
    corbel_status status;
    do {
        corbel_writer w;
        corbel_writer_init(&w, work->out.ptr, work->out.cap, CORBEL_PREFERRED_PLUS);
        corbel_writer_set_scratch(&w, work->scratch);
        corbel_put_diag(&w, line, &work->error);
        status = corbel_writer_finish(&w, cbor);
        work->out.len = cbor->len;
    } while (status == CORBEL_ERR_BUFFER && again(work, status));
    return status;
}

static corbel_bytes text_or_nothing(corbel_item item)
{
    return corbel_type_of(item) == CORBEL_TYPE_TEXT ? corbel_get_text(item)
                                                    : corbel_bytes_of(NULL, 0);
}

/* A member that is not known is refused, since a misspelt nonce would else go unchecked. */
static corbel_status read_members(corbel_item map, request *r, sentence *why)
{
    corbel_item id = corbel_find_text(map, "id");
    if (corbel_exists(id)) {
        corbel_view_options options = {.scratch = r->id_text->scratch};
        corbel_status status;
        do {
            status = corbel_view_json(corbel_get_encoded(id), &options, &r->id_text->out);
        } while (status == CORBEL_ERR_BUFFER && again(r->id_text, status));
        r->id = status == CORBEL_OK ? output_of(r->id_text) : corbel_bytes_of(NULL, 0);
    }
    corbel_item token = corbel_find_text(map, "token");
    corbel_item nonce = corbel_find_text(map, "nonce");
    size_t size = corbel_get_size(map);
    if (map.reader->status != CORBEL_OK) {
        say(why, "the request: %s", corbel_status_text(map.reader->status));
        return map.reader->status;
    }
    if (!corbel_exists(token) || size != 1U + corbel_exists(nonce) + corbel_exists(id)) {
        return refuse_request(
            why, CORBEL_ERR_SYNTAX,
            "a request has a token, and may have a nonce and an id, but nothing else");
    }
    if (!decode_token(r, text_or_nothing(token))) {
        return refuse_request(why, CORBEL_ERR_BASE64, "the request's token is not base64");
    }
    if (corbel_exists(nonce) && !decode_nonce(r, text_or_nothing(nonce))) {
        return refuse_request(why, CORBEL_ERR_BASE64,
                              "the request's nonce is empty, or is not base64url");
    }
    return CORBEL_OK;
}

corbel_status read_request(corbel_bytes line, request *r, sentence *why)
{
    r->token = corbel_bytes_of(NULL, 0);
    r->nonce = r->token;
    r->id = r->token;
    line = without_leading_space(without_byte_order_mark(line));
    if (line.len == 0) {
        return refuse_request(why, CORBEL_ERR_TRUNCATED, "the line is empty");
    }
    if (memchr(line.ptr, 0, line.len)) {
        return refuse_request(why, CORBEL_ERR_SYNTAX,
                              "the line has zero bytes, as UTF-16 or binary CBOR would; --lines "
                              "reads UTF-8, and --seq reads CBOR");
    }
    r->decoded->out.len = 2 * line.len;
    again(r->decoded, CORBEL_ERR_BUFFER);
    if (line.ptr[0] != '{') {
        return decode_token(r, line)
                   ? CORBEL_OK
                   : refuse_request(why, CORBEL_ERR_BASE64,
                                    "the line is neither hex, base64 nor a JSON object");
    }
    corbel_bytes cbor;
    corbel_status status = parse_json(r->cbor, line, &cbor);
    if (status != CORBEL_OK) {
        say(why, "the request is not JSON: %s, at column %zu", corbel_status_text(status),
            r->cbor->error.column);
        return status;
    }
    corbel_reader reader;
    return read_members(corbel_read(&reader, cbor, r->cbor->scratch), r, why);
}
