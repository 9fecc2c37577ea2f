/* The table of spellings, and choosing among them.
 *
 * The plain spellings come first: if binary, hex or base64 gives well-formed CBOR, that stands.
 * Otherwise each decoder of a framed spelling gets the text. One whose result is well-formed wins;
 * failing that, one that is sure of its frame, so that the fault is reported in the right bytes. */
#include "spelling.h"

#include <stdlib.h>

#include "../memory.h"
#include "corbel/reader.h"
#include "spelling/digits.h"
#include "spelling/dump.h"
#include "spelling/literals.h"
#include "spelling/others.h"
#include "spelling/qr.h"
#include "spelling/wrapped.h"

static const struct {
    const char *name, *in_words;
    decoder *decode;
    bool under_hex, under_base64; /* whether --in with that name tries it too */
} spellings[SPELLED_UNKNOWN] = {
    [SPELLED_BINARY] = {"binary", "binary", NULL, false, false},
    [SPELLED_HEX] = {"hex", "hex", decode_hex, true, false},
    [SPELLED_BASE64] = {"base64", "base64", decode_base64, false, true},
    [SPELLED_DUMP] = {"dump", "a hex dump", decode_dump, true, false},
    [SPELLED_LOG] = {"log", "a device's log", decode_log, true, false},
    [SPELLED_LIST] = {"list", "a list of bytes", decode_list, true, false},
    [SPELLED_STRING] = {"string", "a string of bytes", decode_string, true, false},
    [SPELLED_LABELLED] = {"labelled", "a labelled token", decode_labelled, true, true},
    [SPELLED_PEM] = {"pem", "PEM", decode_pem, false, true},
    [SPELLED_QR] = {"qr", "a QR code's text", decode_qr, false, false},
};

const char *spelling_name(spelling how)
{
    return spellings[how].name;
}

const char *spelling_in_words(spelling how)
{
    return spellings[how].in_words;
}

static bool is_acceptable(fit found, spelling how)
{
    return found >= FIT_POSSIBLE || (found == FIT_LOOSE && how == SPELLED_BASE64);
}

bool decode_spelling(corbel_bytes text, spelling how, corbel_buffer *out)
{
    decoded result = {.bytes = *out};
    fit found = how == SPELLED_HEX ? decode_hex(text, &result) : decode_base64(text, &result);
    *out = result.bytes;
    return is_acceptable(found, how);
}

bool decode_exact_base64(corbel_bytes text, corbel_buffer *out)
{
    decoded result = {.bytes = {out->ptr, out->cap, 0}};
    fit found = decode_base64(text, &result);
    *out = result.bytes;
    return found == FIT_POSSIBLE && out->len > 0;
}

bool is_as_expected(corbel_bytes cbor, expectation expected, corbel_scratch scratch)
{
    corbel_reader reader;
    if (expected >= EXPECT_MESSAGE && !starts_with_container(cbor)) {
        return false;
    }
    if (is_sequence(expected)) {
        corbel_read_sequence(&reader, cbor, 0, scratch);
    } else {
        corbel_read(&reader, cbor, scratch);
    }
    return reader.status == CORBEL_OK;
}

static reading reading_of(corbel_bytes cbor, spelling how, uint8_t *owned)
{
    return (reading){.cbor = cbor,
                     .spelling = how,
                     .rival = SPELLED_UNKNOWN,
                     .overruled = SPELLED_UNKNOWN,
                     .likelier = SPELLED_UNKNOWN,
                     .owned = owned};
}

static fit decode(corbel_bytes text, spelling how, reading *r)
{
    decoded out = {.bytes = {resize(NULL, text.len), text.len, 0}};
    fit found = spellings[how].decode(text, &out);
    *r = reading_of(corbel_written(out.bytes), how, out.bytes.ptr);
    r->doubt = out.doubt;
    if (found == FIT_DAMAGED) {
        r->trouble = out.damage;
        r->line = out.line;
    }
    return found;
}

