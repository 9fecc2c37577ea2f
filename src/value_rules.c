/* Checking and normalizing by dCBOR and by the rules for tags 1, 4 and 5.
 *
 * One pass goes over the heads of valid CBOR. A rule replaces an item by one item, so counts stay
 * right and the pass needs no stack. To check, it stops at the first item that a rule would change.
 * To normalize, it makes a draft in scratch, which has the right values in any serialization;
 * corbel_normalize then serializes that, and finds the keys that have become equal. */
#include "corbel/value_rules.h"
#include "corbel/number.h"

#include "ieee754.h"
#include "inner/encode.h"
#include "inner/item.h"

/* In UTF-8, U+0300 is the first character to begin with this byte. All text below it is in NFC. */
enum { FIRST_COMBINING_BYTE = 0xcc };

typedef struct {
    const corbel_value_rules *options;
    bool rewrites;
    corbel_buffer draft;
    corbel_scratch spare;
    size_t spare_needed; /* the most that one item has asked for */
    corbel_status status;
} rules_pass;

/* Each apply_ function takes the head at `at`. It returns what follows the item if it has added
 * that to the draft, and NULL if the head is to be copied or the pass has failed. */

static const uint8_t *refuse_by_rule(rules_pass *pass, corbel_status status)
{
    pass->status = status;
    return NULL;
}

static bool has_spare(rules_pass *pass, size_t size)
{
    if (size > pass->spare_needed) {
        pass->spare_needed = size;
    }
    if (size > pass->spare.cap) {
        pass->status = CORBEL_ERR_SCRATCH;
    }
    return pass->status == CORBEL_OK;
}

/* The integer that equals a float, if there is one that the rules allow. */
static bool reduces_to(const rules_pass *pass, uint64_t bits, corbel_value *integer)
{
    uint64_t size;
    bool exact;
    if (bits == MINUS_TWO_TO_THE_64) {
        *integer = (corbel_value){UINT64_MAX, NULL, CORBEL_TYPE_NINT};
    } else if (!corbel__float_truncate(bits, &size, &exact) || !exact) {
        return false;
    } else if (bits & DOUBLE_SIGN && size > 0) {
        *integer = (corbel_value){size - 1, NULL, CORBEL_TYPE_NINT};
    } else {
        *integer = (corbel_value){size, NULL, CORBEL_TYPE_UINT};
    }
    return !pass->options->dcbor || integer->type == CORBEL_TYPE_UINT ||
           integer->argument <= INT64_MAX;
}

static const uint8_t *apply_reduction(rules_pass *pass, const uint8_t *at, bool is_date)
{
    corbel_head head;
    const uint8_t *next = corbel__head_decode(at, &head);
    uint64_t bits = corbel__float_widen(head.argument, head.info);
    corbel_value integer;
    if (!reduces_to(pass, bits, &integer)) {
        return is_date && !is_finite(bits) ? refuse_by_rule(pass, CORBEL_ERR_TAG_RULE) : NULL;
    }
    if (!pass->rewrites) {
        return refuse_by_rule(pass, CORBEL_ERR_NOT_REDUCED);
    }
    corbel__append_head(&pass->draft, integer.type, integer.argument);
    return next;
}

/* Takes the NFC of a text: into the draft, or to compare it with the text. */
typedef struct {
    rules_pass *pass;
    corbel_bytes unmatched;
} nfc_receiver;

static corbel_status receive_nfc(void *context, corbel_bytes piece)
{
    nfc_receiver *to = context;
    if (to->pass->rewrites) {
        corbel__append(&to->pass->draft, piece.ptr, piece.len);
        return CORBEL_OK;
    }
    if (piece.len > to->unmatched.len ||
        !bytes_equal(piece, corbel_bytes_of(to->unmatched.ptr, piece.len))) {
        return CORBEL_ERR_NOT_NFC;
    }
    to->unmatched = bytes_from(to->unmatched, piece.len);
    return CORBEL_OK;
}

