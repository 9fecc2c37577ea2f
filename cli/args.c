/* The table of options, and parsing a command line by it. */
#include "args.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "memory.h"
#include "numbers.h"
#include "report.h"

static const struct {
    const char *name, *value, *help;
} options[OPTION_COUNT] = {
    [OPT_KEY] = {"--key", "FILE", "a key or a set: PEM, DER, COSE_Key or JWK; may be repeated"},
    [OPT_KEY_BY] = {"--key-by", "CLAIM", "pick the key whose kid is the value of that claim"},
    [OPT_SECRET] = {"--secret", "FILE", "raw bytes, for a COSE_Mac0"},
    [OPT_SECRET_HEX] = {"--secret-hex", "FILE", "the same, spelled in hex"},
    [OPT_PASSWORD_FILE] = {"--password-file", "FILE", "its first line opens an encrypted key"},
    [OPT_CURVE] = {"--curve", "NAME", "the curve of a raw public key, such as P-256"},
    [OPT_TRUST] = {"--trust", "ROOTS", "trusted certificates, in PEM or DER; may be repeated"},
    [OPT_CRL] = {"--crl", "FILE", "revocation lists, with --trust; may be repeated"},
    [OPT_CHAIN] = {"--chain", "FILE", "certificates from beside the message, the signer's first"},
    [OPT_CERT_TIME] = {"--cert-time", "TIME",
                       "when to judge certificates: a time, or iat for the signed claim"},
    [OPT_SUBJECT] = {"--subject", "NAME",
                     "the common name that the signer's certificate must have"},
    [OPT_EKU] = {"--eku", "OID", "an extended key usage that it must list"},
    [OPT_ALLOW_EXTENSION] = {"--allow-extension", "OID",
                             "accept this critical extension; may be repeated"},
    [OPT_COVERED] = {"--require-covered", NULL,
                     "the signature has to cover the signer's certificate"},
    [OPT_ALG] = {"--alg", "ALG", "the one algorithm to use, by name or number"},
    [OPT_NOW] = {"--now", "TIME", "Unix seconds, RFC 3339 or a day, in place of the clock"},
    [OPT_CRYPTO] = {"--crypto", "NAME", "mbedtls or openssl"},
    [OPT_FORMAT] = {"--format", "FORMAT", "see above"},
    [OPT_PUBLIC] = {"--public", NULL, "only the public half"},
    [OPT_THUMBPRINT] = {"--thumbprint", NULL, "the SHA-256 thumbprint of RFC 9679, in hex"},
    [OPT_URI] = {"--uri", NULL, "the thumbprint as a URI"},
    [OPT_DIGEST] = {"--digest", NULL,
                    "write the digest to be signed elsewhere; the key may be public"},
    [OPT_SIGNATURE] = {"--signature", "FILE",
                       "attach this signature of that digest, raw or in DER"},
    [OPT_KID] = {"--kid", "TEXT", "the key's id; once, or once for each key"},
    [OPT_PROTECTED] = {"--protected", "EDN", "a map of further protected parameters"},
    [OPT_UNPROTECTED] = {"--unprotected", "EDN", "a map of further unprotected parameters"},
    [OPT_X5CHAIN] = {"--x5chain", "FILE", "certificates to send, the signer's first"},
    [OPT_X5CHAIN_UNPROTECTED] = {"--x5chain-unprotected", "FILE",
                                 "the same, outside the signature"},
    [OPT_AAD] = {"--aad", "FILE", "external data, which is signed but not sent"},
    [OPT_HASH] = {"--hash", "HASH", "make a hash envelope: sign the SHA-256, SHA-384 or SHA-512"},
    [OPT_DETACHED] = {"--detached", NULL, "leave the payload out of the message"},
    [OPT_UNTAGGED] = {"--untagged", NULL, "leave out the message's tag"},
    [OPT_CWT_TAG] = {"--cwt-tag", NULL, "put tag 61 around the message"},
    [OPT_SELF_DESCRIBED] = {"--self-described", NULL, "put tag 55799 before all else"},
    [OPT_PAYLOAD] = {"--payload", "FILE", "the payload of a detached message"},
    [OPT_UNDERSTAND] = {"--understand", "LABEL", "let crit list this label; may be repeated"},
    [OPT_ALL] = {"--all", NULL, "every signature of a COSE_Sign has to verify"},
    [OPT_SIGNERS] = {"--signers", "N", "at least that many different keys have to verify"},
    [OPT_REQUIRE] = {"--require", "RULE",
                     "envelope=P, protected=P or payload=P, for a serialization profile P"},
    [OPT_COUNTERSIGNER] = {"--countersigner", "FILE",
                           "a key that has to have countersigned; may be repeated"},
    [OPT_COUNTERSIGN_AAD] = {"--countersign-aad", "FILE", "the countersigners' external data"},
    [OPT_CONTENT] = {"--content", "FILE", "the content that a hash envelope has to be for"},
    [OPT_LOG_KEY] = {"--log-key", "FILE",
                     "keys under which a receipt has to verify; may be repeated"},
    [OPT_STATEMENT] = {"--statement", "FILE", "the signed statement that the log has to hold"},
    [OPT_ENTRY] = {"--entry", "HEX", "the entry that it has to hold"},
    [OPT_OLD_ROOT] = {"--old-root", "HEX", "the root of an earlier tree that it has to extend"},
    [OPT_SEQ] = {"--seq", NULL, "a CBOR sequence: any number of items"},
    [OPT_LINES] = {"--lines", NULL, "a token on each line, and a verdict for each as it comes"},
    [OPT_JOBS] = {"--jobs", "N", "verify a batch on that many cores"},
    [OPT_ISS] = {"--iss", "TEXT", "the issuer to insist on"},
    [OPT_AUD] = {"--aud", "TEXT", "the audience to insist on"},
    [OPT_ANY_AUD] = {"--any-aud", NULL, "accept any audience"},
    [OPT_NONCE] = {"--nonce", "BYTES", "the nonce to insist on, in hex or base64url"},
    [OPT_LEEWAY] = {"--leeway", "SECONDS", "by which dates may be off"},
    [OPT_CHECK_IAT] = {"--check-iat", NULL, "refuse a token that was issued in the future"},
    [OPT_TYP] = {"--typ", "TYPE", "the protected typ header to insist on"},
    [OPT_NEED] = {"--need", "CLAIM", "a claim that has to be there; may be repeated"},
    [OPT_ANY_MODE] = {"--any-mode", NULL, "accept a DICE chain in debug or recovery mode"},
    [OPT_AT] = {"--at", "PATH", "the item inside the input, such as /documents/0/issuerSigned"},
    [OPT_PRETTY] = {"--pretty", NULL, "indented, with wrapped CBOR opened"},
    [OPT_JSON] = {"--json", NULL, "as JSON"},
    [OPT_PARTIAL] = {"--partial", NULL, "of damaged CBOR, print what comes before the fault"},
    [OPT_PROFILE] = {"--profile", "P", "see above"},
    [OPT_IN] = {"--in", "SPELLING",
                "binary, hex, base64, dump, log, list, string, labelled, pem or qr"},
    [OPT_OUT] = {"--out", "SPELLING",
                 "binary, hex or base64url; binary by default, hex on a terminal"},
    [OPT_OUTPUT] = {"-o", "FILE", "write there, and only on success"},
    [OPT_HELP] = {"--help", NULL, "this text"},
    [OPT_SCHEMA] = {"--schema", "FILE", "CDDL to match; may be repeated, and is read as one"},
    [OPT_RULE] = {"--rule", "NAME", "the rule to match; the first by default"},
    [OPT_TAG_RULES] = {"--tag-rules", NULL, "also the deterministic rules for tags 1, 4 and 5"},
};

