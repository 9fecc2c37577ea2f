/* Setting the signer's kid and algorithm beside those of the keys. */
#include "key_refusal.h"

#include "../src/inner/bytes.h"
#include "corbel/token.h"
#include "culprit.h"
#include "io/spelling/unicode.h"
#include "quoting.h"

/* A fleet's keys are not gone through for each bad token. A list ends once it is this long. */
enum { MAX_KEYS_SURVEYED = 256, ENOUGH_LISTED = 60, LARGEST_RETRIED = 1 << 20 };

typedef struct {
    sentence text;
    size_t count, shown;
} listing;

static void list_more(listing *list, const char *entry)
{
    list->count++;
    if (strlen(list->text.text) < ENOUGH_LISTED) {
        say(&list->text, "%s%s", list->shown > 0 ? ", " : "", entry);
        list->shown++;
    }
}

static void say_listing(sentence *why, const listing *list)
{
    say(why, "%s", list->text.text);
    if (list->count > list->shown) {
        say(why, " and %zu more", list->count - list->shown);
    }
}

static size_t key_count(const verifying_keys *keys)
{
    return keys->picker.set ? keys->set.count : keys->loaded.count;
}

/* A key of a set is only described, and cannot be used. */
static corbel_key key_at(const verifying_keys *keys, size_t index)
{
    if (!keys->picker.set) {
        return keys->loaded.keys[index];
    }
    const corbel_key_data *data = &keys->set.keys[index];
    return (corbel_key){.alg = data->alg,
                        .kid = data->kid,
                        .signature_size = (uint16_t)without_zeros(data->n).len,
                        .type = (uint8_t)data->type,
                        .curve = (uint8_t)data->curve,
                        .limits = data->pss_only ? CORBEL_KEY_PSS_ONLY : 0};
}

void say_key_kind(sentence *why, const corbel_key *key)
{
    const char *alg = corbel_alg_name(corbel_key_alg(key));
    say(why, "%s", key_type_name(key->type, key->curve));
    if (key->type == CORBEL_KEY_RSA) {
        say(why, " of %u bits", 8U * key->signature_size);
    }
    if (alg) {
        say(why, " (%s %s)", key->alg != CORBEL_ALG_NONE ? "only for" : "by default for", alg);
    }
}

typedef struct {
    listing other_kids; /* of the keys whose kid is not the signer's */
    listing tried;      /* the kinds of the rest, or of the only key */
    listing unfit;      /* the kinds of those among them that cannot have that algorithm */
} key_survey;

static void survey_keys(const verifying_keys *keys, corbel_bytes kid, corbel_alg alg,
                        key_survey *out)
{
    size_t count = key_count(keys);
    for (size_t i = 0; i < count && i < MAX_KEYS_SURVEYED; i++) {
        corbel_key key = key_at(keys, i);
        bool has_other_kid = kid.ptr && key.kid.ptr && !bytes_equal(kid, key.kid);
        if (has_other_kid) {
            list_more(&out->other_kids, out->other_kids.shown < out->other_kids.count
                                            ? ""
                                            : quote_name(key.kid).text);
        }
        if (has_other_kid && count > 1) {
            continue;
        }
        sentence kind = {""};
        say_key_kind(&kind, &key);
        list_more(&out->tried, kind.text);
        if (corbel_key_allows(&key, alg) == CORBEL_ERR_ALG_MISMATCH) {
            list_more(&out->unfit, kind.text);
        }
    }
}

static void say_tried(sentence *why, const key_survey *survey)
{
    if (survey->tried.count > 0) {
        say(why, "; the %s ", survey->tried.count == 1 ? "key is" : "keys are");
        say_listing(why, &survey->tried);
    }
}

static void say_skipped(sentence *why, const listing *skipped, const char *reason)
{
    if (skipped->count > 0) {
        say(why, "; %zu %s skipped for %s %s: ", skipped->count,
            skipped->count == 1 ? "key was" : "keys were", skipped->count == 1 ? "its" : "their",
            reason);
        say_listing(why, skipped);
    }
}

static void say_kids(sentence *why, corbel_status status, corbel_bytes kid, size_t count,
                     key_survey *survey)
{
    if (!kid.ptr || (survey->other_kids.count == 0 && count <= MAX_KEYS_SURVEYED)) {
        return;
    }
    say(why, "; the message's kid is %s", quote_name(kid).text);
    if (status == CORBEL_ERR_NO_KEY) {
        survey->other_kids.count = count;
        say(why, ", and the keys have ");
        say_listing(why, &survey->other_kids);
    } else if (count == 1) {
        say(why, ", which differs from the key's, %s", survey->other_kids.text.text);
    } else if (count <= MAX_KEYS_SURVEYED) {
        say_skipped(why, &survey->other_kids, "kid");
    } else {
        say(why, ", and any key with another kid was skipped");
    }
}

