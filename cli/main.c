/* The corbel command: its table of commands, and their help. */
#include <signal.h>

#include "../src/inner/bytes.h"
#include "commands/commands.h"
#include "io/input.h"
#include "io/output.h"
#include "report.h"

#define KEYS (WITH(KEY) | WITH(SECRET) | WITH(ALG) | WITH(NOW) | WITH(CRYPTO))
#define SIGNING                                                                                    \
    (KEYS | WITH(KID) | WITH(PROTECTED) | WITH(UNPROTECTED) | WITH(X5CHAIN) | WITH(AAD) |          \
     WITH(UNTAGGED) | WITH(CWT_TAG) | WITH(SELF_DESCRIBED) | WITH(OUT))
#define TRUSTING                                                                                   \
    (WITH(TRUST) | WITH(CRL) | WITH(CHAIN) | WITH(CERT_TIME) | WITH(SUBJECT) | WITH(EKU) |         \
     WITH(ALLOW_EXTENSION) | WITH(COVERED))
#define VERIFYING                                                                                  \
    (KEYS | TRUSTING | WITH(AAD) | WITH(UNDERSTAND) | WITH(ALL) | WITH(SIGNERS) | WITH(REQUIRE) |  \
     WITH(IN))
#define POLICY                                                                                     \
    (WITH(ISS) | WITH(AUD) | WITH(ANY_AUD) | WITH(NONCE) | WITH(LEEWAY) | WITH(CHECK_IAT) |        \
     WITH(TYP))
#define PROFILES                                                                                   \
    "P is general, preferred, basic, preferred-plus, cde, deterministic, length-first\nor "        \
    "deterministic-indefinite; "

typedef struct {
    const char *name, *synopsis, *summary, *details;
    int (*run)(const arguments *);
    uint64_t options;
} command;

static const command commands[] = {
    {"keygen", "", "make a private key",
     "ALG is ES256 by default. A file is written with mode 0600.", run_keygen,
     WITH(ALG) | WITH(FORMAT) | WITH(CRYPTO) | WITH(OUT)},
    {"key", "[KEY]", "convert or fingerprint a key or a set of keys",
     "The format is pem by default, and cose for a symmetric key.", run_key,
     WITH(PUBLIC) | WITH(FORMAT) | WITH(THUMBPRINT) | WITH(URI) | WITH(CRYPTO) | WITH(IN) |
         WITH(OUT)},
    {"sign", "[PAYLOAD]", "sign a payload",
     "One key makes a COSE_Sign1, several a COSE_Sign, and a secret a COSE_Mac0.", run_sign,
     SIGNING | WITH(DETACHED)},
    {"verify", "[MESSAGE]", "verify a message and print its payload",
     "With --seq, it prints one line of JSON for each message of a sequence.", run_verify,
     VERIFYING | WITH(PAYLOAD) | WITH(SEQ) | WITH(JOBS) | WITH(OUT)},
    {"inspect", "[MESSAGE]", "show a message or a token without verifying it",
     "The result is diagnostic notation, with names in comments.", run_inspect, WITH(IN)},
    {"token sign", "[CLAIMS]", "sign claims that are given in JSON or diagnostic notation",
     "P is cwt, eat, eat-constrained or psa; by default, registered claims need their types.",
     run_token_sign, SIGNING | WITH(PROFILE)},
    {"token verify", "[TOKEN]", "verify a token and print its claims as JSON",
     "P is cwt, eat, eat-constrained, psa or cca; by default, registered claims need their types,\n"
     "and a bundle or a CCA token is known by its tag.",
     run_token_verify, VERIFYING | POLICY | WITH(PROFILE) | WITH(PAYLOAD)},
    {"check", "[FILE]", "check CBOR against a serialization profile",
     PROFILES "general by default.", run_check, WITH(PROFILE) | WITH(SEQ) | WITH(IN)},
    {"normalize", "[FILE]", "rewrite CBOR in a profile", PROFILES "deterministic by default.",
     run_normalize, WITH(PROFILE) | WITH(SEQ) | WITH(IN) | WITH(OUT)},
    {"diag", "[FILE]", "print CBOR in diagnostic notation",
     "Encoding indicators show where the bytes are not the preferred form.", run_diag,
     WITH(SEQ) | WITH(IN)},
    {"encode", "[FILE]", "turn diagnostic notation or JSON into CBOR",
     PROFILES "as written by default.", run_encode, WITH(PROFILE) | WITH(SEQ) | WITH(OUT)},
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
    uint64_t options = c->options | WITH(OUTPUT) | WITH(HELP);
    arguments args = parse_arguments(words, options, c->name);
    if (has(&args, OPT_HELP)) {
        printf("usage: corbel %s [OPTIONS] %s\n\nTo %s.\n%s\n\n", c->name, c->synopsis, c->summary,
               c->details);
        print_options(options);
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
        printf("corbel %s\n", CORBEL_VERSION);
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
