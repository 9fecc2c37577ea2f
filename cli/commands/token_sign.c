/* corbel token sign. */
#include "../dates.h"
#include "../explain.h"
#include "../io/input.h"
#include "../profiles.h"
#include "../signing.h"
#include "../slips.h"
#include "commands.h"
#include "corbel/token.h"

static corbel_bytes read_claims(const arguments *args, const signing *s)
{
    corbel_bytes text = read_text(args->input);
    workspace *work = new_workspace(text.len + text.len / 8);
    prepare_to_sort(work, text.len);
    int64_t now = now_of(args);
    bool knows_now = !signs_elsewhere(s) || has(args, OPT_NOW); /* two runs have to agree */
    notes *slips = allocate(sizeof *slips);
    corbel_claims_options options = {.now = knows_now ? &now : NULL,
                                     .note = note_claim_slip,
                                     .context = slips,
                                     .error = &work->error};
    corbel_status status;
    do {
        slips->len = 0;
        options.scratch = work->scratch;
        status = corbel_claims_from_text_with(text, &options, &work->out);
    } while (again(work, status));
    print_notes(slips->text, slips->len, "");
    if (status == CORBEL_ERR_NO_TIME) {
        fail(EXIT_USAGE,
             "%s: claim %s counts from now, so give --digest and --signature the same --now",
             input_name(args->input), work->error.subject);
    }
    if (status != CORBEL_OK) {
        fail(EXIT_REFUSED, "%s: %s", input_name(args->input),
             status == CORBEL_ERR_CLAIMS ? "the claims are not a map"
                                         : explain(status, &work->error).text);
    }
    return output_of(work);
}

int run_token_sign(const arguments *args)
{
    token_profile profile = token_profile_of(args, true);
    signing *s = start_signing(args);
    corbel_bytes claims = read_claims(args, s);
    if (s->loaded.count > 1 && (profile == TOKEN_CONSTRAINED || profile == TOKEN_PSA)) {
        fail(EXIT_USAGE, "a token of this profile has one signer");
    }
    /* The other profiles have no rules about keys, so the first can stand for all. */
    corbel_status status;
    do {
        s->options.scratch = s->work->scratch;
        status = corbel_token_check(s->loaded.keys, claims, rules_of(profile), &s->options);
    } while (again(s->work, status));
    return finish_signing(args, s, status == CORBEL_OK ? sign_payload(s, claims) : status);
}
