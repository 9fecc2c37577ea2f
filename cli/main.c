/* The corbel command: its table of commands, and their help. */
#include "../src/inner/bytes.h"
#include "commands/commands.h"
#include "io/input.h"
#include "io/output.h"
#include "io/system.h"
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
    const char *name, *synopsis, *summary, *details, *example;
    int (*run)(const arguments *);
    const option *options;
} command;

static const command commands[] = {
    {"keygen", "", "make a private key",
     "ALG is ES256 by default, and FORMAT pem, der, cose or jwk. A file is written with mode 0600.",
     "--alg ES256 -o device.pem", run_keygen, OPTIONS(OPT_ALG, OPT_FORMAT, OPT_CRYPTO, OPT_OUT)},
    {"key", "[KEY]", "convert or fingerprint a key or a set of keys",
     "FORMAT is pem, der, cose or jwk: pem by default, and cose for a symmetric key.",
     "--public device.pem -o device.pub.pem", run_key,
     OPTIONS(OPT_PUBLIC, OPT_KID, OPT_FORMAT, OPT_THUMBPRINT, OPT_URI, OPT_PASSWORD_FILE, OPT_CURVE,
             OPT_CRYPTO, OPT_IN, OPT_OUT)},
    {"sign", "[PAYLOAD]", "sign a payload",
     "One key makes a COSE_Sign1, several a COSE_Sign, and a secret a COSE_Mac0.",
     "--key device.pem --kid pump-7 command.txt -o command.cose", run_sign,
     OPTIONS(SIGNING, OPT_HASH, OPT_DETACHED)},
    {"verify", "[MESSAGE]", "verify a message and print its payload",
     "With --seq, it prints one line of JSON for each message of a sequence.",
     "--key device.pub.pem command.cose", run_verify, OPTIONS(VERIFYING, OPT_OUT)},
    {"countersign", "[MESSAGE]", "add a countersignature to a message",
     "It does not verify the message. The external data is the countersigner's own.",
     "--key notary.pem command.cose -o witnessed.cose", run_countersign,
     OPTIONS(KEYS, OPT_KID, OPT_AAD, OPT_PAYLOAD, OPT_IN, OPT_OUT)},
    {"receipt", "[RECEIPT]", "verify a log's receipt and print the root that it signed",
     "The keys are the log's. Give one of --statement, --entry and --old-root.",
     "--key log.pub.pem --statement statement.cose receipt.cose", run_receipt,
     OPTIONS(KEYS, OPT_STATEMENT, OPT_ENTRY, OPT_OLD_ROOT, OPT_UNDERSTAND, OPT_IN)},
    {"inspect", "[MESSAGE]", "show a message or a token without verifying it",
     "The result is diagnostic notation, with names in comments.", "command.cose", run_inspect,
     OPTIONS(OPT_JSON, OPT_NOW, OPT_IN, OPT_AT)},
    {"token sign", "[CLAIMS]", "sign claims that are given in JSON or diagnostic notation",
     "P is cwt, eat, eat-constrained or psa; by default, registered claims need their types.",
     "--key device.pem claims.json -o token.cwt", run_token_sign, OPTIONS(SIGNING, OPT_PROFILE)},
    {"token verify", "[TOKEN]", "verify a token and print its claims as JSON",
     "P is cwt, eat, eat-constrained, psa, cca, nitro or dice; by default, registered claims need\n"
     "their types, and a bundle or a CCA token is known by its tag. FORMAT is json or edn.\n"
     "With --seq or --lines, it prints one line of JSON for each token.",
     "--key device.pub.pem --aud fleet token.cwt", run_token_verify,
     OPTIONS(VERIFYING, POLICY, OPT_PROFILE, OPT_LINES, OPT_KEY_BY, OPT_FORMAT, OPT_ANY_MODE,
             OPT_SCHEMA, OPT_RULE)},
    {"check", "[FILE]", "check CBOR against a serialization profile",
     PROFILES "general by default.", "--profile deterministic token.cwt", run_check,
     OPTIONS(OPT_PROFILE, OPT_TAG_RULES, OPT_SEQ, OPT_IN)},
    {"normalize", "[FILE]", "rewrite CBOR in a profile", PROFILES "deterministic by default.",
     "token.cwt -o normal.cwt", run_normalize,
     OPTIONS(OPT_PROFILE, OPT_TAG_RULES, OPT_SEQ, OPT_IN, OPT_OUT)},
    {"validate", "[FILE]", "validate CBOR against a CDDL schema",
     "With --seq, each item has to match.", "--schema token.cddl token.cwt", run_validate,
     OPTIONS(OPT_SCHEMA, OPT_RULE, OPT_SEQ, OPT_IN, OPT_AT)},
    {"diag", "[FILE]", "print CBOR in diagnostic notation",
     "Encoding indicators show where the bytes are not the preferred form.", "--pretty token.cwt",
     run_diag, OPTIONS(OPT_PRETTY, OPT_JSON, OPT_PARTIAL, OPT_SEQ, OPT_IN, OPT_AT)},
    {"encode", "[FILE]", "turn diagnostic notation or JSON into CBOR",
     PROFILES "as written by default.", "--out hex claims.json", run_encode,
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
        "\nInput is the last argument or standard input. corbel help COMMAND lists the options.\n"
        "Exit status: 0 success; 1 the input was refused; 2 wrong usage, an unreadable file or an\n"
        "unusable key.\n");
    return finish_help();
}