static const option *const repeatable =
    OPTION_SET(OPT_KEY, OPT_KID, OPT_UNDERSTAND, OPT_TRUST, OPT_CRL, OPT_ALLOW_EXTENSION,
               OPT_REQUIRE, OPT_COUNTERSIGNER, OPT_LOG_KEY, OPT_NEED, OPT_SCHEMA);

static bool is_in(const option *set, size_t which)
{
    while (*set != OPTION_COUNT && *set != which) {
        set++;
    }
    return *set == which;
}

void print_options(const option *allowed)
{
    for (size_t i = 0; i < OPTION_COUNT; i++) {
        if (is_in(allowed, i)) {
            printf("  %s %-*s %s\n", options[i].name, (int)(25 - strlen(options[i].name)),
                   options[i].value ? options[i].value : "", options[i].help);
        }
    }
}

static option option_named(const char *word, const option *allowed, const char *command)
{
    size_t len = strcspn(word, "=");
    for (size_t i = 0; i < OPTION_COUNT; i++) {
        if (is_in(allowed, i) && strncmp(word, options[i].name, len) == 0 &&
            !options[i].name[len]) {
            return (option)i;
        }
    }
    if (strcmp(word, "-h") != 0) {
        fail(EXIT_USAGE, "%s has no option %.*s; see corbel %s --help", command, (int)len, word,
             command);
    }
    return OPT_HELP;
}

