/* The corbel command: its table of commands, and their help. */
#include <signal.h>

#include "../src/inner/bytes.h"
#include "commands/commands.h"
#include "io/input.h"
#include "io/output.h"
#include "report.h"

#define KEYS                                                                                       \
    OPT_KEY, OPT_SECRET, OPT_SECRET_HEX, OPT_PASSWORD_FILE, OPT_CURVE, OPT_ALG, OPT_NOW, OPT_CRYPTO
#define SIGNING                                                                                    \
    KEYS, OPT_KID, OPT_PROTECTED, OPT_UNPROTECTED, OPT_X5CHAIN, OPT_X5CHAIN_UNPROTECTED,           \
        OPT_DIGEST, OPT_SIGNATURE, OPT_AAD, OPT_UNTAGGED, OPT_CWT_TAG, OPT_SELF_DESCRIBED, OPT_OUT
#define TRUSTING                                                                                   \
    OPT_TRUST, OPT_CRL, OPT_CHAIN, OPT_CERT_TIME, OPT_SUBJECT, OPT_EKU, OPT_ALLOW_EXTENSION,       \
        OPT_COVERED
#define VERIFYING                                                                                  \
    KEYS, TRUSTING, OPT_AAD, OPT_UNDERSTAND, OPT_ALL, OPT_SIGNERS, OPT_REQUIRE, OPT_IN, OPT_AT,    \
        OPT_PAYLOAD, OPT_COUNTERSIGNER, OPT_COUNTERSIGN_AAD, OPT_CONTENT, OPT_LOG_KEY, OPT_SEQ,    \
        OPT_JOBS
#define POLICY                                                                                     \
    OPT_ISS, OPT_AUD, OPT_ANY_AUD, OPT_NONCE, OPT_LEEWAY, OPT_CHECK_IAT, OPT_TYP, OPT_NEED
#define OPTIONS(...) OPTION_SET(__VA_ARGS__, OPT_OUTPUT, OPT_HELP)
#define PROFILES                                                                                   \
    "P is general, preferred, basic, preferred-plus, cde, deterministic, length-first,\n"          \
    "deterministic-indefinite or dcbor; "

typedef struct {
    const char *name, *synopsis, *summary, *details;
    int (*run)(const arguments *);
    const option *options;
} command;

static const command commands[] = {
    {"keygen", "", "make a private key",
     "ALG is ES256 by default, and FORMAT pem, der, cose or jwk. A file is written with mode 0600.",
     run_keygen, OPTIONS(OPT_ALG, OPT_FORMAT, OPT_CRYPTO, OPT_OUT)},
    {"key", "[KEY]", "convert or fingerprint a key or a set of keys",
     "FORMAT is pem, der, cose or jwk: pem by default, and cose for a symmetric key.", run_key,
     OPTIONS(OPT_PUBLIC, OPT_FORMAT, OPT_THUMBPRINT, OPT_URI, OPT_PASSWORD_FILE, OPT_CURVE,
             OPT_CRYPTO, OPT_IN, OPT_OUT)},
    {"sign", "[PAYLOAD]", "sign a payload",
     "One key makes a COSE_Sign1, several a COSE_Sign, and a secret a COSE_Mac0.", run_sign,
     OPTIONS(SIGNING, OPT_HASH, OPT_DETACHED)},
    {"verify", "[MESSAGE]", "verify a message and print its payload",
     "With --seq, it prints one line of JSON for each message of a sequence.", run_verify,
     OPTIONS(VERIFYING, OPT_OUT)},
    {"countersign", "[MESSAGE]", "add a countersignature to a message",
     "It does not verify the message. The external data is the countersigner's own.",
     run_countersign, OPTIONS(KEYS, OPT_KID, OPT_AAD, OPT_PAYLOAD, OPT_IN, OPT_OUT)},
    {"receipt", "[RECEIPT]", "verify a log's receipt and print the root that it signed",
     "The keys are the log's. Give one of --statement, --entry and --old-root.", run_receipt,
     OPTIONS(KEYS, OPT_STATEMENT, OPT_ENTRY, OPT_OLD_ROOT, OPT_UNDERSTAND, OPT_IN)},
    {"inspect", "[MESSAGE]", "show a message or a token without verifying it",
     "The result is diagnostic notation, with names in comments.", run_inspect,
     OPTIONS(OPT_JSON, OPT_NOW, OPT_IN, OPT_AT)},
    {"token sign", "[CLAIMS]", "sign claims that are given in JSON or diagnostic notation",
     "P is cwt, eat, eat-constrained or psa; by default, registered claims need their types.",
     run_token_sign, OPTIONS(SIGNING, OPT_PROFILE)},
    {"token verify", "[TOKEN]", "verify a token and print its claims as JSON",
     "P is cwt, eat, eat-constrained, psa, cca, nitro or dice; by default, registered claims need\n"
     "their types, and a bundle or a CCA token is known by its tag. FORMAT is json or edn.\n"
     "With --seq or --lines, it prints one line of JSON for each token.",
     run_token_verify,
     OPTIONS(VERIFYING, POLICY, OPT_PROFILE, OPT_LINES, OPT_KEY_BY, OPT_FORMAT, OPT_ANY_MODE,
             OPT_SCHEMA, OPT_RULE)},
    {"check", "[FILE]", "check CBOR against a serialization profile",
     PROFILES "general by default.", run_check,
     OPTIONS(OPT_PROFILE, OPT_TAG_RULES, OPT_SEQ, OPT_IN)},
    {"normalize", "[FILE]", "rewrite CBOR in a profile", PROFILES "deterministic by default.",
     run_normalize, OPTIONS(OPT_PROFILE, OPT_TAG_RULES, OPT_SEQ, OPT_IN, OPT_OUT)},
    {"validate", "[FILE]", "validate CBOR against a CDDL schema",
     "With --seq, each item has to match.", run_validate,
     OPTIONS(OPT_SCHEMA, OPT_RULE, OPT_SEQ, OPT_IN, OPT_AT)},
    {"diag", "[FILE]", "print CBOR in diagnostic notation",
     "Encoding indicators show where the bytes are not the preferred form.", run_diag,
     OPTIONS(OPT_PRETTY, OPT_JSON, OPT_PARTIAL, OPT_SEQ, OPT_IN, OPT_AT)},
    {"encode", "[FILE]", "turn diagnostic notation or JSON into CBOR",
     PROFILES "as written by default.", run_encode,
     OPTIONS(OPT_PROFILE, OPT_TAG_RULES, OPT_SEQ, OPT_OUT)},
};

