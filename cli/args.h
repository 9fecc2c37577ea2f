/* The command line, taken apart. */
#ifndef CORBEL_CLI_ARGS_H
#define CORBEL_CLI_ARGS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum {
    OPT_KEY,
    OPT_KEY_BY,
    OPT_SECRET,
    OPT_SECRET_HEX,
    OPT_PASSWORD_FILE,
    OPT_CURVE,
    OPT_TRUST,
    OPT_CRL,
    OPT_CHAIN,
    OPT_CERT_TIME,
    OPT_SUBJECT,
    OPT_EKU,
    OPT_ALLOW_EXTENSION,
    OPT_COVERED,
    OPT_ALG,
    OPT_NOW,
    OPT_CRYPTO,
    OPT_FORMAT,
    OPT_PUBLIC,
    OPT_THUMBPRINT,
    OPT_URI,
    OPT_DIGEST,
    OPT_SIGNATURE,
    OPT_KID,
    OPT_PROTECTED,
    OPT_UNPROTECTED,
    OPT_X5CHAIN,
    OPT_X5CHAIN_UNPROTECTED,
    OPT_AAD,
    OPT_HASH,
    OPT_DETACHED,
    OPT_UNTAGGED,
    OPT_CWT_TAG,
    OPT_SELF_DESCRIBED,
    OPT_PAYLOAD,
    OPT_UNDERSTAND,
    OPT_ALL,
    OPT_SIGNERS,
    OPT_REQUIRE,
    OPT_COUNTERSIGNER,
    OPT_COUNTERSIGN_AAD,
    OPT_CONTENT,
    OPT_LOG_KEY,
    OPT_STATEMENT,
    OPT_ENTRY,
    OPT_OLD_ROOT,
    OPT_SEQ,
    OPT_LINES,
    OPT_JOBS,
    OPT_ISS,
    OPT_AUD,
    OPT_ANY_AUD,
    OPT_NONCE,
    OPT_LEEWAY,
    OPT_CHECK_IAT,
    OPT_TYP,
    OPT_NEED,
    OPT_ANY_MODE,
    OPT_AT,
    OPT_PRETTY,
    OPT_JSON,
    OPT_PARTIAL,
    OPT_PROFILE,
    OPT_IN,
    OPT_OUT,
    OPT_OUTPUT,
    OPT_HELP,
    OPT_SCHEMA,
    OPT_RULE,
    OPT_TAG_RULES,
    OPTION_COUNT
} option;

/* A set of options is a list that ends in OPTION_COUNT. */
#define OPTION_SET(...) ((const option[]){__VA_ARGS__, OPTION_COUNT})

typedef struct {
    option option;
    const char *value; /* for a flag, its name */
} given_option;

typedef struct {
    const given_option *list;
    size_t count;
    const char *command;
    const char *input; /* the one argument that is no option, or NULL */
} arguments;

/* Ends the program on wrong usage. */
arguments parse_arguments(char **words, const option *allowed, const char *command);
void print_options(const option *allowed);

/* The value of an option's nth use, or NULL. */
const char *nth_value(const arguments *args, option which, size_t n);
size_t use_count(const arguments *args, option which);

static inline const char *value_of(const arguments *args, option which)
{
    return nth_value(args, which, 0);
}

static inline bool has(const arguments *args, option which)
{
    return value_of(args, which) != NULL;
}

/* These end the program on wrong usage too. */
void refuse_together(const arguments *args, option a, option b);
void refuse_under_profile(const arguments *args, option which);
void require_with(const arguments *args, option dependent, option needed);
/* The index of the value in a list of words parted by |, or `otherwise` if there is none. */
int choice_of(const arguments *args, option which, const char *words, int otherwise);
int64_t number_of(const arguments *args, option which, int64_t min, int64_t max, int64_t otherwise);

#endif