static void say_key_claim(sentence *why, const corbel_unverified *signer, corbel_value label)
{
    corbel_bytes value;
    if (corbel_peek_claim(signer, label, &value) != CORBEL_OK) {
        return;
    }
    say(why, "; the kid sought, by --key-by, is %s", quote_name(value).text);
    if (!is_plain_text(value)) {
        say(why, " (%s in base64url)", quote_base64url(value).text);
    }
}

static void say_keys_of_signer(sentence *why, const verifying_keys *keys, corbel_status status,
                               const corbel_unverified *signer)
{
    corbel_reader reader;
    corbel_alg alg = (corbel_alg)corbel_get_int_in(
        signer_parameter(&reader, signer, CORBEL_HEADER_ALG), INT32_MIN, INT32_MAX);
    corbel_bytes kid = string_in(signer_parameter(&reader, signer, CORBEL_HEADER_KID));
    size_t count = key_count(keys);
    key_survey survey = {0};
    survey_keys(keys, kid, alg, &survey);
    if (status == CORBEL_ERR_SIGNATURE_LENGTH) {
        say(why, "; it has %zu bytes", signer->signature.len);
    }
    if (status == CORBEL_ERR_SIGNATURE && count <= MAX_KEYS_SURVEYED) {
        say_skipped(why, &survey.unfit, "algorithm");
    } else if (status != CORBEL_ERR_NO_KEY && count <= MAX_KEYS_SURVEYED) {
        say_tried(why, &survey);
    }
    say_kids(why, status, kid, count, &survey);
}

static bool verifies_under(const verifying_keys *keys, size_t index, corbel_bytes message,
                           const corbel_verify_options *options)
{
    const corbel_key_picker *picker = &keys->picker;
    corbel_key imported = {0};
    corbel_keyring alone = {.keys = picker->set ? &imported : &keys->loaded.keys[index],
                            .count = 1};
    if (picker->set &&
        corbel_key_import_with_fallback(&imported, picker->provider, picker->fallback,
                                        &keys->set.keys[index]) != CORBEL_OK) {
        return false;
    }
    corbel_verified unused;
    corbel_status status = corbel_verify(&alone, message, options, &unused);
    corbel_key_release(&imported);
    return status == CORBEL_OK;
}

/* A device that was given another's key, or the wrong kid, shows in no other way. */
static void say_actual_signer(sentence *why, const verifying_keys *keys, corbel_bytes message,
                              const corbel_verify_options *options)
{
    corbel_verify_options quiet = *options;
    quiet.error = NULL;
    for (size_t i = 0; i < key_count(keys); i++) {
        corbel_bytes kid = key_at(keys, i).kid;
        if (kid.ptr && verifies_under(keys, i, message, &quiet)) {
            say(why, "; it was in fact signed with the key %s", quote_name(kid).text);
            return;
        }
    }
}

static bool is_cheap_to_retry(const verifying_keys *keys, const key_refusal *r,
                              const corbel_unverified *signer)
{
    /* A token that is nested in the payload ends before the outer signature. */
    bool is_outermost = end_of(signer->signature) == end_of(r->message);
    return r->options && !r->options->source && r->options->payload.len <= LARGEST_RETRIED &&
           r->options->aad.len <= LARGEST_RETRIED && r->message.len <= LARGEST_RETRIED &&
           key_count(keys) <= CORBEL_MAX_BLIND_TRIES && is_outermost && signer->signer_count <= 1;
}

void say_keys(sentence *why, const verifying_keys *keys, const key_refusal *r)
{
    corbel_status status = r->status;
    bool is_about_keys = status == CORBEL_ERR_NO_KEY || status == CORBEL_ERR_SIGNATURE ||
                         status == CORBEL_ERR_SIGNATURE_LENGTH ||
                         status == CORBEL_ERR_ALG_MISMATCH || status == CORBEL_ERR_TOO_MANY_KEYS;
    /* Only a message's type is blamed on its start. Else that stands for a place in a copy. */
    bool is_placed = status == CORBEL_ERR_MESSAGE_TYPE || (is_about_keys && r->offset > 0);
    corbel_unverified signer;
    if (!is_placed || key_count(keys) == 0 ||
        !find_signer_at(r->message, r->offset, r->scratch, &signer)) {
        return;
    }
    if (signer.signer_count > 1) {
        say(why, " (signer %zu of %zu)", signer.signer_index + 1, signer.signer_count);
    }
    if (keys->picker.key_by) {
        say_key_claim(why, &signer, *keys->picker.key_by);
        say(why, "%s", keys->set.without_kid == keys->set.count ? ", but no key has a kid" : "");
    } else {
        say_keys_of_signer(why, keys, status, &signer);
    }
    if ((status == CORBEL_ERR_SIGNATURE || status == CORBEL_ERR_NO_KEY) &&
        is_cheap_to_retry(keys, r, &signer)) {
        say_actual_signer(why, keys, r->message, r->options);
    }
    if (keys->loaded.passed_over > 0) {
        say(why, "; %zu of the keys given %s skipped as faulty or unusable",
            keys->loaded.passed_over, keys->loaded.passed_over == 1 ? "was" : "were");
    }
}
