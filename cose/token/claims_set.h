/* Holding a claims set to a token's rules. Every refusal is the error of the reader. */
#ifndef CORBEL_COSE_TOKEN_CLAIMS_SET_H
#define CORBEL_COSE_TOKEN_CLAIMS_SET_H

#include "rules.h"

/* Checks cbor as CBOR and as a whole claims set, in a reader that has been started. */
corbel_item corbel__open_claims(corbel_reader *reader, corbel_bytes cbor,
                                const corbel_token_rules *rules);

/* Checks the claims in a header (RFC 9597): they keep the rules that the payload's claims do,
 * though none has to be there. There may be 128. */
void corbel__check_header_claims(corbel_item header_claims, corbel_item claims,
                                 const corbel_token_rules *rules);

/* Applies the rules' judge_message. */
void corbel__judge_message(const corbel_token_rules *rules, corbel_item claims,
                           corbel_message_type type, corbel_alg alg, bool has_kid);

/* Returns the reader's status, with its details in *error. */
corbel_status corbel__reader_verdict(const corbel_reader *reader, corbel_error *error);

#endif