/* A frame is read without decoration, as it is when it has to be guessed. */
static reading read_stated(corbel_bytes text, spelling stated)
{
    uint8_t *copy = stated > SPELLED_BASE64 ? resize(NULL, text.len) : NULL;
    reading r;
    fit found = decode(copy ? without_decoration(text, copy) : text, stated, &r);
    free(copy);
    if (is_acceptable(found, stated) || r.trouble) {
        return r;
    }
    if (stated == SPELLED_HEX) {
        r.trouble = "this is not hex, or has an odd number of digits";
    } else if (stated == SPELLED_BASE64) {
        r.trouble = "this is not base64";
    } else {
        r.trouble = "this is not spelled as --in says";
    }
    return r;
}

/* The three plain readings of a text, by spelling. */
typedef struct {
    reading of[SPELLED_BASE64 + 1];
    bool whole[SPELLED_BASE64 + 1], good[SPELLED_BASE64 + 1];
    bool odd_hex;
} readings;

/* The first well-formed reading but `other`, or SPELLED_UNKNOWN. */
static spelling first_good(const readings *all, spelling other)
{
    for (spelling how = SPELLED_BINARY; how <= SPELLED_BASE64; how++) {
        if (all->good[how] && how != other) {
            return how;
        }
    }
    return SPELLED_UNKNOWN;
}

/* Hex digits are a well-formed sequence as binary, more often than not, so damaged hex must not
 * give way to another reading, unless that is exactly one binary item. A text that is nothing
 * well-formed is taken for base64 only if it is long or a message is expected, since short binary
 * items are often letters by chance, and only if it does not start as a long run of hex. */
static reading choose_plain(const readings *all, corbel_bytes text, expectation expected,
                            corbel_scratch scratch)
{
    reading r = all->of[SPELLED_BINARY];
    spelling good = first_good(all, SPELLED_UNKNOWN);
    bool is_line = is_space(text.ptr[text.len - 1]);
    bool is_item =
        !is_line && good == SPELLED_BINARY && is_as_expected(r.cbor, EXPECT_ITEM, scratch);
    corbel_bytes base64 = all->of[SPELLED_BASE64].cbor;
    bool is_long_base64 =
        text.len > 16 && (starts_with_container(base64) || name_by_signature(base64));
    if (!is_item && all->whole[SPELLED_HEX] && !all->good[SPELLED_HEX]) {
        r = all->of[SPELLED_HEX];
        r.overruled = good;
    } else if (!is_item && all->odd_hex) {
        r.trouble = "this is hex with an odd number of digits; if it is not, say so with --in";
    } else if (good != SPELLED_UNKNOWN) {
        r = all->of[good];
        r.rival = first_good(all, good);
    } else if ((expected >= EXPECT_MESSAGE || is_long_base64) && all->whole[SPELLED_BASE64] &&
               all->of[SPELLED_HEX].cbor.len <= text.len / 4) {
        r = all->of[SPELLED_BASE64];
    } else if (expected >= EXPECT_MESSAGE || (text.len > 16 && is_line) || *text.ptr == '{' ||
               *text.ptr == '[') {
        r.trouble = name_other_text(text, expected >= EXPECT_MESSAGE, scratch);
    }
    return r;
}

static reading read_plain(reading binary, corbel_bytes text, expectation expected,
                          corbel_scratch scratch)
{
    readings all = {.of = {binary}, .good = {is_as_expected(binary.cbor, expected, scratch)}};
    for (spelling how = SPELLED_HEX; how <= SPELLED_BASE64; how++) {
        fit digits = decode(text, how, &all.of[how]);
        all.odd_hex |= how == SPELLED_HEX && digits == FIT_LOOSE;
        all.whole[how] = digits == FIT_POSSIBLE && all.of[how].cbor.len > 0;
        all.good[how] = all.whole[how] && is_as_expected(all.of[how].cbor, expected, scratch);
    }
    reading chosen = choose_plain(&all, text, expected, scratch);
    for (spelling how = SPELLED_HEX; how <= SPELLED_BASE64; how++) {
        if (how != chosen.spelling) {
            free(all.of[how].owned);
        }
    }
    return chosen;
}

/* What a framed reading has to show for itself. */
typedef enum { NOTHING, ITS_FRAME, WELL_FORMED_CBOR } merit;

static merit merit_of(fit found, const reading *r, expectation expected, corbel_scratch scratch)
{
    bool is_likely = found == FIT_SURE || (found == FIT_POSSIBLE && starts_with_container(r->cbor));
    if (is_likely && is_as_expected(r->cbor, expected, scratch)) {
        return WELL_FORMED_CBOR;
    }
    return found == FIT_SURE || found == FIT_DAMAGED ? ITS_FRAME : NOTHING;
}

