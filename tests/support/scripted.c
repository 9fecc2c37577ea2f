#include "scripted.h"

#include <stdlib.h>

#include "../../cose/cert/validator.h"
#include "../../cose/key/provider.h"

struct script script;

void reset_script(void)
{
    script = (struct script){0};
}

static corbel_status play(scripted_call *call)
{
    call->count++;
    return call->count >= call->first && call->count <= call->last ? call->failure : CORBEL_OK;
}

static void *allocate(size_t size)
{
    if (play(&script.allocate) != CORBEL_OK) {
        return NULL;
    }
    script.live_blocks++;
    return calloc(1, size);
}

static void release(void *memory)
{
    script.live_blocks -= memory != NULL;
    free(memory);
}

static void *share_parsed(void *parsed)
{
    assert_non_null(parsed);
    script.live_parsed++;
    return parsed;
}

static void release_parsed(void *parsed)
{
    assert_non_null(parsed);
    script.live_parsed--;
}

static corbel_status validate(const certificate *const *path, void **parsed, size_t count,
                              path_fault *fault)
{
    (void)path;
    for (size_t i = 0; i < count; i++) {
        if (!parsed[i]) {
            script.parses++;
            parsed[i] = share_parsed(&script);
        }
    }
    fault->reason = "is refused by the script";
    return count > 1 ? play(&script.validate) : CORBEL_OK;
}

static corbel_status verify_issued(const certificate *issuer, const signed_object *object)
{
    (void)issuer;
    (void)object;
    return play(&script.verify_issued);
}

static corbel_status import(corbel_key *key, const corbel_key_data *data)
{
    corbel_status status = play(&script.import);
    return status == CORBEL_OK ? provider()->import(key, data) : status;
}

static corbel_status hash(corbel_bytes data, uint8_t *digest, size_t size)
{
    corbel_status status = play(&script.hash);
    return status == CORBEL_OK ? provider()->hash(data, digest, size) : status;
}

const corbel_provider *scripted_provider(void)
{
    static const validator lenient = {.allocate = allocate,
                                      .free = release,
                                      .validate = validate,
                                      .share_parsed = share_parsed,
                                      .release_parsed = release_parsed,
                                      .verify = verify_issued};
    static corbel_provider scripted;
    scripted = *provider();
    scripted.import = import;
    scripted.hash = hash;
    scripted.validator = &lenient;
    return &scripted;
}

static corbel_status begin(corbel_operation *op)
{
    (void)op;
    return play(&script.begin);
}

static corbel_status update(corbel_operation *op, const uint8_t *piece, size_t size)
{
    (void)op;
    (void)piece;
    (void)size;
    return play(&script.update);
}

static corbel_status sign(corbel_operation *op, uint8_t *signature, size_t size)
{
    (void)op;
    memset(signature, 0, size);
    return CORBEL_OK;
}

static corbel_status verify(corbel_operation *op, const uint8_t *signature, size_t size)
{
    (void)op;
    (void)signature;
    (void)size;
    return play(&script.verify);
}

static void end(corbel_operation *op)
{
    (void)op;
}

static const corbel_key_ops ops = {
    .begin = begin, .update = update, .sign = sign, .verify = verify, .end = end};
const corbel_key scripted_key = {
    .ops = &ops, .type = CORBEL_KEY_EC2, .curve = CORBEL_CURVE_P256, .signature_size = 1};

corbel_bytes scripted_message(const char *payload)
{
    return edn(format("18([<<{1: -7}>>, {}, %s, h'00'])", payload));
}
