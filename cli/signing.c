/* Turning the options into signers and headers. */
#include "signing.h"

#include "../src/inner/decode.h"
#include "content.h"
#include "corbel/mac0.h"
#include "corbel/sign1.h"
#include "corbel/x509.h"
#include "encoder.h"
#include "explain.h"
#include "io/input.h"
#include "io/output.h"
#include "slips.h"

typedef struct {
    corbel_param params[2 * CORBEL_MAX_PARAMS + 2];
    size_t count;
} param_list;

/* The label of deterministic CBOR, in which a string is in one piece. */
static corbel_value label_of(corbel_item item)
{
    corbel_head head;
    corbel__head_decode(corbel_get_encoded(item).ptr, &head);
    return (corbel_value){head.argument, head.type == CORBEL_TYPE_TEXT ? head.content : NULL,
                          type_at(item.at)};
}

static void mark_critical(const char *name, corbel_item crit, param_list *list)
{
    if (corbel_type_of(crit) != CORBEL_TYPE_ARRAY || corbel_get_size(crit) == 0) {
        fail(EXIT_USAGE, "%s: %s", name, corbel_status_text(CORBEL_ERR_CRIT));
    }
    corbel_item label;
    for (corbel_iter it = corbel_iterate(crit); corbel_next(&it, &label);) {
        size_t i = 0;
        while (i < list->count && !corbel_equals(label, list->params[i].label)) {
            i++;
        }
        if (i < list->count) {
            list->params[i].bucket = CORBEL_CRITICAL;
        } else if (corbel_equals(label, corbel_int_value(CORBEL_HEADER_ALG))) {
            warn("note: %s: alg is left out of crit, since every verifier processes it", name);
        } else {
            fail(EXIT_USAGE, "%s: %s", name, corbel_status_text(CORBEL_ERR_CRIT_ABSENT));
        }
    }
}

/* The library writes alg and crit itself, so those two are taken for what they say. */
static void add_params(const arguments *args, corbel_bucket bucket, const signing *s,
                       param_list *list)
{
    const char *name = bucket == CORBEL_PROTECTED ? "--protected" : "--unprotected";
    const char *text = value_of(args, bucket == CORBEL_PROTECTED ? OPT_PROTECTED : OPT_UNPROTECTED);
    if (!text) {
        return;
    }
    corbel_reader reader;
    encoder e = new_encoder(name, CORBEL_DETERMINISTIC, EXIT_USAGE);
    corbel_item map = corbel_read(&reader, encode_part(&e, corbel_string(text)), s->work->scratch);
    if (corbel_type_of(map) != CORBEL_TYPE_MAP || corbel_get_size(map) > CORBEL_MAX_PARAMS) {
        fail(EXIT_USAGE, "%s: %s", name,
             corbel_type_of(map) == CORBEL_TYPE_MAP ? corbel_status_text(CORBEL_ERR_PARAM_COUNT)
                                                    : "not a map");
    }
    note_header_slips(name, map);
    corbel_item label;
    corbel_item value;
    for (corbel_iter it = corbel_iterate(map); corbel_next_pair(&it, &label, &value);) {
        if (corbel_equals(label, corbel_int_value(CORBEL_HEADER_ALG))) {
            if (bucket != CORBEL_PROTECTED || s->loaded.count > 1 ||
                !corbel_equals(value, corbel_int_value(corbel_key_alg(s->loaded.keys)))) {
                fail(EXIT_USAGE,
                     "%s: alg (label 1) is the key's, and protected; choose it with --alg", name);
            }
        } else if (!corbel_equals(label, corbel_int_value(CORBEL_HEADER_CRIT))) {
            list->params[list->count++] = (corbel_param){
                label_of(label), corbel_encoded_value(corbel_get_encoded(value), s->work->scratch),
                bucket};
        } else if (bucket != CORBEL_PROTECTED) {
            fail(EXIT_USAGE, "%s: %s", name, corbel_status_text(CORBEL_ERR_UNPROTECTED));
        }
    }
    if (corbel_exists(corbel_find(map, CORBEL_HEADER_CRIT))) {
        mark_critical(name, corbel_find(map, CORBEL_HEADER_CRIT), list);
    }
}

static corbel_param x5chain_param(const arguments *args, const loaded_keys *loaded)
{
    bool is_protected = has(args, OPT_X5CHAIN);
    const char *path = value_of(args, is_protected ? OPT_X5CHAIN : OPT_X5CHAIN_UNPROTECTED);
    const certificate_file *file = read_certificates(path);
    if (!is_certified(args, loaded, file->certificates[0])) {
        warn("note: %s: the first certificate is not that of the signing key", input_name(path));
    }
    return (corbel_param){corbel_int_value(CORBEL_HEADER_X5CHAIN),
                          corbel_encoded_value(file->x5chain, CORBEL_NO_SCRATCH),
                          is_protected ? CORBEL_PROTECTED : CORBEL_UNPROTECTED};
}