static bool may_combine(corbel_bytes text)
{
    for (size_t i = 0; i < text.len; i++) {
        if (text.ptr[i] >= FIRST_COMBINING_BYTE) {
            return true;
        }
    }
    return false;
}

static const uint8_t *apply_nfc(rules_pass *pass, const uint8_t *at)
{
    const corbel_nfc *nfc = &pass->options->nfc;
    corbel_buffer *draft = &pass->draft;
    if (info_of(at) == CORBEL_INDEFINITE && !has_spare(pass, corbel__string_size(at))) {
        return NULL;
    }
    corbel_buffer joined = scratch_buffer(pass->spare);
    corbel_bytes text;
    corbel__join(at, &joined, &text);
    if (!may_combine(text)) {
        corbel__append_head(draft, CORBEL_TYPE_TEXT, text.len);
        corbel__append(draft, text.ptr, text.len);
        return corbel__skip(at);
    }
    if (!nfc->normalize) {
        return refuse_by_rule(pass, CORBEL_ERR_NFC_UNDECIDED);
    }
    size_t head = draft->len;
    draft->len += HEAD_MAX;
    nfc_receiver to = {pass, text};
    pass->status = nfc->normalize(nfc->context, text, (corbel_sink){receive_nfc, &to});
    if (pass->status == CORBEL_OK && !pass->rewrites && to.unmatched.len > 0) {
        pass->status = CORBEL_ERR_NOT_NFC;
    }
    if (draft->len <= draft->cap) {
        store_head(draft->ptr + head, CORBEL_TYPE_TEXT, CORBEL_WIDTH_8,
                   draft->len - head - HEAD_MAX);
    }
    return corbel__skip(at);
}

static const uint8_t *apply_dcbor(rules_pass *pass, const uint8_t *at)
{
    corbel_head head;
    if (corbel__integer_head(at, &head)) {
        bool is_too_low = head.type == CORBEL_TYPE_NINT && head.argument > INT64_MAX;
        return is_too_low ? refuse_by_rule(pass, CORBEL_ERR_DCBOR_INTEGER) : NULL;
    }
    switch (type_at(at)) {
    case CORBEL_TYPE_FLOAT:
        return apply_reduction(pass, at, false);
    case CORBEL_TYPE_TEXT:
        return apply_nfc(pass, at);
    case CORBEL_TYPE_SIMPLE:
        if (head.argument < CORBEL_FALSE || head.argument > CORBEL_NULL) {
            return refuse_by_rule(pass, CORBEL_ERR_DCBOR_SIMPLE);
        }
        return NULL;
    default:
        return NULL;
    }
}

/* The early draft's section 6.4.1. A bigfloat's bignum may end in zero bits, but not in a zero
 * byte. The size of a negative number is one more than its argument. */
static bool mantissa_is_reduced(const uint8_t *at, corbel_scale scale, const corbel_head *exponent)
{
    corbel_head head;
    corbel__head_decode(at, &head);
    uint32_t divisor = scale == CORBEL_DECIMAL_FRACTION ? 10 : 2;
    if (head.type == CORBEL_TYPE_UINT && head.argument == 0) {
        return exponent->type == CORBEL_TYPE_UINT && exponent->argument == 0;
    }
    if (is_integer(head.type)) {
        return head.argument % divisor != (head.type == CORBEL_TYPE_NINT ? divisor - 1 : 0);
    }
    divisor = scale == CORBEL_DECIMAL_FRACTION ? 10 : 256;
    magnitude digits = corbel__magnitude(head.content);
    uint32_t remainder = 0;
    for (size_t i = 0; i < digits.len; i++) {
        remainder = (remainder * 256 + (uint32_t)corbel__string_next(&digits.digits)) % divisor;
    }
    return digits.shortest && remainder != (head.argument == TAG_BIGNUM ? 0 : divisor - 1);
}

