/* inspect: diagnostic notation, indented, with wrapped CBOR opened and names in comments. */
#include "../../src/inner/decode.h"
#include "../../src/inner/text.h"
#include "../dates.h"
#include "../explain.h"
#include "../io/input.h"
#include "../io/output.h"
#include "../memory.h"
#include "../path.h"
#include "../registry.h"
#include "commands.h"
#include "corbel/corbel.h"

/* Below this depth everything goes on one line, which bounds the recursion. */
enum { MAX_INDENT = 32, TAG_CWT = 61, TAG_UCCS = 601 };

/* What an item is to the one around it. */
typedef enum {
    ANYTHING,
    MESSAGE,
    SIGNERS,
    SIGNER,
    COUNTERSIGNATURES, /* one, or an array of them */
    VDS,
    PROOFS,
    HEADERS,
    PAYLOAD,
    CLAIMS,
    NAMED_CLAIMS,
    BUNDLE,
    CCA,
    ALG,
    DATE,
    OPAQUE
} role;

typedef struct {
    const char *name;
    role role;
} meaning;

typedef struct {
    int64_t label;
    meaning meaning;
} entry;

static const entry header_labels[] = {{1, {"alg", ALG}},
                                      {2, {"crit", ANYTHING}},
                                      {3, {"content type", ANYTHING}},
                                      {4, {"kid", OPAQUE}},
                                      {5, {"IV", OPAQUE}},
                                      {6, {"Partial IV", OPAQUE}},
                                      {7, {"counter signature", COUNTERSIGNATURES}},
                                      {9, {"CounterSignature0", OPAQUE}},
                                      {11, {"countersignature", COUNTERSIGNATURES}},
                                      {12, {"countersignature0", OPAQUE}},
                                      {15, {"CWT Claims", CLAIMS}},
                                      {16, {"typ", ANYTHING}},
                                      {32, {"x5bag", OPAQUE}},
                                      {33, {"x5chain", OPAQUE}},
                                      {34, {"x5t", ALG}},
                                      {35, {"x5u", ANYTHING}},
                                      {258, {"payload hash alg", ALG}},
                                      {259, {"preimage content type", ANYTHING}},
                                      {260, {"payload location", ANYTHING}},
                                      {394, {"receipts", ANYTHING}},
                                      {395, {"vds", VDS}},
                                      {396, {"vdp", PROOFS}},
                                      {0}};

static const entry proof_labels[] = {
    {-1, {"inclusion proofs", ANYTHING}}, {-2, {"consistency proofs", ANYTHING}}, {0}};

static const entry vds_names[] = {{CORBEL_VDS_RFC9162_SHA256, {"RFC9162_SHA256", ANYTHING}},
                                  {CORBEL_VDS_CCF, {"CCF", ANYTHING}},
                                  {0}};

static const entry cca_labels[] = {
    {CORBEL_CCA_PLATFORM_TOKEN, {"cca-platform-token", ANYTHING}},
    {CORBEL_CCA_REALM_TOKEN, {"cca-realm-delegated-token", ANYTHING}},
    {0}};

static const entry tags[] = {{CORBEL_MAC0, {"COSE_Mac0", MESSAGE}},
                             {CORBEL_SIGN1, {"COSE_Sign1", MESSAGE}},
                             {CORBEL_SIGN, {"COSE_Sign", MESSAGE}},
                             {TAG_CWT, {"CWT", ANYTHING}},
                             {TAG_EPOCH_DATE, {NULL, DATE}},
                             {TAG_UCCS, {"UCCS", CLAIMS}},
                             {CORBEL_TAG_BUNDLE, {"detached EAT bundle", BUNDLE}},
                             {CORBEL_TAG_CCA, {"CCA token", CCA}},
                             {CORBEL_TAG_CCA_CMW, {"CCA token", CCA}},
                             {0}};

static meaning look_up(const entry *table, int64_t label)
{
    while (table->label != 0 && table->label != label) {
        table++;
    }
    return table->meaning;
}

static meaning meaning_of_tag(uint64_t tag)
{
    return look_up(tags, tag <= INT64_MAX ? (int64_t)tag : 0);
}

/* The item's value if it is a plain integer of 64 bits, else 0. */
static int64_t integer_of(corbel_item item)
{
    corbel_head head = {.type = corbel_type_of(item)};
    if (head.type <= CORBEL_TYPE_NINT) {
        corbel__head_decode(item.at, &head);
    }
    return head.type <= CORBEL_TYPE_NINT && head.argument <= INT64_MAX ? corbel_get_int(item) : 0;
}

