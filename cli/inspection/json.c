/* A message as JSON: its parts by name, and then what was found of its dates and certificates.
 *
 * Nothing here has been checked, so each header value and claims set is converted by itself, and
 * one that cannot be is shown as its bytes. What a message chooses never becomes a name in an
 * object that has names of ours. */
#include "json.h"

#include "../dates.h"
#include "../io/output.h"
#include "corbel/claims.h"

typedef struct {
    printer *out;
    workspace *work;       /* for one call at a time, which may move its memory */
    corbel_scratch levels; /* all the readers here share it, since none of them joins strings */
    size_t certificates;
} reporter;

/* Adds a member to an object that has one already. */
static void add_name(reporter *r, const char *name)
{
    corbel__print(r->out, ",\"");
    corbel__print(r->out, name);
    corbel__print(r->out, "\":");
}

/* The text needs no escapes, or has them. */
static void print_quoted(reporter *r, const char *text)
{
    corbel__print(r->out, "\"");
    corbel__print(r->out, text);
    corbel__print(r->out, "\"");
}

static void add_text(reporter *r, const char *name, const char *text)
{
    add_name(r, name);
    print_quoted(r, text);
}

static void add_flag(reporter *r, const char *name, bool flag)
{
    add_name(r, name);
    corbel__print(r->out, flag ? "true" : "false");
}

/* A string's content, with any chunks joined in memory of its own. */
static corbel_bytes content_of(corbel_item string)
{
    size_t size = info_of(string.at) == CORBEL_INDEFINITE ? corbel__string_size(string.at) : 0;
    corbel_buffer joined = {size > 0 ? allocate(size) : NULL, size, 0};
    corbel_bytes bytes;
    corbel__join(string.at, &joined, &bytes);
    return bytes;
}

/* What a byte string wraps. It does not exist if the item is anything else. */
static corbel_item unwrap(reporter *r, corbel_reader *reader, corbel_item item)
{
    bool is_bytes = corbel_type_of(item) == CORBEL_TYPE_BYTES;
    return corbel_read(reader, is_bytes ? content_of(item) : corbel_string(""), r->levels);
}

static void print_converted(reporter *r, corbel_item item,
                            corbel_status (*to_json)(corbel_item, corbel_buffer *))
{
    corbel_bytes cbor = corbel_get_encoded(item);
    corbel_status status;
    do {
        corbel_reader reader;
        status = to_json(corbel_read(&reader, cbor, r->work->scratch), &r->work->out);
    } while (again(r->work, status));
    if (status == CORBEL_OK) {
        corbel__print_bytes(r->out, r->work->out.ptr, r->work->out.len);
        return;
    }
    corbel__print(r->out, "{\"unreadable\":\"");
    corbel__print_escaped(r->out, corbel_string(corbel_status_text(status)));
    corbel__print(r->out, "\",\"cbor\":\"");
    corbel__print_base64(r->out, cbor, true);
    corbel__print(r->out, "\"}");
}

static void print_value(reporter *r, corbel_item item)
{
    print_converted(r, item, corbel_item_to_json);
}

static bool has_member(corbel_item map, const char *name)
{
    corbel_item key;
    corbel_item value;
    for (corbel_iter it = corbel_iterate(map); corbel_next_pair(&it, &key, &value);) {
        if (corbel_equals(key, corbel_text_value(name))) {
            return true;
        }
    }
    return false;
}

/* As token verify has it, the members of a Nitro document are no claims, and keep their names. */
static void print_claims(reporter *r, corbel_item item)
{
    bool are_claims = corbel_type_of(item) == CORBEL_TYPE_MAP &&
                      !(has_member(item, "module_id") && has_member(item, "cabundle"));
    print_converted(r, item, are_claims ? corbel_claims_to_json : corbel_item_to_json);
}

/* As among claims, a text that could pass for another label gets a second pair of quotes. */
static void print_text_label(reporter *r, corbel_bytes text, role map)
{
    bool is_ambiguous = text.len > 0 && text.ptr[0] != 0 && strchr("\"(-0123456789", text.ptr[0]);
    is_ambiguous = is_ambiguous || map == CCA || (map == HEADERS && is_parameter_name(text));
    corbel__print(r->out, is_ambiguous ? "\\\"" : "");
    corbel__print_escaped(r->out, text);
    corbel__print(r->out, is_ambiguous ? "\\\"" : "");
}