static void rewrite_scaled(rules_pass *pass, corbel_scale scale, const uint8_t *exponent,
                           const uint8_t *mantissa)
{
    size_t digits_size = (size_t)(corbel__skip(mantissa) - mantissa) + sizeof(uint64_t);
    size_t writer_size = digits_size + 4 * sizeof(corbel_writer_level);
    if (!has_spare(pass, digits_size + writer_size)) {
        return;
    }
    corbel_reader reader;
    corbel__reader_init(&reader, corbel_bytes_of(NULL, 0), CORBEL_NO_SCRATCH);
    corbel_buffer digits = {pass->spare.ptr, digits_size, 0};
    corbel_bignum number = corbel_get_bignum(item_at(&reader, mantissa), &digits);
    int64_t power = corbel_get_int(item_at(&reader, exponent));

    corbel_scratch tail = scratch_unused(&pass->draft);
    corbel_writer w;
    corbel_writer_start(&w, tail.ptr, tail.cap, CORBEL_PREFERRED_PLUS, NULL);
    corbel_writer_set_scratch(&w, corbel_scratch_of(digits.ptr + digits_size, writer_size));
    corbel_put_big_scaled(&w, scale, number, power);
    corbel_bytes written;
    corbel_status status = corbel_writer_finish(&w, &written);
    pass->draft.len += written.len;
    pass->status = status == CORBEL_OK || status == CORBEL_ERR_BUFFER ? reader.status : status;
}

static const uint8_t *apply_scaled(rules_pass *pass, const uint8_t *at, const corbel_head *tag)
{
    if (major_of(tag->content) != CORBEL_TYPE_ARRAY) {
        return refuse_by_rule(pass, CORBEL_ERR_TAG_RULE);
    }
    corbel_head pair;
    corbel__head_decode(tag->content, &pair);
    const uint8_t *exponent = corbel__take(&pair);
    const uint8_t *mantissa = exponent ? corbel__take(&pair) : NULL;
    if (!mantissa || corbel__take(&pair) || !is_integer(major_of(exponent))) {
        return refuse_by_rule(pass, CORBEL_ERR_TAG_RULE);
    }
    corbel_head head;
    corbel__head_decode(mantissa, &head);
    if (!is_integer(head.type) && !(head.type == CORBEL_TYPE_TAG && is_bignum_tag(head.argument))) {
        return refuse_by_rule(pass, CORBEL_ERR_TAG_RULE);
    }
    corbel__head_decode(exponent, &head);
    corbel_scale scale = (corbel_scale)tag->argument;
    if (mantissa_is_reduced(mantissa, scale, &head)) {
        return NULL;
    }
    if (!pass->rewrites) {
        return refuse_by_rule(pass, CORBEL_ERR_MANTISSA);
    }
    rewrite_scaled(pass, scale, exponent, mantissa);
    return corbel__skip(at);
}

/* Runs until the draft is longer than `stop`. Returns the offset of the last head that it took. */
static size_t run_rules(rules_pass *pass, corbel_bytes cbor, size_t stop)
{
    const uint8_t *last = cbor.ptr;
    bool is_date = false;
    for (const uint8_t *at = cbor.ptr;
         at != end_of(cbor) && pass->status == CORBEL_OK && pass->draft.len <= stop;) {
        corbel_head head;
        corbel__head_decode(at, &head);
        bool is_ruled_tag = pass->options->tag_rules && head.type == CORBEL_TYPE_TAG;
        last = at;
        at = NULL;
        if (is_date && type_at(last) == CORBEL_TYPE_FLOAT) {
            at = apply_reduction(pass, last, true);
        } else if (is_ruled_tag &&
                   (head.argument == CORBEL_DECIMAL_FRACTION || head.argument == CORBEL_BIGFLOAT)) {
            at = apply_scaled(pass, last, &head);
        } else if (pass->options->dcbor && *last != BREAK) {
            at = apply_dcbor(pass, last);
        }
        if (!at) {
            at = after_head(&head);
            corbel__append(&pass->draft, last, (size_t)(at - last));
        }
        is_date = is_ruled_tag && head.argument == TAG_EPOCH_DATE;
    }
    return offset_in(cbor, last);
}

