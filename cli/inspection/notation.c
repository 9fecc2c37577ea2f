/* A message in diagnostic notation: indented, with wrapped CBOR opened and remarks in comments.
 * Below CORBEL_MAX_INDENT levels everything goes on one line, which bounds the recursion. */
#include "notation.h"

#include "../../src/inner/text.h"
#include "../dates.h"
#include "../io/output.h"
#include "corbel/claims.h"
#include "corbel/diag.h"

/* A token in a token is up to five levels down: three tags, an array and a byte string. */
enum { MAX_SEARCH_DEPTH = 5 * (CORBEL_MAX_TOKEN_DEPTH + 2) };

typedef struct {
    printer *out;
    size_t max_depth;
    corbel_scratch scratch; /* for checking and printing; the reader has its own */
    findings *findings;
} inspector;

/* Where an item is. */
typedef struct {
    role role;
    size_t depth, indent;
    bool is_own;        /* dates in it bear on the token as a whole */
    const char *holder; /* the name of the member whose certificates it is, or NULL */
} place;

static void comment(inspector *in, const char *before, const char *text, const char *after)
{
    if (text) { /* a slash would end the plain form of comment */
        corbel__print(in->out, before);
        corbel__print(in->out, strchr(text, '/') ? "/* " : "/ ");
        corbel__print(in->out, text);
        corbel__print(in->out, strchr(text, '/') ? " */" : " /");
        corbel__print(in->out, after);
    }
}

static corbel_status forward(void *context, corbel_bytes piece)
{
    corbel__print_bytes(context, piece.ptr, piece.len);
    return CORBEL_OK;
}

static void print_flat(inspector *in, corbel_item item)
{
    corbel_bytes encoded = corbel_get_encoded(item);
    corbel_diag_options options = {.scratch = in->scratch};
    corbel_status status = corbel_diag(encoded, &options, &(corbel_buffer){0});
    if (status == CORBEL_ERR_BUFFER) {
        options.sink = (corbel_sink){forward, in->out};
        corbel_diag(encoded, &options, NULL);
    } else {
        comment(in, "", corbel_status_text(status), " h'");
        corbel__print_hex(in->out, encoded);
        corbel__print(in->out, "'");
    }
}

static void print_leaf(inspector *in, corbel_item item, role what)
{
    print_flat(in, item);
    int64_t number = integer_of(item);
    if (corbel_type_of(item) == CORBEL_TYPE_FLOAT && corbel_get_double(item) > 0 &&
        corbel_get_double(item) < 1e18) {
        number = what == DATE ? (int64_t)corbel_get_double(item) : 0;
    }
    comment(in, " ", name_of_value(what, number), "");
    if (what == DATE && number != 0) {
        comment(in, " ", format_date(number).text, "");
    }
}

static void new_line(inspector *in, size_t depth)
{
    corbel__print(in->out, "\n");
    for (; depth > 0; depth--) {
        corbel__print(in->out, "  ");
    }
}

/* Starts a comment that runs to the end of its line, which no escaped text can bring about. */
static void remark(inspector *in, const char *topic, const char *text)
{
    corbel__print(in->out, "# ");
    corbel__print(in->out, topic);
    corbel__print(in->out, text);
}

static void remark_line(inspector *in, size_t indent, const char *topic, const char *text)
{
    remark(in, topic, text);
    new_line(in, indent);
}

static void describe_certificate(inspector *in, corbel_item bytes, place at)
{
    found_certificate cert = {.holder = at.holder};
    cert.is_readable = corbel_x509_summarize(corbel_get_bytes(bytes), &cert.summary) == CORBEL_OK;
    cert.is_expired = in->findings->now > cert.summary.not_after;
    cert.is_early = in->findings->now < cert.summary.not_before;
    if (in->findings->on_certificate) {
        in->findings->on_certificate(in->findings->context, &cert);
    }
    if (!cert.is_readable) {
        remark_line(in, at.indent, "this is not an X.509 certificate in DER", "");
        return;
    }
    remark_line(in, at.indent,
                "subject: ", *cert.summary.subject ? cert.summary.subject : "(empty)");
    remark_line(in, at.indent, "issuer: ", *cert.summary.issuer ? cert.summary.issuer : "(empty)");
    remark(in, "valid: ", format_date(cert.summary.not_before).text);
    corbel__print(in->out, " to ");
    corbel__print(in->out, format_date(cert.summary.not_after).text);
    new_line(in, at.indent);
    if (cert.is_expired || cert.is_early) {
        remark_line(in, at.indent, "WARNING: this certificate ",
                    cert.is_expired ? "has expired" : "is not yet valid");
    }
}

