#include "args.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "memory.h"
#include "report.h"

static const struct {
    const char *name, *value, *help;
} options[OPTION_COUNT] = {
    [OPT_KEY] = {"--key", "FILE", "a key or a set: PEM, DER, COSE_Key or JWK; may be repeated"},
    [OPT_SECRET] = {"--secret", "FILE", "raw bytes, for a COSE_Mac0"},
    [OPT_TRUST] = {"--trust", "ROOTS", "certificates to which the message's own have to lead"},
    [OPT_CRL] = {"--crl", "FILE", "revocation lists, with --trust"},
    [OPT_COVERED] = {"--require-covered", NULL,
                     "the signature has to cover the signer's certificate"},
    [OPT_ALG] = {"--alg", "ALG", "the one algorithm to use, by name or number"},
    [OPT_NOW] = {"--now", "TIME", "Unix seconds or RFC 3339, in place of the clock"},
    [OPT_CRYPTO] = {"--crypto", "NAME", "mbedtls or openssl"},
    [OPT_FORMAT] = {"--format", "FORMAT", "pem, der, cose or jwk"},
    [OPT_PUBLIC] = {"--public", NULL, "only the public half"},
    [OPT_THUMBPRINT] = {"--thumbprint", NULL, "the SHA-256 thumbprint of RFC 9679, in hex"},
    [OPT_URI] = {"--uri", NULL, "the thumbprint as a URI"},
    [OPT_KID] = {"--kid", "TEXT", "the key id to send; once, or once for each key"},
    [OPT_PROTECTED] = {"--protected", "EDN", "a map of further protected parameters"},
    [OPT_UNPROTECTED] = {"--unprotected", "EDN", "a map of further unprotected parameters"},
    [OPT_X5CHAIN] = {"--x5chain", "FILE", "certificates to send, the signer's first"},
    [OPT_AAD] = {"--aad", "FILE", "external data, which is signed but not sent"},
    [OPT_DETACHED] = {"--detached", NULL, "leave the payload out of the message"},
    [OPT_UNTAGGED] = {"--untagged", NULL, "leave out the message's tag"},
    [OPT_CWT_TAG] = {"--cwt-tag", NULL, "put tag 61 around the message"},
    [OPT_PAYLOAD] = {"--payload", "FILE", "the payload of a detached message"},
    [OPT_UNDERSTAND] = {"--understand", "LABEL", "let crit list this label; may be repeated"},
    [OPT_ALL] = {"--all", NULL, "every signature of a COSE_Sign has to verify"},
    [OPT_SEQ] = {"--seq", NULL, "a CBOR sequence: any number of items"},
    [OPT_JOBS] = {"--jobs", "N", "verify on that many cores, with --seq"},
    [OPT_ISS] = {"--iss", "TEXT", "the issuer to insist on"},
    [OPT_AUD] = {"--aud", "TEXT", "the audience to insist on"},
    [OPT_ANY_AUD] = {"--any-aud", NULL, "accept any audience"},
    [OPT_NONCE] = {"--nonce", "HEX", "the nonce to insist on"},
    [OPT_LEEWAY] = {"--leeway", "SECONDS", "by which dates may be off"},
    [OPT_CHECK_IAT] = {"--check-iat", NULL, "refuse a token that was issued in the future"},
    [OPT_TYP] = {"--typ", "TYPE", "the protected typ header to insist on"},
    [OPT_PROFILE] = {"--profile", "P", "see above"},
    [OPT_IN] = {"--in", "SPELLING", "binary, hex or base64; worked out by default"},
    [OPT_OUT] = {"--out", "SPELLING",
                 "binary, hex or base64url; binary by default, hex on a terminal"},
    [OPT_OUTPUT] = {"-o", "FILE", "write there, and only on success"},
    [OPT_HELP] = {"--help", NULL, "this text"},
};

static const uint64_t repeatable = WITH(KEY) | WITH(KID) | WITH(UNDERSTAND);

void print_options(uint64_t allowed)
{
    for (size_t i = 0; i < OPTION_COUNT; i++) {
        if (allowed >> i & 1) {
            printf("  %s %-*s %s\n", options[i].name, (int)(19 - strlen(options[i].name)),
                   options[i].value ? options[i].value : "", options[i].help);
        }
    }
}

static option option_named(const char *word, uint64_t allowed, const char *command)
{
    size_t len = strcspn(word, "=");
    for (size_t i = 0; i < OPTION_COUNT; i++) {
        if (allowed >> i & 1 && strncmp(word, options[i].name, len) == 0 && !options[i].name[len]) {
            return (option)i;
        }
    }
    if (strcmp(word, "-h") != 0) {
        fail(EXIT_USAGE, "%s has no option %.*s; see corbel %s --help", command, (int)len, word,
             command);
    }
    return OPT_HELP;
}

arguments parse_arguments(char **words, uint64_t allowed, const char *command)
{
    size_t count = 0;
    while (words[count]) {
        count++;
    }
    given_option *list = allocate(count * sizeof *list);
    arguments args = {.list = list};
    uint64_t seen = 0;
    for (bool options_ended = false; *words; words++) {
        const char *word = *words;
        if (!options_ended && strcmp(word, "--") == 0) {
            options_ended = true;
        } else if (options_ended || word[0] != '-' || word[1] == 0) {
            if (args.input) {
                fail(EXIT_USAGE, "%s takes one input, not both %s and %s", command, args.input,
                     word);
            }
            args.input = word;
        } else {
            option which = option_named(word, allowed, command);
            const char *name = options[which].name;
            const char *equals = strchr(word, '=');
            if (options[which].value ? !equals && !words[1] : equals != NULL) {
                fail(EXIT_USAGE, "%s %s", name, equals ? "takes no value" : "needs a value");
            }
            if ((seen & ~repeatable) >> which & 1) {
                fail(EXIT_USAGE, "%s is given twice", name);
            }
            seen |= UINT64_C(1) << which;
            list[args.count++] = (given_option){which, !options[which].value ? name
                                                       : equals              ? equals + 1
                                                                             : *++words};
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

bool parse_integer(const char *text, int64_t *number)
{
    const char *digits = text + (*text == '-');
    errno = 0;
    *number = strtoll(text, NULL, 10);
    return *digits && !digits[strspn(digits, "0123456789")] && errno == 0;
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