static int finish_help(void)
{
    close_output(stdout);
    return 0;
}

static int print_overview(void)
{
    printf("usage: corbel COMMAND [OPTIONS] [INPUT]\n\n"
           "Signs and verifies COSE messages and CWT/EAT tokens, and works with CBOR.\n\n");
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        printf("  %-13s %s\n", commands[i].name, commands[i].summary);
    }
    printf(
        "\nInput is the last argument or standard input. corbel COMMAND --help lists the options.\n"
        "Exit status: 0 success; 1 the input was refused; 2 wrong usage, an unreadable file or an\n"
        "unusable key.\n");
    return finish_help();
}

static int run(const command *c, char **words)
{
    arguments args = parse_arguments(words, c->options, c->name);
    if (has(&args, OPT_HELP)) {
        printf("usage: corbel %s [OPTIONS] %s\n\nTo %s.\n%s\n\n", c->name, c->synopsis, c->summary,
               c->details);
        print_options(c->options);
        return finish_help();
    }
    if (args.input && !*c->synopsis) {
        fail(EXIT_USAGE, "%s takes no input; to write to %s, use -o", c->name, args.input);
    }
    /* Wrong usage shows before any work is done. */
    stated_spelling(&args);
    stated_output(&args);
    return c->run(&args);
}

static bool is(const char *word, const char *text)
{
    return word && strcmp(word, text) == 0;
}

int main(int argc, char **argv)
{
    signal(SIGPIPE, SIG_IGN); /* a closed pipe is reported like any failure to write */
    signal(SIGXFSZ, SIG_IGN);
    if (argc < 2) {
        fail(EXIT_USAGE, "no command given; see corbel --help");
    }
    bool token = is(argv[1], "token");
    char **words = token ? argv + 2 : argv + 1;
    const char *word = words[0];
    if (is(word, "--help") || is(word, "-h") || is(word, "help")) {
        return print_overview();
    }
    if (is(word, "--version")) {
        printf("corbel %s\n", corbel_version());
        return finish_help();
    }
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        const char *space = strchr(commands[i].name, ' ');
        if (token ? space && is(word, space + 1) : !space && is(word, commands[i].name)) {
            return run(&commands[i], words + 1);
        }
    }
    if (token) {
        fail(EXIT_USAGE, "token is followed by sign or verify");
    }
    fail(EXIT_USAGE, "there is no command \"%s\"; see corbel --help", word);
}