static void print_label(reporter *r, corbel_item key, role map, const char *name)
{
    bool is_text = corbel_type_of(key) == CORBEL_TYPE_TEXT;
    corbel_bytes text = is_text ? content_of(key) : corbel_string("");
    corbel_head head;
    corbel__print(r->out, "\"");
    if (name) {
        corbel__print(r->out, name);
    } else if (corbel__integer_head(key.at, &head)) {
        corbel__print_integer(r->out, head.argument, head.type == CORBEL_TYPE_NINT);
    } else if (is_text && corbel__utf8_prefix(text) == text.len) {
        print_text_label(r, text, map);
    } else {
        corbel__print(r->out, "(");
        corbel__print_hex(r->out, corbel_get_encoded(key));
        corbel__print(r->out, ")");
    }
    corbel__print(r->out, "\":");
}

typedef void value_printer(reporter *r, corbel_item value, role what);

static void print_map(reporter *r, corbel_item map, role what, value_printer *print)
{
    if (corbel_type_of(map) != CORBEL_TYPE_MAP) {
        print_value(r, map);
        return;
    }
    corbel_item key;
    corbel_item value;
    const char *separator = "";
    corbel__print(r->out, "{");
    for (corbel_iter it = corbel_iterate(map); corbel_next_pair(&it, &key, &value);) {
        meaning m = meaning_of_member(what, integer_of(key));
        corbel__print(r->out, separator);
        print_label(r, key, what, m.name);
        print(r, value, m.role);
        separator = ",";
    }
    corbel__print(r->out, "}");
}

static void print_parameter(reporter *r, corbel_item value, role what)
{
    const char *name = name_of_value(what, integer_of(value));
    if (name) {
        print_quoted(r, name);
    } else if (what == CLAIMS) {
        print_claims(r, value);
    } else {
        print_value(r, value);
    }
}

/* The first two elements of a message or a signer, as the first two members of an object. */
static void print_headers(reporter *r, corbel_item layer)
{
    corbel_reader reader;
    corbel_item protected_map = unwrap(r, &reader, corbel_at(layer, 0));
    corbel__print(r->out, "\"protected\":");
    if (corbel_exists(protected_map)) {
        print_map(r, protected_map, HEADERS, print_parameter);
    } else {
        corbel__print(r->out, "{}");
    }
    add_name(r, "unprotected");
    print_map(r, corbel_at(layer, 1), HEADERS, print_parameter);
}

static void add_signatures(reporter *r, corbel_item last)
{
    if (corbel_type_of(last) != CORBEL_TYPE_ARRAY) {
        add_name(r, "signature");
        print_value(r, last);
        return;
    }
    add_name(r, "signatures");
    corbel__print(r->out, "[");
    const char *opening = "{";
    corbel_item signer;
    for (corbel_iter it = corbel_iterate(last); corbel_next(&it, &signer); opening = ",{") {
        corbel__print(r->out, opening);
        print_headers(r, signer);
        add_name(r, "signature");
        print_value(r, corbel_at(signer, 2));
        corbel__print(r->out, "}");
    }
    corbel__print(r->out, "]");
}

static corbel_item without_tags(corbel_item item)
{
    while (corbel_type_of(item) == CORBEL_TYPE_TAG) {
        item = corbel_untag(item, corbel_get_tag(item));
    }
    return item;
}

/* What the item is and the tags that it has, as the first two members of an object. */
static void print_type(reporter *r, corbel_item item, meaning m)
{
    corbel__print(r->out, "\"type\":");
    print_quoted(r, m.name);
    add_name(r, "tags");
    corbel__print(r->out, "[");
    for (const char *separator = ""; corbel_type_of(item) == CORBEL_TYPE_TAG; separator = ",") {
        uint64_t tag = corbel_get_tag(item);
        corbel__print(r->out, separator);
        corbel__print_integer(r->out, tag, false);
        item = corbel_untag(item, tag);
    }
    corbel__print(r->out, "]");
}

/* Inside something else, a message is known by its tag. */
static bool is_message(reporter *r, corbel_item item, meaning *m)
{
    return corbel_type_of(item) == CORBEL_TYPE_TAG &&
           identify(corbel_get_encoded(item), r->work, m) == CORBEL_OK && m->role == MESSAGE;
}

static void add_payload(reporter *r, corbel_item payload, corbel_item inside)
{
    add_name(r, "payload");
    print_value(r, payload);
    if (corbel_type_of(payload) != CORBEL_TYPE_BYTES) {
        return;
    }
    corbel_bytes bytes = content_of(payload);
    inside = corbel_untag(inside, TAG_SELF_DESCRIBED);
    corbel_type type = corbel_type_of(inside);
    meaning m;
    if (type == CORBEL_TYPE_MAP) {
        add_name(r, "claims");
        print_claims(r, inside);
    } else if (is_container(type) && !is_message(r, inside, &m)) {
        add_name(r, "content");
        print_value(r, inside);
    } else if (bytes.len > 0 && is_harmless_text(bytes)) {
        add_name(r, "text");
        corbel__print(r->out, "\"");
        corbel__print_escaped(r->out, bytes);
        corbel__print(r->out, "\"");
    }
}