static bool is_tried(spelling how, spelling stated)
{
    if (stated == SPELLED_HEX) {
        return spellings[how].under_hex;
    }
    if (stated == SPELLED_BASE64) {
        return spellings[how].under_base64;
    }
    return stated == SPELLED_UNKNOWN || stated == how;
}

/* Hex and base64 get a second try if decoration was in their way. The caller frees best->owned. */
static merit read_framed(corbel_bytes text, spelling stated, expectation expected,
                         corbel_scratch scratch, reading *best)
{
    uint8_t *copy = resize(NULL, text.len);
    corbel_bytes plain = without_decoration(text, copy);
    merit highest = NOTHING;
    *best = reading_of(corbel_bytes_of(NULL, 0), SPELLED_UNKNOWN, NULL);
    spelling first = plain.len < text.len ? SPELLED_HEX : SPELLED_DUMP;
    for (spelling how = first; how < SPELLED_UNKNOWN; how++) {
        if (!is_tried(how, stated)) {
            continue;
        }
        reading r;
        fit found = decode(plain, how, &r);
        merit shown = merit_of(found, &r, expected, scratch);
        if (shown > highest) {
            free(best->owned);
            *best = r;
            highest = shown;
            continue;
        }
        if (shown == WELL_FORMED_CBOR && !bytes_equal(r.cbor, best->cbor)) {
            best->rival = how;
        }
        free(r.owned);
    }
    free(copy);
    return highest;
}

/* A plain reading that is well-formed stands. In a sequence it may have made items of a frame. */
static reading reconsider(reading plain, corbel_bytes text, spelling stated, expectation expected,
                          corbel_scratch scratch)
{
    bool stands = !plain.trouble && is_as_expected(plain.cbor, expected, scratch);
    if (stands && !is_sequence(expected)) {
        return plain;
    }
    reading framed;
    merit shown = read_framed(text, stated, expected, scratch, &framed);
    if (!stands && shown != NOTHING) {
        free(plain.owned);
        return framed;
    }
    if (shown != NOTHING && framed.spelling != plain.spelling &&
        !bytes_equal(framed.cbor, plain.cbor)) {
        plain.likelier = framed.spelling;
    }
    free(framed.owned);
    return plain;
}

static reading read_spelled(corbel_bytes raw, spelling stated, expectation expected,
                            corbel_scratch scratch)
{
    reading r = reading_of(raw, SPELLED_BINARY, NULL);
    uint8_t *transcoded;
    corbel_bytes text = as_utf8(raw, &transcoded);
    if (stated != SPELLED_UNKNOWN) {
        r = read_stated(text, stated);
    } else if (is_typed_text(text)) {
        r = read_plain(r, text, expected, scratch);
    }
    corbel_bytes start = corbel_bytes_of(text.ptr, min_size(text.len, TELLING_SIZE));
    if (text.len > 0 && may_start_text(start)) {
        r = reconsider(r, text, stated, expected, scratch);
    }
    free(transcoded);
    return r;
}

static bool is_item_and_newline(corbel_bytes cbor, corbel_scratch scratch)
{
    if (!starts_with_container(cbor) || cbor.ptr[cbor.len - 1] != '\n') {
        return false;
    }
    corbel_bytes line = corbel_bytes_of(cbor.ptr, cbor.len - 1);
    if (is_as_expected(line, EXPECT_ITEM, scratch)) {
        return true;
    }
    line.len--;
    return line.ptr[line.len] == '\r' && is_as_expected(line, EXPECT_ITEM, scratch);
}

reading find_cbor(corbel_bytes raw, spelling stated, expectation expected, corbel_scratch scratch)
{
    reading r = stated == SPELLED_BINARY ? reading_of(raw, SPELLED_BINARY, NULL)
                                         : read_spelled(raw, stated, expected, scratch);
    const char *other = name_other_bytes(r.cbor);
    if (other && (!r.trouble || r.spelling == SPELLED_BINARY) &&
        !is_as_expected(r.cbor, expected, scratch)) {
        r.trouble = other;
    }
    r.has_newline = !r.trouble && !is_sequence(expected) && is_item_and_newline(r.cbor, scratch);
    return r;
}
