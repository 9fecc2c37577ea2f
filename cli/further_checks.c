/* Checking countersignatures, content and receipts, and noting those that went unchecked. */
#include "further_checks.h"

#include "../src/inner/bytes.h"
#include "content.h"
#include "corbel/countersign.h"
#include "corbel/receipt.h"
#include "explain.h"
#include "io/input.h"
#include "keys.h"

enum {
    UNCHECKED_CONTENT = 1 << 0,
    UNCHECKED_RECEIPTS = 1 << 1,
    UNCHECKED_TARGET = 1 << 2 /* the signature that a countersignature is on */
};

typedef struct {
    corbel_alg hash;
    corbel_bytes digest;
} content_digest;

struct further_checks {
    const arguments *args;
    loaded_keys *countersigners; /* one for each use of the option */
    size_t countersigner_count;
    corbel_bytes countersign_aad;
    loaded_keys log_keys;
    const char *content_path;
    const corbel_content *content;
    const corbel_source *content_source; /* in its place in a batch, which may want each hash */
    content_digest digests[3];
    workspace *work;

    /* Of the last message. */
    bool supplied_digest;
    unsigned unchecked;
    corbel_status refusal;
    const char *failed_option, *failed_path;
};

/* As if each of those uses of an option were a --key. --alg is not about these keys. */
static loaded_keys load_keys_of(const arguments *args, option which, size_t first, size_t count)
{
    static const option shared[] = {OPT_CRYPTO, OPT_PASSWORD_FILE, OPT_CURVE};
    given_option *list = allocate((count + COUNT_OF(shared)) * sizeof *list);
    arguments only_keys = {.list = list, .count = count};
    for (size_t i = 0; i < count; i++) {
        list[i] = (given_option){OPT_KEY, nth_value(args, which, first + i)};
    }
    for (size_t i = 0; i < COUNT_OF(shared); i++) {
        if (has(args, shared[i])) {
            list[only_keys.count++] = (given_option){shared[i], value_of(args, shared[i])};
        }
    }
    return load_keys(&only_keys, false);
}

further_checks *start_further_checks(const arguments *args)
{
    require_with(args, OPT_COUNTERSIGN_AAD, OPT_COUNTERSIGNER);
    further_checks *checks = allocate(sizeof *checks);
    checks->args = args;
    checks->work = new_workspace(0);
    checks->countersigner_count = use_count(args, OPT_COUNTERSIGNER);
    checks->countersigners = allocate(checks->countersigner_count * sizeof(loaded_keys));
    for (size_t i = 0; i < checks->countersigner_count; i++) {
        checks->countersigners[i] = load_keys_of(args, OPT_COUNTERSIGNER, i, 1);
    }
    checks->countersign_aad = read_option(args, OPT_COUNTERSIGN_AAD);
    if (has(args, OPT_LOG_KEY)) {
        checks->log_keys = load_keys_of(args, OPT_LOG_KEY, 0, use_count(args, OPT_LOG_KEY));
    }
    checks->content_path = value_of(args, OPT_CONTENT);
    if (!checks->content_path) {
        return checks;
    }
    if (has(args, OPT_SEQ) || has(args, OPT_LINES)) {
        checks->content_source = open_source(checks->content_path);
    } else {
        checks->content = open_content(checks->content_path);
    }
    return checks;
}

void end_further_checks(further_checks *checks)
{
    for (size_t i = 0; i < checks->countersigner_count; i++) {
        release_keys(&checks->countersigners[i]);
    }
    release_keys(&checks->log_keys);
}

size_t add_further_labels(const arguments *args, corbel_value *labels)
{
    if (!has(args, OPT_CONTENT)) {
        return 0;
    }
    labels[0] = corbel_int_value(CORBEL_HEADER_PAYLOAD_HASH_ALG);
    labels[1] = corbel_int_value(CORBEL_HEADER_PREIMAGE_CONTENT_TYPE);
    labels[2] = corbel_int_value(CORBEL_HEADER_PAYLOAD_LOCATION);
    return MAX_FURTHER_LABELS;
}

/* The content is hashed once by each of the three hashes, however many messages there are. */
static corbel_bytes digest_of_content(further_checks *checks, corbel_alg hash)
{
    content_digest *known = checks->digests;
    while (known->digest.ptr && known->hash != hash) {
        known++;
    }
    if (known->digest.ptr) {
        return known->digest;
    }
    const corbel_content *content =
        checks->content_source ? content_of_source(checks->content_source) : checks->content;
    corbel_buffer digest = {allocate(CORBEL_MAX_DIGEST_SIZE), CORBEL_MAX_DIGEST_SIZE, 0};
    corbel_status status =
        corbel_hash_content(ablest_provider(checks->args), hash, content, &digest);
    if (status != CORBEL_OK) {
        fail(EXIT_USAGE, "cannot hash %s: %s", input_name(checks->content_path),
             corbel_status_text(status));
    }
    *known = (content_digest){hash, corbel_written(digest)};
    return known->digest;
}