static int print_help(const command *c)
{
    printf("usage: corbel %s [OPTIONS] %s\n\nTo %s.\n%s\n\n", c->name, c->synopsis, c->summary,
           c->details);
    print_options(c->options);
    printf("\nExample: corbel %s %s\n", c->name, c->example);
    return finish_help();
}

static int run(const command *c, char **words)
{
    arguments args = parse_arguments(words, c->options, c->name);
    if (has(&args, OPT_HELP)) {
        return print_help(c);
    }
    if (args.input && !*c->synopsis) {
        fail(EXIT_USAGE, "%s takes no input; to write to %s, use -o", c->name, args.input);
    }
    /* Wrong usage shows before any work is done. */
    stated_spelling(&args);
    stated_output(&args);
    int status = c->run(&args);
    clear_status();
    return status;
}

static bool is(const char *word, const char *text)
{
    return word && strcmp(word, text) == 0;
}

static bool asks_for_help(const char *word)
{
    return is(word, "--help") || is(word, "-h") || is(word, "help");
}

/* The command that the first word or two name, or NULL. */
static const command *command_named(char **words)
{
    bool token = is(words[0], "token");
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        const char *space = strchr(commands[i].name, ' ');
        if (token ? space && is(words[1], space + 1) : !space && is(words[0], commands[i].name)) {
            return &commands[i];
        }
    }
    return NULL;
}

static int help_on(char **words)
{
    const command *c = command_named(words);
    if (c) {
        return print_help(c);
    }
    if (words[0] && !is(words[0], "token")) {
        warn("note: there is no command \"%s\"", words[0]);
    }
    return print_overview();
}

int main(int argc, char **argv)
{
    char **words = system_start(argv) + 1;
    if (argc < 2) {
        fail(EXIT_USAGE, "no command given; see corbel --help");
    }
    bool token = is(words[0], "token");
    char **last = token ? words + 1 : words; /* of the command's words */
    if (asks_for_help(*last)) {
        return help_on(last + 1);
    }
    if (is(*last, "--version")) {
        printf("corbel %s\n", corbel_version());
        return finish_help();
    }
    const command *c = command_named(words);
    if (!c && token) {
        fail(EXIT_USAGE, "token is followed by sign or verify");
    }
    if (!c) {
        fail(EXIT_USAGE, "there is no command \"%s\"; see corbel --help", *last);
    }
    return run(c, last + 1);
}