/* Reads a date as verifying does: rounded up, saturated, and with or without tag 1. */
static bool read_date(corbel_item item, int64_t *seconds)
{
    item = corbel_untag(item, TAG_EPOCH_DATE);
    if (!corbel_exists(item)) {
        return false;
    }
    corbel_head head;
    if (!corbel__integer_head(item.at, &head)) {
        return corbel_type_of(item) == CORBEL_TYPE_FLOAT && corbel__float_ceiling(&head, seconds);
    }
    int64_t argument = head.argument < INT64_MAX ? (int64_t)head.argument : INT64_MAX;
    *seconds = head.type == CORBEL_TYPE_NINT ? -1 - argument : argument;
    return true;
}

/* A token is good before exp, and from nbf on. */
static void judge_date(inspector *in, int64_t label, corbel_item value, bool is_own)
{
    int64_t date;
    if ((label != CORBEL_CWT_EXP && label != CORBEL_CWT_NBF) || !read_date(value, &date)) {
        return;
    }
    bool is_expiry = label == CORBEL_CWT_EXP;
    if (is_expiry ? in->findings->now < date : in->findings->now >= date) {
        return;
    }
    comment(in, " ", is_expiry ? "WARNING: expired" : "WARNING: not yet valid", "");
    if (is_own) {
        *(is_expiry ? &in->findings->expired : &in->findings->early) = (found_date){true, date};
    }
}

/* Whether dates in a child bear on the token as a whole. Those in a submodule, a receipt, an
 * unprotected header or another claim's value do not. */
static bool is_own_part(role parent, size_t index, role child)
{
    switch (parent) {
    case MESSAGE:
    case SIGNER:
    case BUNDLE:
        return index != 1;
    case HEADERS:
        return child == CLAIMS;
    case CLAIMS:
    case PAYLOAD:
        return false;
    default:
        return true;
    }
}

static place inside(place outer, role what)
{
    return (place){what, outer.depth + 1, outer.indent, outer.is_own, NULL};
}

static void print_item(inspector *in, corbel_item item, place at);

/* An array's element has a key that does not exist. */
static void print_child(inspector *in, corbel_item key, corbel_item value, size_t index, place at)
{
    bool has_key = corbel_exists(key);
    meaning m = has_key ? meaning_of_member(at.role, integer_of(key))
                        : meaning_of_element(at.role, index, value);
    place child = inside(at, m.role);
    child.indent++;
    child.is_own = at.is_own && is_own_part(at.role, index, m.role);
    child.holder = has_key ? certificate_holder(at.role, key) : at.holder;

    new_line(in, child.indent);
    if (child.holder && corbel_type_of(value) == CORBEL_TYPE_BYTES) {
        describe_certificate(in, value, child);
    }
    comment(in, "", m.name, " ");
    if (has_key) {
        print_flat(in, key);
        corbel__print(in->out, ": ");
    }
    print_item(in, value, child);
    if (m.role == DATE) {
        judge_date(in, integer_of(key), value, at.is_own);
    }
}

static void print_container(inspector *in, corbel_item item, place at)
{
    bool is_map = corbel_type_of(item) == CORBEL_TYPE_MAP;
    corbel_iter it = corbel_iterate(item);
    corbel_item key = {item.reader, NULL};
    corbel_item value;
    size_t index = 0;
    corbel__print(in->out, is_map ? "{" : "[");
    corbel__print(in->out, info_of(item.at) == CORBEL_INDEFINITE ? "_ " : "");
    for (; is_map ? corbel_next_pair(&it, &key, &value) : corbel_next(&it, &value); index++) {
        corbel__print(in->out, index > 0 ? "," : "");
        print_child(in, key, value, index, at);
    }
    if (index > 0) {
        new_line(in, at.indent);
    }
    corbel__print(in->out, is_map ? "}" : "]");
}

