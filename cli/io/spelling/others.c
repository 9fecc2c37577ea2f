/* Images, archives, DER, JWTs and other texts. */
#include "others.h"

#include "corbel/diag.h"
#include "qr.h"
#include "unicode.h"
#include "wrapped.h"

#define IMAGE(kind) "this is a " kind " image; if it shows a QR code, zbarimg --raw prints its text"
#define PACKED(kind) "this is compressed with " kind "; pipe it through " kind " -dc"
#define CAPTURE "this is a packet capture; copy the message out of it as a hex dump"

static const struct {
    const char *start, *name;
} signatures[] = {
    {"\x89PNG\r\n", IMAGE("PNG")},
    {"\xff\xd8\xff", IMAGE("JPEG")},
    {"GIF87a", IMAGE("GIF")},
    {"GIF89a", IMAGE("GIF")},
    {"RIFF", "this is a WebP image or another RIFF file, not CBOR"},
    {"%PDF-", "this is a PDF document, not CBOR"},
    {"\x1f\x8b\x08", PACKED("gzip")},
    {"\xfd\x37zXZ", PACKED("xz")},
    {"\x28\xb5\x2f\xfd", PACKED("zstd")},
    {"BZh9", PACKED("bzip2")},
    {"PK\3\4", "this is a zip archive, not CBOR"},
    {"\xd4\xc3\xb2\xa1", CAPTURE},
    {"\n\r\r\n", CAPTURE},
};

const char *name_by_signature(corbel_bytes start)
{
    for (size_t i = 0; i < COUNT_OF(signatures); i++) {
        if (take(&start, signatures[i].start)) {
            return signatures[i].name;
        }
    }
    return NULL;
}

/* A SEQUENCE whose length is that of all the rest. There are at least four bytes. */
static bool is_der(corbel_bytes bytes)
{
    if (!take(&bytes, "\x30")) {
        return false;
    }
    if (take(&bytes, "\x82")) {
        return bytes.ptr[0] * 256U + bytes.ptr[1] == bytes.len - 2;
    }
    take(&bytes, "\x81");
    return bytes.ptr[0] == bytes.len - 1;
}

const char *name_other_bytes(corbel_bytes bytes)
{
    const char *name = name_by_signature(bytes);
    if (name || bytes.len < TELLING_SIZE) {
        return name;
    }
    corbel_bytes start = corbel_bytes_of(bytes.ptr, TELLING_SIZE);
    /* zlib's usual first byte also starts a long text string. */
    if (*start.ptr == 0x78 && starts_as_zlib(start) &&
        corbel__utf8_prefix(bytes_from(start, 2)) < TELLING_SIZE / 2) {
        return "this is compressed with zlib, and has to be unpacked first";
    }
    if (is_der(bytes) && !may_start_text(start)) {
        return "this is DER (a key or a certificate), not CBOR";
    }
    if (corbel__skip_past(&start, "\xef\xbf\xbd")) { /* U+FFFD */
        return "this binary file has been saved as text, which replaced some of its bytes";
    }
    return NULL;
}

bool is_jwt(corbel_bytes text)
{
    corbel_bytes token = bearer_token(text);
    if (token.len == 0) {
        token = text;
    }
    skip_any(&token, ",:\"");
    return take(&token, "eyJ") && memchr(token.ptr, '.', token.len);
}

static bool is_notation(corbel_bytes text, corbel_scratch scratch)
{
    corbel_writer w;
    corbel_bytes measured;
    corbel_writer_init(&w, NULL, 0, CORBEL_GENERAL);
    corbel_writer_set_scratch(&w, scratch);
    corbel_put_diag(&w, text, NULL);
    corbel_status status = corbel_writer_finish(&w, &measured);
    return status == CORBEL_OK || status == CORBEL_ERR_BUFFER;
}

const char *name_other_text(corbel_bytes text, bool wants_message, corbel_scratch scratch)
{
    if (is_jwt(text)) {
        return "this is a JWT or JWS, not a COSE message or a CWT";
    }
    corbel_bytes rest = text;
    if (corbel__skip_past(&rest, "-----BEGIN ")) {
        return "this is PEM (a key or a certificate), not a COSE message";
    }
    bool can_be_encoded = is_notation(text, scratch);
    if (can_be_encoded && wants_message && first_of(trimmed(text)) == '{') {
        return "this looks like JSON or diagnostic notation, not CBOR; if the message is inside "
               "it, take it out, as with jq -r. If it is claims, corbel encode converts it";
    }
    if (can_be_encoded) {
        return "this looks like JSON or diagnostic notation, not CBOR; corbel encode converts it";
    }
    skip_any(&text, "");
    if (is_one_of(first_of(text), "{[")) {
        return "this looks like JSON or diagnostic notation, not CBOR";
    }
    return "this is text, but neither hex nor base64, nor a dump, a list or a QR code's text";
}