static meaning meaning_of_member(role map, int64_t label)
{
    if (map == CCA || map == PROOFS) {
        return look_up(map == CCA ? cca_labels : proof_labels, label);
    }
    if (map == HEADERS) {
        meaning known = look_up(header_labels, label);
        return known.name ? known : (meaning){registered_parameter(label), ANYTHING};
    }
    if (map != CLAIMS && map != PAYLOAD) {
        return (meaning){NULL, map == NAMED_CLAIMS ? CLAIMS : ANYTHING};
    }
    const char *name = registered_claim(label);
    if (label >= CORBEL_CWT_EXP && label <= CORBEL_CWT_IAT) {
        return (meaning){name, DATE};
    }
    return (meaning){name, label == CORBEL_EAT_SUBMODS ? NAMED_CLAIMS : ANYTHING};
}

static meaning meaning_of_element(role array, size_t index, corbel_item element)
{
    static const meaning message[] = {{"protected", HEADERS},
                                      {"unprotected", HEADERS},
                                      {"payload", PAYLOAD},
                                      {"signature", OPAQUE},
                                      {"signatures", SIGNERS}};
    if (array == COUNTERSIGNATURES) {
        array = corbel_type_of(element) == CORBEL_TYPE_ARRAY ? SIGNERS : SIGNER;
    }
    if ((array == MESSAGE && index < 4) || (array == SIGNER && index < 3)) {
        index += array == SIGNER && index == 2;
        return message[index + (index == 3 && corbel_type_of(element) == CORBEL_TYPE_ARRAY)];
    }
    if (array == BUNDLE && index == 1) {
        return (meaning){"detached claims sets", NAMED_CLAIMS};
    }
    return (meaning){NULL, array == SIGNERS                  ? SIGNER
                           : array == OPAQUE || array == ALG ? array
                                                             : ANYTHING};
}

typedef struct {
    printer out;
    corbel_scratch scratch; /* for checking and printing; the reader has its own */
} inspector;

