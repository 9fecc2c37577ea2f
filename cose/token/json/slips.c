/* Names that nearly are a registered one, and hex where base64url is read. */
#include "slips.h"

#include "corbel/claims.h"

#include "../../../src/inner/bytes.h"
#include "../../../src/inner/text.h"

/* Under this length, a name with one letter changed is more likely another word. */
enum { LONG_NAME = 5, LONGEST_NAME = 48 };

/* What JOSE, earlier drafts or plain English call the same thing, all folded. */
static const struct {
    const char *word, *name;
} other_words[] = {
    {"issuer", "iss"},         {"subject", "sub"},
    {"audience", "aud"},       {"expiry", "exp"},
    {"expires", "exp"},        {"expiresat", "exp"},
    {"expiresin", "exp"},      {"expiration", "exp"},
    {"expirationtime", "exp"}, {"notafter", "exp"},
    {"notbefore", "nbf"},      {"issued", "iat"},
    {"issuedat", "iat"},       {"jti", "cti"},
    {"cwtid", "cti"},          {"confirmation", "cnf"},
    {"nonce", "eatnonce"},     {"profile", "eatprofile"},
    {"secboot", "oemboot"},    {"debugstatus", "dbgstat"},
    {"dbgstatus", "dbgstat"},  {"submodules", "submods"},
    {"lat", "latitude"},       {"lon", "longitude"},
    {"lng", "longitude"},      {"long", "longitude"},
    {"alt", "altitude"},       {"algorithm", "alg"},
    {"critical", "crit"},      {"cty", "contenttype"},
    {"ctyp", "contenttype"},   {"keyid", "kid"},
    {"type", "typ"},           {"claims", "cwtclaims"},
    {"x5c", "x5chain"},
};

/* In lower case, without what parts words. A text that is too long comes out empty. */
static corbel_bytes folded(corbel_bytes text, uint8_t room[LONGEST_NAME])
{
    corbel_buffer out = {room, LONGEST_NAME, 0};
    for (size_t i = 0; i < text.len && out.len <= out.cap; i++) {
        uint8_t c = (uint8_t)lower_case(text.ptr[i]);
        if (!is_space(c) && c != '_' && c != '-' && c != '.') {
            corbel__append(&out, &c, 1);
        }
    }
    return corbel_written(out);
}

/* Whether they are equal but for one slip. Any name may have two letters swapped, one doubled, or
 * an s at its end. A long one may have any letter added, dropped or changed. */
static bool is_one_slip_from(corbel_bytes typed, corbel_bytes name)
{
    bool is_long = name.len >= LONG_NAME;
    size_t same = 0;
    while (same < typed.len && same < name.len && typed.ptr[same] == name.ptr[same]) {
        same++;
    }
    corbel_bytes a = bytes_from(typed, same);
    corbel_bytes b = bytes_from(name, same);
    if (a.len == b.len + 1 && bytes_equal(bytes_from(a, 1), b)) {
        bool is_doubled = same > 0 && a.ptr[0] == name.ptr[same - 1];
        return is_long || is_doubled || (b.len == 0 && a.ptr[0] == 's');
    }
    if (a.len + 1 == b.len) {
        return is_long && bytes_equal(a, bytes_from(b, 1));
    }
    if (a.len != b.len || a.len == 0) {
        return a.len == b.len;
    }
    bool is_swapped = a.len >= 2 && a.ptr[0] == b.ptr[1] && a.ptr[1] == b.ptr[0] &&
                      bytes_equal(bytes_from(a, 2), bytes_from(b, 2));
    return is_swapped || (is_long && bytes_equal(bytes_from(a, 1), bytes_from(b, 1)));
}

corbel_nearness corbel_name_nearness(corbel_bytes text, const char *name)
{
    uint8_t rooms[2][LONGEST_NAME];
    corbel_bytes typed = folded(text, rooms[0]);
    corbel_bytes meant = folded(corbel_string(name), rooms[1]);
    if (typed.len == 0) {
        return CORBEL_NAME_UNLIKE;
    }
    if (bytes_equal(typed, meant)) {
        return CORBEL_NAME_ALIKE;
    }
    bool is_near = is_one_slip_from(typed, meant);
    for (size_t i = 0; i < COUNT_OF(other_words) && !is_near; i++) {
        if (bytes_equal(meant, corbel_string(other_words[i].name))) {
            corbel_bytes word = corbel_string(other_words[i].word);
            bool may_slip = word.len > LONG_NAME && typed.len != word.len;
            is_near = may_slip ? is_one_slip_from(typed, word) : bytes_equal(typed, word);
        }
    }
    return is_near ? CORBEL_NAME_NEAR : CORBEL_NAME_UNLIKE;
}

bool corbel__looks_like_hex(corbel_bytes text)
{
    size_t digits = 0;
    bool has_lower = false;
    bool has_upper = false;
    bool is_all_a = true; /* as zeros are in base64 */
    if (text.len > 2 && text.ptr[0] == '0' && text.ptr[1] == 'x') {
        text = bytes_from(text, 2);
    }
    for (size_t i = 0; i < text.len; i++) {
        uint8_t c = text.ptr[i];
        if (digit_value(c) < 16) {
            digits++;
            has_lower = has_lower || c >= 'a';
            has_upper = has_upper || (c >= 'A' && c < 'a');
            is_all_a = is_all_a && c == 'A';
        } else if (digits % 2 != 0 || (c != '-' && c != ':' && c != ' ')) {
            return false;
        }
    }
    return digits % 2 == 0 && !is_all_a && !(has_lower && has_upper);
}

bool corbel__is_loose_base64(corbel_bytes text)
{
    digit_decoder decoder = {.digit_bits = 6};
    corbel_buffer nowhere = {0};
    corbel__digits_feed(&decoder, text, &nowhere);
    return has_spare_bits(&decoder) || (text.len > 0 && memchr(text.ptr, ' ', text.len));
}