static corbel_status peek_at(workspace *work, corbel_bytes message, corbel_unverified *seen)
{
    corbel_status status;
    do {
        corbel_verify_options options = {.scratch = work->scratch, .error = &work->error};
        status = corbel_peek(message, 0, &options, seen);
    } while (again(work, status));
    return status;
}

/* CORBEL_ALG_NONE if the message does not claim to be an envelope. */
static corbel_alg claimed_hash(workspace *work, corbel_bytes message, bool *is_detached)
{
    corbel_unverified seen;
    corbel_status status = peek_at(work, message, &seen);
    *is_detached = seen.detached;
    return status == CORBEL_OK ? corbel_hash_envelope_alg(&seen) : CORBEL_ALG_NONE;
}

void prepare_further_checks(further_checks *checks, corbel_bytes message,
                            corbel_verify_options *options)
{
    checks->refusal = CORBEL_OK;
    checks->unchecked = 0;
    if (checks->supplied_digest) {
        options->payload = corbel_bytes_of(NULL, 0);
        checks->supplied_digest = false;
    }
    if (!checks->content_path || has(checks->args, OPT_PAYLOAD)) {
        return;
    }
    bool is_detached;
    corbel_alg hash = claimed_hash(checks->work, message, &is_detached);
    if (is_detached && hash != CORBEL_ALG_NONE && hash != CORBEL_ALG_OTHER) {
        options->payload = digest_of_content(checks, hash);
        checks->supplied_digest = true;
    }
}

static corbel_status check_content(further_checks *checks, const corbel_verified *verified)
{
    workspace *work = checks->work;
    corbel_hash_envelope envelope;
    corbel_status status;
    do {
        status = corbel_hash_envelope_read(verified, work->scratch, &envelope, &work->error);
    } while (again(work, status));
    if (status != CORBEL_OK) {
        return status;
    }
    bool matches = bytes_equal(envelope.digest, digest_of_content(checks, envelope.hash));
    return matches ? CORBEL_OK : CORBEL_ERR_CONTENT_DIGEST;
}

static corbel_status check_receipts(further_checks *checks, corbel_bytes message,
                                    const corbel_verify_options *given)
{
    workspace *work = checks->work;
    corbel_keyring ring = {.keys = checks->log_keys.keys, .count = checks->log_keys.count};
    corbel_receipt receipt;
    corbel_status status;
    do {
        corbel_verify_options options = {
            .understood = given->understood, .scratch = work->scratch, .error = &work->error};
        status = corbel_statement_verify_receipts(&ring, first_provider(checks->args), message,
                                                  &options, &receipt);
    } while (again(work, status));
    return status;
}

/* Any key of the file will do. One that is merely not the maker's hides no other failure. */
static corbel_status find_countersignature(further_checks *checks, const loaded_keys *keys,
                                           corbel_bytes message, const corbel_verify_options *given,
                                           corbel_countersignature *found)
{
    workspace *work = checks->work;
    corbel_verify_options options = {.aad = checks->countersign_aad,
                                     .payload = given->payload,
                                     .source = given->source,
                                     .understood = given->understood,
                                     .error = &work->error};
    corbel_status refusal = CORBEL_ERR_COUNTERSIGNATURE;
    for (size_t i = 0; i < keys->count; i++) {
        corbel_status status;
        do {
            options.scratch = work->scratch;
            status = corbel_countersignature_verify(&keys->keys[i], message, &options, found);
        } while (again(work, status));
        if (status == CORBEL_OK) {
            return status;
        }
        refusal = status == CORBEL_ERR_COUNTERSIGNATURE ? refusal : status;
    }
    return refusal;
}

/* Whether a countersignature is on the message, or on a signature that is known to be good. */
static bool has_checked_target(const corbel_countersignature *found, corbel_bytes message,
                               const corbel_verify_options *options,
                               const corbel_verified *verified)
{
    if (found->target != CORBEL_ON_SIGNER) {
        return found->target == CORBEL_ON_MESSAGE;
    }
    corbel_unverified outermost;
    bool is_outermost =
        corbel_peek(message, 0, &(corbel_verify_options){0}, &outermost) == CORBEL_OK &&
        outermost.headers.ptr == verified->headers.ptr;
    return options->all_signers || (is_outermost && verified->signers >> found->target_index & 1);
}