/* Bytes that happen to be a lone number or string are more likely not CBOR at all. */
static void print_bytes(inspector *in, corbel_item item, place at)
{
    role what = at.role;
    corbel_bytes bytes = corbel_get_bytes(item);
    corbel_reader reader;
    corbel_type inner = corbel_type_of(corbel_read(&reader, bytes, in->scratch));
    if (what != OPAQUE && what != ALG && inner >= CORBEL_TYPE_ARRAY && inner <= CORBEL_TYPE_TAG) {
        corbel__print(in->out, "<< ");
        print_item(in, corbel_enter(item, 0), inside(at, what));
        corbel__print(in->out, " >>");
    } else if ((what == PAYLOAD || what == OPAQUE) && bytes.len > 0 && is_harmless_text(bytes)) {
        corbel__print(in->out, "'");
        for (const uint8_t *quote; (quote = memchr(bytes.ptr, '\'', bytes.len)) != NULL;) {
            corbel__print_escaped(in->out, corbel_bytes_of(bytes.ptr, (size_t)(quote - bytes.ptr)));
            corbel__print(in->out, "\\'");
            bytes = corbel_bytes_of(quote + 1, bytes.len - (size_t)(quote + 1 - bytes.ptr));
        }
        corbel__print_escaped(in->out, bytes);
        corbel__print(in->out, "'");
    } else {
        print_flat(in, item);
    }
}

/* Tokens may nest deeper than is indented, and the innermost has the dates. */
static void search_deeper(const inspector *in, corbel_item item, place at)
{
    corbel_buffer nowhere = {0};
    printer discarded = print_to(&nowhere);
    print_item(&(inspector){&discarded, MAX_SEARCH_DEPTH, in->scratch, in->findings}, item, at);
}

static void print_item(inspector *in, corbel_item item, place at)
{
    role what = at.role;
    corbel_type type = at.depth < in->max_depth ? corbel_type_of(item) : CORBEL_TYPE_NONE;
    if (type == CORBEL_TYPE_ARRAY || type == CORBEL_TYPE_MAP) {
        print_container(in, item, at);
    } else if (type == CORBEL_TYPE_BYTES) {
        print_bytes(in, item, at);
    } else if (type == CORBEL_TYPE_TAG && !is_bignum_tag(corbel_get_tag(item))) {
        uint64_t tag = corbel_get_tag(item);
        meaning m = meaning_of_tag(tag);
        comment(in, "", m.name, " ");
        corbel__print_integer(in->out, tag, false);
        corbel__print(in->out, "(");
        print_item(in, corbel_untag(item, tag),
                   inside(at, tag == TAG_SELF_DESCRIBED ? what : m.role));
        corbel__print(in->out, ")");
    } else {
        print_leaf(in, item, what);
    }
    if (at.depth == in->max_depth && at.depth < MAX_SEARCH_DEPTH && at.is_own) {
        search_deeper(in, item, at);
    }
}

static void warn_of_date(inspector *in, const char *warning, found_date date)
{
    if (date.is_found) {
        new_line(in, 0);
        remark(in, warning, format_date(date.seconds).text);
    }
}

void print_annotated(corbel_item root, meaning whole, corbel_scratch scratch, findings *found,
                     printer *out)
{
    inspector in = {out, CORBEL_MAX_INDENT, scratch, found};
    remark(&in, whole.name, ", " UNVERIFIED_WARNING "\n");
    print_item(&in, root, (place){.role = whole.role, .is_own = true});
    warn_of_date(&in, "WARNING: the token expired at ", found->expired);
    warn_of_date(&in, "WARNING: the token is not yet valid: not before ", found->early);
}