static void comment(inspector *in, const char *before, const char *text, const char *after)
{
    if (text) { /* a slash would end the plain form of comment */
        corbel__print(&in->out, before);
        corbel__print(&in->out, strchr(text, '/') ? "/* " : "/ ");
        corbel__print(&in->out, text);
        corbel__print(&in->out, strchr(text, '/') ? " */" : " /");
        corbel__print(&in->out, after);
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
        options.sink = (corbel_sink){forward, &in->out};
        corbel_diag(encoded, &options, NULL);
    } else {
        comment(in, "", corbel_status_text(status), " h'");
        corbel__print_hex(&in->out, encoded);
        corbel__print(&in->out, "'");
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
    if (what == ALG && number >= INT32_MIN && number <= INT32_MAX) {
        comment(in, " ", corbel_alg_name((corbel_alg)number), "");
    } else if (what == VDS) {
        comment(in, " ", look_up(vds_names, number).name, "");
    } else if (what == DATE && number != 0) {
        comment(in, " ", format_date(number).text, "");
    }
}

static void new_line(inspector *in, size_t depth)
{
    corbel__print(&in->out, "\n");
    for (; depth > 0; depth--) {
        corbel__print(&in->out, "  ");
    }
}

static void print_item(inspector *in, corbel_item item, role what, size_t depth, size_t indent);

static void print_container(inspector *in, corbel_item item, role what, size_t depth, size_t indent)
{
    bool is_map = corbel_type_of(item) == CORBEL_TYPE_MAP;
    corbel_iter it = corbel_iterate(item);
    corbel_item key;
    corbel_item value;
    size_t index = 0;
    corbel__print(&in->out, is_map ? "{" : "[");
    corbel__print(&in->out, info_of(item.at) == CORBEL_INDEFINITE ? "_ " : "");
    for (; is_map ? corbel_next_pair(&it, &key, &value) : corbel_next(&it, &value); index++) {
        meaning m = is_map ? meaning_of_member(what, integer_of(key))
                           : meaning_of_element(what, index, value);
        corbel__print(&in->out, index > 0 ? "," : "");
        new_line(in, indent + 1);
        comment(in, "", m.name, " ");
        if (is_map) {
            print_flat(in, key);
            corbel__print(&in->out, ": ");
        }
        print_item(in, value, m.role, depth + 1, indent + 1);
    }
    if (index > 0) {
        new_line(in, indent);
    }
    corbel__print(&in->out, is_map ? "}" : "]");
}

/* Bytes that happen to be a lone number or string are more likely not CBOR at all. */
static void print_bytes(inspector *in, corbel_item item, role what, size_t depth, size_t indent)
{
    corbel_bytes bytes = corbel_get_bytes(item);
    corbel_reader reader;
    corbel_type inner = corbel_type_of(corbel_read(&reader, bytes, in->scratch));
    if (what != OPAQUE && what != ALG && inner >= CORBEL_TYPE_ARRAY && inner <= CORBEL_TYPE_TAG) {
        corbel__print(&in->out, "<< ");
        print_item(in, corbel_enter(item, 0), what, depth + 1, indent);
        corbel__print(&in->out, " >>");
    } else if ((what == PAYLOAD || what == OPAQUE) && bytes.len > 0 && is_harmless_text(bytes)) {
        corbel__print(&in->out, "'");
        for (const uint8_t *quote; (quote = memchr(bytes.ptr, '\'', bytes.len)) != NULL;) {
            corbel__print_escaped(&in->out,
                                  corbel_bytes_of(bytes.ptr, (size_t)(quote - bytes.ptr)));
            corbel__print(&in->out, "\\'");
            bytes = corbel_bytes_of(quote + 1, bytes.len - (size_t)(quote + 1 - bytes.ptr));
        }
        corbel__print_escaped(&in->out, bytes);
        corbel__print(&in->out, "'");
    } else {
        print_flat(in, item);
    }
}

static void print_item(inspector *in, corbel_item item, role what, size_t depth, size_t indent)
{
    corbel_type type = depth < MAX_INDENT ? corbel_type_of(item) : CORBEL_TYPE_NONE;
    if (type == CORBEL_TYPE_ARRAY || type == CORBEL_TYPE_MAP) {
        print_container(in, item, what, depth, indent);
    } else if (type == CORBEL_TYPE_BYTES) {
        print_bytes(in, item, what, depth, indent);
    } else if (type == CORBEL_TYPE_TAG && !is_bignum_tag(corbel_get_tag(item))) {
        uint64_t tag = corbel_get_tag(item);
        meaning m = meaning_of_tag(tag);
        comment(in, "", m.name, " ");
        corbel__print_integer(&in->out, tag, false);
        corbel__print(&in->out, "(");
        print_item(in, corbel_untag(item, tag), tag == TAG_SELF_DESCRIBED ? what : m.role,
                   depth + 1, indent);
        corbel__print(&in->out, ")");
    } else {
        print_leaf(in, item, what);
    }
}

/* Refuses what is neither a message nor one of the things that hold messages or claims. */
static role role_of(const cbor_input *input, corbel_item root, const char **title, workspace *work)
{
    root = corbel_untag(root, TAG_SELF_DESCRIBED);
    corbel_type type = corbel_type_of(root);
    meaning tag = meaning_of_tag(type == CORBEL_TYPE_TAG ? corbel_get_tag(root) : 0);
    if (type == CORBEL_TYPE_MAP || tag.role == CLAIMS || tag.role == BUNDLE || tag.role == CCA) {
        *title = tag.name ? tag.name : "claims set";
        return CLAIMS;
    }
    corbel_unverified seen = {.signer_count = 1};
    corbel_status status = CORBEL_OK;
    for (size_t i = 0; i < seen.signer_count; i++) {
        do {
            status = corbel_peek(
                input->cbor, i,
                &(corbel_verify_options){.scratch = work->scratch, .error = &work->error}, &seen);
        } while (again(work, status));
    }
    if (status != CORBEL_OK) {
        fail(EXIT_REFUSED, "%s: %s", input->name,
             explain_message(status, &work->error, input->cbor, work->scratch).text);
    }
    *title = look_up(tags, seen.type).name;
    return MESSAGE;
}

int run_inspect(const arguments *args)
{
    cbor_input input = read_cbor_at(args, EXPECT_MESSAGE);
    workspace *work =
        new_workspace(4 * (input.cbor.len < INPUT_LIMIT / 16 ? input.cbor.len : 0) + 4096);
    corbel_scratch scratch = new_workspace(0)->scratch;
    corbel_reader reader;
    const char *title;
    role what = role_of(&input, corbel_read(&reader, input.cbor, scratch), &title, work);
    corbel_status status;
    do {
        inspector in = {print_to(&work->out), scratch};
        corbel__print(&in.out, "# ");
        corbel__print(&in.out, title);
        corbel__print(&in.out, ", UNVERIFIED: no signature has been checked\n");
        print_item(&in, corbel_read(&reader, input.cbor, work->scratch), what, 0, 0);
        work->error = reader.error;
        status = reader.status != CORBEL_OK ? reader.status : corbel__print_finish(&in.out);
    } while (again(work, status));
    if (status != CORBEL_OK) {
        refuse_cbor(input.name, status, &work->error, input.cbor, 0);
    }
    write_output(args, output_of(work), CONTENT_LINE, false);
    return 0;
}
