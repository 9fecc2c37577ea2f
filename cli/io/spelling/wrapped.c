/* Finding the digits among the words. */
#include "wrapped.h"

#include "corbel/reader.h"
#include "digits.h"

/* Fewer digits after a name are more likely a word. */
enum { FEWEST_DIGITS = 16 };

static bool is_base64_digit(int c)
{
    return digit_value(c) < 36 || is_one_of(c, "+/-_");
}

static corbel_bytes without_last(corbel_bytes text, const char *marks)
{
    while (text.len > 0 && is_one_of(text.ptr[text.len - 1], marks)) {
        text.len--;
    }
    return text;
}

corbel_bytes bearer_token(corbel_bytes text)
{
    static const char word[] = "bearer ";
    for (size_t i = 0; i + strlen(word) < text.len; i++) {
        if (equals_without_case(corbel_bytes_of(text.ptr + i, strlen(word)), word) &&
            (i == 0 || !is_base64_digit(text.ptr[i - 1]))) {
            corbel_bytes rest = bytes_from(text, i + strlen(word));
            return without_last(take_text_line(&rest), " \t\"',;\\");
        }
    }
    return bytes_from(text, text.len);
}

static bool is_colon_between_bytes(corbel_bytes line, size_t at)
{
    return at >= 3 && at + 1 < line.len && line.ptr[at] == ':' && line.ptr[at + 1] != ' ' &&
           digit_value(line.ptr[at - 1]) < 16 && digit_value(line.ptr[at - 2]) < 16 &&
           is_one_of(line.ptr[at - 3], ":= ");
}

/* The digits at the end of a line, if a name or a quote leads up to them. */
static bool find_named_value(corbel_bytes line, corbel_bytes *value)
{
    line = without_last(without_last(line, "\"');,"), "=");
    size_t start = line.len;
    while (start > 0 && (is_base64_digit(line.ptr[start - 1]) || line.ptr[start - 1] == ' ' ||
                         is_colon_between_bytes(line, start - 1))) {
        start--;
    }
    if (start == 0 || !is_one_of(line.ptr[start - 1], ":=,'\"")) {
        return false;
    }
    bool has_timestamp = line.ptr[0] == '[' && memchr(line.ptr, ']', start);
    bool is_json_or_list = is_one_of(line.ptr[0], "{[") && !has_timestamp;
    *value = bytes_from(line, start);
    return value->len >= FEWEST_DIGITS && !is_json_or_list;
}

/* No message's base64 is all hex digits. */
static bool decode_value(corbel_bytes value, decoded *out)
{
    if (decode_hex(value, out) == FIT_POSSIBLE) {
        return out->bytes.len > 0;
    }
    out->bytes.len = 0;
    return decode_base64(value, out) == FIT_POSSIBLE;
}

/* Whether digits spell an array, a map or a tag. It overwrites out. */
static bool spells_container(corbel_bytes value, decoded *out)
{
    out->bytes.len = 0;
    return decode_value(value, out) && starts_with_container(corbel_written(out->bytes));
}

static corbel_bytes after_part(corbel_bytes text, corbel_bytes part)
{
    return bytes_from(text, (size_t)(end_of(part) - text.ptr));
}

/* The word also stands in prose and in a server's challenge, and a log may repeat one token. If no
 * value is like a message, the first is taken, so that its fault can be named. */
static fit decode_bearer(corbel_bytes text, corbel_bytes first, decoded *out)
{
    corbel_bytes chosen = {0};
    for (corbel_bytes value = first; value.len > 0; value = bearer_token(after_part(text, value))) {
        if (!spells_container(value, out)) {
            continue;
        }
        if (chosen.ptr && !bytes_equal(value, chosen)) {
            return damaged(out, SEVERAL_MESSAGES);
        }
        chosen = value;
    }
    out->bytes.len = 0;
    return decode_value(chosen.ptr ? chosen : first, out) ? FIT_SURE : FIT_NONE;
}

/* Whether a run of digits, with those marks among them, is a whole message. Request ids and
 * hashes hardly ever are. It overwrites out. */
static bool has_message(corbel_bytes text, const char *marks, decoded *out)
{
    for (size_t start = 0, end = 0; end <= text.len; end++) {
        if (end < text.len && (is_base64_digit(text.ptr[end]) || is_one_of(text.ptr[end], marks))) {
            continue;
        }
        corbel_bytes run = corbel_bytes_of(text.ptr + start, end - start);
        corbel_reader reader;
        if (run.len >= FEWEST_DIGITS && spells_container(run, out) &&
            corbel_exists(corbel_read(&reader, corbel_written(out->bytes), CORBEL_NO_SCRATCH))) {
            return true;
        }
        start = end + 1;
    }
    return false;
}

fit decode_labelled(corbel_bytes text, decoded *out)
{
    corbel_bytes value = bearer_token(text);
    if (value.len > 0) {
        return decode_bearer(text, value, out);
    }
    text = trimmed(text);
    corbel_bytes line = take_text_line(&text);
    if (text.len > 0 || !find_named_value(line, &value)) {
        return FIT_NONE;
    }
    corbel_bytes name = corbel_bytes_of(line.ptr, (size_t)(value.ptr - line.ptr));
    if (has_message(name, "", out) || has_message(name, " ", out)) {
        return damaged(out, SEVERAL_MESSAGES);
    }
    out->bytes.len = 0;
    return decode_value(value, out) ? FIT_POSSIBLE : FIT_NONE;
}

fit decode_pem(corbel_bytes text, decoded *out)
{
    while (corbel__skip_past(&text, "-----BEGIN ") && corbel__skip_past(&text, "-----")) {
        corbel_bytes body = text;
        if (!corbel__skip_past(&text, "-----END ")) {
            return damaged(out, "this PEM block has no END line");
        }
        body.len -= text.len + strlen("-----END ");
        if (decode_base64(body, out) == FIT_NONE) {
            return starts_with_container(corbel_written(out->bytes))
                       ? damaged(out, "this PEM block is not whole base64")
                       : FIT_NONE;
        }
    }
    /* Keys and certificates are left to be named as such. */
    enum { DER_SEQUENCE = 0x30 };
    return out->bytes.len == 0 || out->bytes.ptr[0] == DER_SEQUENCE ? FIT_NONE : FIT_SURE;
}