static corbel_profile profile_under(const corbel_value_rules *options)
{
    return options->dcbor ? CORBEL_DETERMINISTIC | (options->profile & CORBEL_SEQUENCE)
                          : options->profile;
}

static corbel_status check_values(corbel_bytes cbor, const corbel_value_rules *options,
                                  corbel_error *error)
{
    rules_pass pass = {.options = options};
    size_t offset = run_rules(&pass, cbor, SIZE_MAX);
    if (pass.status != CORBEL_OK && error) {
        error->offset = offset;
    }
    return pass.status;
}

corbel_status corbel_check_values(corbel_bytes cbor, const corbel_value_rules *options)
{
    corbel_status status =
        corbel_check(cbor, profile_under(options), options->scratch, options->error);
    if (status != CORBEL_OK || (!options->dcbor && !options->tag_rules)) {
        return status;
    }
    return check_values(cbor, options, options->error);
}

/* Scratch holds the spare room, then the draft, and then what corbel_normalize works in. */
static corbel_status serialize_draft(corbel_bytes cbor, const rules_pass *measured,
                                     corbel_buffer *out, corbel_error *error)
{
    const corbel_value_rules *options = measured->options;
    size_t used = measured->spare_needed + measured->draft.len;
    size_t levels = scratch_depth(options->scratch);
    if (used > options->scratch.cap) {
        error->needed = used + sizeof(size_t) + levels * CORBEL_SCRATCH_PER_LEVEL;
        return CORBEL_ERR_SCRATCH;
    }
    rules_pass pass = {options, true, {0}, options->scratch, 0, CORBEL_OK};
    if (used > 0) {
        pass.draft.ptr = (uint8_t *)options->scratch.ptr + measured->spare_needed;
        pass.draft.cap = measured->draft.len;
    }
    error->offset = run_rules(&pass, cbor, SIZE_MAX);
    corbel_bytes draft = corbel_written(pass.draft);
    corbel_status status = pass.status;
    if (status != CORBEL_OK) {
        return status;
    }
    /* A mantissa that has lost its zeros may have become an integer that dCBOR lacks. */
    if (options->dcbor && options->tag_rules) {
        status = check_values(draft, options, error);
    }
    corbel_scratch rest = scratch_after(options->scratch, used);
    if (status == CORBEL_OK) {
        status = corbel_normalize(draft, profile_under(options), rest, out, error);
    }
    if (status == CORBEL_ERR_DEPTH || status == CORBEL_ERR_SCRATCH) {
        error->needed += used + sizeof(size_t) + levels * CORBEL_SCRATCH_PER_LEVEL;
        return CORBEL_ERR_SCRATCH;
    }
    if (status != CORBEL_OK && status != CORBEL_ERR_BUFFER) {
        pass.draft = (corbel_buffer){0};
        error->offset = run_rules(&pass, cbor, error->offset);
    }
    return status;
}

corbel_status corbel_normalize_values(corbel_bytes cbor, const corbel_value_rules *options,
                                      corbel_buffer *out)
{
    if (!options->dcbor && !options->tag_rules) {
        return corbel_normalize(cbor, options->profile, options->scratch, out, options->error);
    }
    out->len = 0;
    corbel_error error = {0};
    corbel_status status =
        corbel_check(cbor, options->profile & CORBEL_SEQUENCE, options->scratch, &error);
    if (status == CORBEL_OK) {
        rules_pass measured = {options, true, {0}, options->scratch, 0, CORBEL_OK};
        error.offset = run_rules(&measured, cbor, SIZE_MAX);
        status = measured.status;
        if (status == CORBEL_OK) {
            status = serialize_draft(cbor, &measured, out, &error);
        } else if (status == CORBEL_ERR_SCRATCH) {
            error.needed = measured.spare_needed + cbor.len;
        }
    }
    if (status != CORBEL_OK && options->error) {
        options->error->offset = error.offset;
        options->error->needed = error.needed;
    }
    return status;
}
