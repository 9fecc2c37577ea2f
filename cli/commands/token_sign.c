/* corbel token sign. */
#include "../dates.h"
#include "../explain.h"
#include "../io/input.h"
#include "../profiles.h"
#include "../signing.h"
#include "../slips.h"
#include "commands.h"
#include "corbel/token.h"

static corbel_bytes read_claims(const arguments *args)
{
    corbel_bytes text = read_text(args->input);
    workspace *work = new_workspace(text.len + text.len / 8);
    prepare_to_sort(work, text.len);
    int64_t now = now_of(args);
    notes *slips = allocate(sizeof *slips);
    corbel_claims_options options = {
        .now = &now, .note = note_claim_slip, .context = slips, .error = &work->error};
    corbel_status status;
    do {
        slips->len = 0;
        options.scratch = work->scratch;
        status = corbel_claims_from_text_with(text, &options, &work->out);
    } while (again(work, status));
    print_notes(slips->text, slips->len, "");
    if (status != CORBEL_OK) {
        fail(EXIT_REFUSED, "%s: %s", input_name(args->input),
             status == CORBEL_ERR_CLAIMS ? "the claims are not a map"
                                         : explain(status, &work->error).text);
    }
    return output_of(work);
}

static corbel_status sign_with_one_key(signing *s, corbel_bytes claims,
                                       const corbel_token_rules *rules)
{
    corbel_status status;
    do {
        s->options.scratch = s->work->scratch;
        status = corbel_token_check(s->loaded.keys, claims, rules, &s->options);
    } while (again(s->work, status));
    return status == CORBEL_OK ? sign_payload(s, claims) : status;
}

/* The claims are held to the rules as an unprotected set, and then signed as any payload is. */
static corbel_status sign_with_several_keys(signing *s, corbel_bytes claims,
                                            const corbel_token_rules *rules)
{
    corbel_status status;
    do {
        status =
            corbel_uccs_encode(claims, rules, s->work->scratch, &s->work->out, &s->work->error);
    } while (again(s->work, status));
    return status == CORBEL_OK ? sign_payload(s, claims) : status;
}

int run_token_sign(const arguments *args)
{
    token_profile profile = token_profile_of(args, true);
    signing *s = start_signing(args);
    corbel_bytes claims = read_claims(args);
    if (s->loaded.count == 1) {
        return finish_signing(args, s, sign_with_one_key(s, claims, rules_of(profile)));
    }
    if (profile == TOKEN_CONSTRAINED || profile == TOKEN_PSA) {
        fail(EXIT_USAGE, "a token of this profile has one signer");
    }
    return finish_signing(args, s, sign_with_several_keys(s, claims, rules_of(profile)));
}