/* Takes an option off the words, with its value if it has one. */
static given_option take_option(char ***words, const option *allowed, const char *command)
{
    const char *word = *(*words)++;
    option which = option_named(word, allowed, command);
    const char *name = options[which].name;
    const char *equals = strchr(word, '=');
    if (!options[which].value) {
        if (equals) {
            fail(EXIT_USAGE, "%s takes no value", name);
        }
        return (given_option){which, name};
    }
    if (equals) {
        return (given_option){which, equals + 1};
    }
    if (!**words) {
        fail(EXIT_USAGE, "%s needs a value", name);
    }
    return (given_option){which, *(*words)++};
}

arguments parse_arguments(char **words, const option *allowed, const char *command)
{
    size_t count = 0;
    while (words[count]) {
        count++;
    }
    given_option *list = allocate(count * sizeof *list);
    arguments args = {.list = list, .command = command};
    bool options_ended = false;
    while (*words) {
        const char *word = *words;
        if (!options_ended && strcmp(word, "--") == 0) {
            options_ended = true;
            words++;
        } else if (!options_ended && word[0] == '-' && word[1] != '\0') {
            given_option given = take_option(&words, allowed, command);
            if (!is_in(repeatable, given.option) && has(&args, given.option)) {
                fail(EXIT_USAGE, "%s is given twice", options[given.option].name);
            }
            list[args.count++] = given;
        } else if (args.input) {
            fail(EXIT_USAGE, "%s takes one input, not both %s and %s", command, args.input, word);
        } else {
            args.input = word;
            words++;
        }
    }
    return args;
}

const char *nth_value(const arguments *args, option which, size_t n)
{
    for (size_t i = 0; i < args->count; i++) {
        if (args->list[i].option == which && n-- == 0) {
            return args->list[i].value;
        }
    }
    return NULL;
}

size_t use_count(const arguments *args, option which)
{
    size_t count = 0;
    for (size_t i = 0; i < args->count; i++) {
        count += args->list[i].option == which;
    }
    return count;
}

void refuse_together(const arguments *args, option a, option b)
{
    if (has(args, a) && has(args, b)) {
        fail(EXIT_USAGE, "%s and %s do not go together", options[a].name, options[b].name);
    }
}

void refuse_under_profile(const arguments *args, option which)
{
    if (has(args, which)) {
        fail(EXIT_USAGE, "%s does not apply to --profile %s", options[which].name,
             value_of(args, OPT_PROFILE));
    }
}

void require_with(const arguments *args, option dependent, option needed)
{
    if (has(args, dependent) && !has(args, needed)) {
        fail(EXIT_USAGE, "%s needs %s", options[dependent].name, options[needed].name);
    }
}

int choice_of(const arguments *args, option which, const char *words, int otherwise)
{
    const char *value = value_of(args, which);
    if (!value) {
        return otherwise;
    }
    int index = 0;
    for (const char *word = words; *word; index++) {
        size_t len = strcspn(word, "|");
        if (strncmp(word, value, len) == 0 && !value[len]) {
            return index;
        }
        word += len + (word[len] == '|');
    }
    fail(EXIT_USAGE, "%s takes %s, not \"%s\"", options[which].name, words, value);
}

int64_t number_of(const arguments *args, option which, int64_t min, int64_t max, int64_t otherwise)
{
    const char *value = value_of(args, which);
    int64_t number = otherwise;
    if (value && (!parse_integer(value, &number) || number < min || number > max)) {
        fail(EXIT_USAGE, "%s takes a whole number from %" PRId64 " to %" PRId64 ", not \"%s\"",
             options[which].name, min, max, value);
    }
    return number;
}