/* Adds a message's members to an open object that has none or ends in a comma. `depth` messages are
 * around it. */
static void print_message(reporter *r, corbel_item message, meaning m, size_t depth)
{
    corbel_item parts = without_tags(message);
    corbel_reader reader;
    corbel_item inside = unwrap(r, &reader, corbel_at(parts, 2));
    print_type(r, message, m);
    corbel__print(r->out, ",");
    print_headers(r, parts);
    add_payload(r, corbel_at(parts, 2), inside);
    add_signatures(r, corbel_at(parts, 3));
    if (depth < CORBEL_MAX_TOKEN_DEPTH && is_message(r, inside, &m)) {
        add_name(r, "nested");
        corbel__print(r->out, "{");
        print_message(r, inside, m, depth + 1);
        corbel__print(r->out, "}");
    }
}

/* A token in a bundle or a CCA collection. In the latter it may come after its content format. */
static void print_wrapped_token(reporter *r, corbel_item value, role what)
{
    (void)what;
    bool has_format = corbel_type_of(value) == CORBEL_TYPE_ARRAY && corbel_get_size(value) == 2;
    corbel_reader reader;
    corbel_item token = unwrap(r, &reader, has_format ? corbel_at(value, 1) : value);
    meaning m;
    if (is_message(r, token, &m)) {
        corbel__print(r->out, "{");
        print_message(r, token, m, 0);
        corbel__print(r->out, "}");
    } else {
        print_value(r, value);
    }
}

static void print_wrapped_claims(reporter *r, corbel_item value, role what)
{
    (void)what;
    corbel_reader reader;
    corbel_item claims = unwrap(r, &reader, value);
    print_claims(r, corbel_type_of(claims) == CORBEL_TYPE_MAP ? claims : value);
}

/* A claims set, a bundle or a CCA collection. */
static void print_unsigned(reporter *r, corbel_item root, meaning m)
{
    print_type(r, root, m);
    corbel_item inside = without_tags(root);
    if (m.role == CLAIMS) {
        add_name(r, "claims");
        print_claims(r, inside);
    } else if (m.role == CCA) {
        add_name(r, "tokens");
        print_map(r, inside, CCA, print_wrapped_token);
    } else if (corbel_type_of(inside) == CORBEL_TYPE_ARRAY && corbel_get_size(inside) == 2) {
        add_name(r, "token");
        print_wrapped_token(r, corbel_at(inside, 0), MESSAGE);
        add_name(r, "detached");
        print_map(r, corbel_at(inside, 1), NAMED_CLAIMS, print_wrapped_claims);
    } else {
        add_name(r, "content");
        print_value(r, inside);
    }
}

static void print_certificate(void *context, const found_certificate *cert)
{
    reporter *r = context;
    corbel__print(r->out, r->certificates++ > 0 ? ",{\"in\":" : "{\"in\":");
    print_quoted(r, cert->holder);
    if (cert->is_readable) {
        add_text(r, "subject", cert->summary.subject);
        add_text(r, "issuer", cert->summary.issuer);
        add_text(r, "not_before", format_date(cert->summary.not_before).text);
        add_text(r, "not_after", format_date(cert->summary.not_after).text);
        add_flag(r, "expired", cert->is_expired);
        add_flag(r, "not_yet_valid", cert->is_early);
    } else {
        add_text(r, "unreadable", "not an X.509 certificate in DER");
    }
    corbel__print(r->out, "}");
}

/* The notation is printed to nowhere, so that both forms always report the same. */
static void add_findings(reporter *r, corbel_item root, meaning whole, int64_t now)
{
    findings found = {.now = now, .on_certificate = print_certificate, .context = r};
    corbel_buffer nowhere = {0};
    printer discarded = print_to(&nowhere);
    add_name(r, "certificates");
    corbel__print(r->out, "[");
    print_annotated(root, whole, r->levels, &found, &discarded);
    corbel__print(r->out, "]");
    add_flag(r, "expired", found.expired.is_found);
    add_flag(r, "not_yet_valid", found.early.is_found);
}

void print_report(corbel_item root, meaning whole, corbel_scratch scratch, int64_t now,
                  printer *out)
{
    reporter r = {out, new_workspace(0), scratch, 0};
    corbel__print(out, "{\"verified\":false,\"warning\":\"" UNVERIFIED_WARNING "\",");
    if (whole.role == MESSAGE) {
        print_message(&r, root, whole, 0);
    } else {
        print_unsigned(&r, root, whole);
    }
    add_findings(&r, root, whole, now);
    corbel__print(out, "}");
}