/* A key's own kid is sent unless another is given. */
static void set_signers(const arguments *args, signing *s, const param_list *body)
{
    size_t kids = use_count(args, OPT_KID);
    if (s->loaded.count > CORBEL_MAX_SIGNERS) {
        fail(EXIT_USAGE, "%s", corbel_status_text(CORBEL_ERR_SIGNER_COUNT));
    }
    if (kids > 1 && kids != s->loaded.count) {
        fail(EXIT_USAGE, "give --kid once, or once for each key");
    }
    for (size_t i = 0; i < s->loaded.count; i++) {
        const corbel_key *key = s->signers[i].key = &s->loaded.keys[i];
        if (kids > 0) {
            s->signers[i].kid = corbel_string(nth_value(args, OPT_KID, kids > 1 ? i : 0));
        } else if (s->loaded.count > 1 ||
                   !corbel_params_find(corbel_params_of(body->params, body->count),
                                       CORBEL_HEADER_KID)) {
            s->signers[i].kid = key->kid;
        }
        if (s->loaded.count > 1 && key->type == CORBEL_KEY_SYMMETRIC) {
            fail(EXIT_USAGE,
                 "a symmetric key makes a COSE_Mac0, and cannot be one of several signers");
        }
    }
}

static corbel_tagging tagging_of(const arguments *args)
{
    if (has(args, OPT_UNTAGGED)) {
        return CORBEL_UNTAGGED;
    }
    return has(args, OPT_CWT_TAG) ? CORBEL_CWT_TAGGED : CORBEL_TAGGED;
}

signing *start_signing(const arguments *args)
{
    refuse_together(args, OPT_UNTAGGED, OPT_CWT_TAG);
    refuse_together(args, OPT_DIGEST, OPT_SIGNATURE);
    refuse_together(args, OPT_X5CHAIN, OPT_X5CHAIN_UNPROTECTED);
    signing *s = allocate(sizeof *s);
    param_list *body = allocate(sizeof *body);
    s->loaded = load_keys(args, true);
    forget_passwords();
    s->work = new_workspace(0);
    s->writes_digest = has(args, OPT_DIGEST);
    s->signature = read_option(args, OPT_SIGNATURE);
    s->attaches = has(args, OPT_SIGNATURE);
    if (signs_elsewhere(s) &&
        (s->loaded.count > 1 || s->loaded.keys->type == CORBEL_KEY_SYMMETRIC)) {
        fail(EXIT_USAGE, "--digest and --signature take one key, which is not a secret");
    }
    bool has_chain = has(args, OPT_X5CHAIN) || has(args, OPT_X5CHAIN_UNPROTECTED);
    if (has_chain && s->loaded.count == 1) {
        body->params[body->count++] = x5chain_param(args, &s->loaded);
    } else if (has_chain) {
        corbel_param *chain = allocate(sizeof *chain);
        *chain = x5chain_param(args, &s->loaded);
        s->signers[0].params = corbel_params_of(chain, 1);
    }
    if (has(args, OPT_HASH)) {
        body->params[body->count++] = hash_param(args);
    }
    add_params(args, CORBEL_PROTECTED, s, body);
    add_params(args, CORBEL_UNPROTECTED, s, body);
    set_signers(args, s, body);
    s->options = (corbel_sign_options){.kid = s->loaded.count == 1 ? s->signers[0].kid
                                                                   : corbel_bytes_of(NULL, 0),
                                       .params = corbel_params_of(body->params, body->count),
                                       .aad = read_option(args, OPT_AAD),
                                       .tagging = tagging_of(args),
                                       .self_described = has(args, OPT_SELF_DESCRIBED),
                                       .error = &s->work->error};
    return s;
}

corbel_status sign_payload(signing *s, corbel_bytes payload)
{
    const corbel_key *key = s->loaded.keys;
    corbel_status status;
    do {
        s->options.scratch = s->work->scratch;
        if (s->writes_digest && corbel_alg_find(corbel_key_alg(key))->digest_size == 0) {
            status = corbel_sign1_to_be_signed(key, payload, &s->options, &s->work->out);
        } else if (s->writes_digest) {
            status = corbel_sign1_digest(key, payload, &s->options, &s->work->out);
        } else if (s->attaches) {
            status = corbel_sign1_attach_verified(key, payload, s->signature, &s->options,
                                                  &s->work->out);
        } else if (s->loaded.count > 1) {
            status =
                corbel_sign_many(s->signers, s->loaded.count, payload, &s->options, &s->work->out);
        } else if (key->type == CORBEL_KEY_SYMMETRIC) {
            status = corbel_mac0_sign(key, payload, &s->options, &s->work->out);
        } else {
            status = corbel_sign1_sign(key, payload, &s->options, &s->work->out);
        }
    } while (again(s->work, status));
    return status;
}

int finish_signing(const arguments *args, signing *s, corbel_status status)
{
    if (s->writes_digest && corbel_alg_find(corbel_key_alg(s->loaded.keys))->digest_size == 0) {
        warn("note: this algorithm signs no digest, so the output is all that is to be signed");
    }
    release_keys(&s->loaded);
    if (status >= CORBEL_ERR_SIGNATURE_LENGTH && status <= CORBEL_ERR_SIGNATURE) {
        fail(EXIT_REFUSED,
             "%s: %s; the key, the input and the options have to be those of --digest",
             value_of(args, OPT_SIGNATURE), corbel_status_text(status));
    }
    if (status != CORBEL_OK) {
        bool claims_at_fault = status >= CORBEL_ERR_CLAIMS;
        fail(claims_at_fault ? EXIT_REFUSED : EXIT_USAGE, "cannot sign: %s",
             explain(status, &s->work->error).text);
    }
    write_output(args, output_of(s->work), CONTENT_BINARY, false);
    return 0;
}
