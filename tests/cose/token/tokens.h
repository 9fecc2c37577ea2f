/* Tokens from claims in diagnostic notation, which the signer does not check. */
#ifndef CORBEL_TESTS_TOKENS_H
#define CORBEL_TESTS_TOKENS_H

#include "../../support/keys.h"

static inline corbel_key *token_key(void)
{
    static corbel_key *key;
    return key = key ? key : test_key("secret", CORBEL_ALG_NONE);
}

static inline corbel_bytes token_of(const char *claims)
{
    return signed_by(token_key(), edn(claims), NULL);
}

/* Bytes of that size in diagnostic notation, each 01. */
static inline const char *ones(size_t size)
{
    return format("h'%s'", repeat("01", size));
}

/* The verdict, and the claim that is blamed, as text. A refusal hands out nothing. */
static inline const char *token_verdict(const corbel_key *key, corbel_bytes token,
                                        corbel_token_policy policy)
{
    corbel_error error = {0};
    corbel_token out;
    policy.message.error = &error;
    corbel_status status = corbel_token_verify(key, token, &policy, &out);
    if (status != CORBEL_OK) {
        assert_all_zero(&out, sizeof out);
    }
    return format("%s %s", corbel_status_text(status), error.subject ? error.subject : "");
}

#define assert_token(token, policy, status, claim)                                                 \
    assert_string_equal(token_verdict(token_key(), token, policy),                                 \
                        format("%s %s", corbel_status_text(status), claim))
#define assert_accepted(token, policy) assert_token(token, policy, CORBEL_OK, "")
#define POLICY(...) ((corbel_token_policy){__VA_ARGS__})

#endif