/* Records a check's outcome, and returns whether it passed. */
static bool passed(further_checks *checks, corbel_status status, const char *name, const char *path)
{
    checks->refusal = status;
    checks->failed_option = name;
    checks->failed_path = path;
    return status == CORBEL_OK;
}

static bool has_header(workspace *work, corbel_bytes headers, int64_t label)
{
    corbel_reader reader;
    corbel_item value;
    do {
        value = corbel_header(corbel_read_headers(&reader, headers, work->scratch), label);
        work->error = reader.error;
    } while (again(work, reader.status));
    return corbel_exists(value);
}

/* The headers of the outermost message; empty if the input is no single message. */
static corbel_bytes outermost_headers(workspace *work, corbel_bytes message)
{
    corbel_unverified seen;
    return peek_at(work, message, &seen) == CORBEL_OK ? seen.headers : corbel_bytes_of(NULL, 0);
}

static void find_unchecked(further_checks *checks, corbel_bytes message,
                           const corbel_verified *verified)
{
    workspace *work = checks->work;
    if (!checks->content_path &&
        has_header(work, verified->headers, CORBEL_HEADER_PAYLOAD_HASH_ALG)) {
        checks->unchecked |= UNCHECKED_CONTENT;
    }
    if (checks->log_keys.count == 0 &&
        (has_header(work, verified->headers, CORBEL_HEADER_RECEIPTS) ||
         has_header(work, outermost_headers(work, message), CORBEL_HEADER_RECEIPTS))) {
        checks->unchecked |= UNCHECKED_RECEIPTS;
    }
}

corbel_status run_further_checks(further_checks *checks, corbel_bytes message,
                                 const corbel_verify_options *options,
                                 const corbel_verified *verified)
{
    checks->work->error = (corbel_error){0};
    for (size_t i = 0; i < checks->countersigner_count; i++) {
        corbel_countersignature found;
        corbel_status status =
            find_countersignature(checks, &checks->countersigners[i], message, options, &found);
        if (!passed(checks, status, "--countersigner",
                    nth_value(checks->args, OPT_COUNTERSIGNER, i))) {
            return status;
        }
        if (!has_checked_target(&found, message, options, verified)) {
            checks->unchecked |= UNCHECKED_TARGET;
        }
    }
    if (checks->log_keys.count > 0 &&
        !passed(checks, check_receipts(checks, message, options), "--log-key", NULL)) {
        return checks->refusal;
    }
    if (checks->content_path &&
        !passed(checks, check_content(checks, verified), "--content", checks->content_path)) {
        return checks->refusal;
    }
    find_unchecked(checks, message, verified);
    return CORBEL_OK;
}

bool further_checks_failed(const further_checks *checks)
{
    return checks->refusal != CORBEL_OK;
}

bool explain_further_refusal(const further_checks *checks, sentence *why)
{
    if (!further_checks_failed(checks)) {
        return false;
    }
    *why = (sentence){""};
    say(why, "%s%s%s: %s", checks->failed_option, checks->failed_path ? " " : "",
        checks->failed_path ? checks->failed_path : "",
        explain(checks->refusal, &checks->work->error).text);
    return true;
}

const char *content_hint(const further_checks *checks, corbel_status status, corbel_bytes message)
{
    if (status == CORBEL_ERR_SIGNATURE && checks->supplied_digest) {
        return "; the digest is detached, so other content fails in this way too";
    }
    bool blames_payload = status == CORBEL_ERR_ATTACHED || status == CORBEL_ERR_DETACHED;
    if (!blames_payload && (status != CORBEL_ERR_SIGNATURE || !has(checks->args, OPT_PAYLOAD))) {
        return "";
    }
    bool is_detached;
    if (claimed_hash(checks->work, message, &is_detached) == CORBEL_ALG_NONE ||
        (!blames_payload && !is_detached)) {
        return "";
    }
    return "; this is a hash envelope, whose payload is a digest: give its content with --content";
}

void note_unchecked(const further_checks *checks, notes *out)
{
    if (checks->unchecked & UNCHECKED_CONTENT) {
        add_note(out,
                 "this is a hash envelope, and its content went unchecked; give it with --content");
    }
    if (checks->unchecked & UNCHECKED_RECEIPTS) {
        add_note(out, "the message's receipts went unchecked; give the log's keys with --log-key");
    }
    if (checks->unchecked & UNCHECKED_TARGET) {
        add_note(out, "a countersignature covers only another signature, which went unchecked, and "
                      "so does not vouch for the payload");
    }
}
