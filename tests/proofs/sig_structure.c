/* A signature is accepted only if the provider was fed exactly the Sig_structure of RFC 9052, 4.4,
 * and then said yes to the signature. The provider is any: each call may return any status.
 *
 * The structure is seven parts. A piece has to be the next part that is not empty: the very bytes
 * of a string, or equal to the context or to a head. */
#include "contracts/cose.h"

#include "../../cose/alg.c"
#include "../../cose/gather.c"
#include "../../cose/sig_structure.c"
#include "../../src/buffer.c"
#include "../../src/head.c"

enum { CONTEXT, PROTECTED_HEAD, PROTECTED, AAD_HEAD, AAD, PAYLOAD_HEAD, PAYLOAD, ALL_FED };

static sig_structure given;
static corbel_bytes strings[3];
static unsigned next_part;
static bool has_begun, has_failed, has_said_yes, has_ended;

static bool is_context(const uint8_t *piece, size_t size)
{
    static const uint8_t context[] = {0x84, 0x6a, 'S', 'i', 'g', 'n', 'a', 't', 'u', 'r', 'e', '1'};
    size_t i = any_size_to(sizeof context - 1);
    return size == sizeof context && piece[i] == context[i];
}

static bool is_head_for(uint64_t len, const uint8_t *piece, size_t size)
{
    if (len < 24) {
        return size == 1 && piece[0] == 0x40 + len;
    }
    unsigned width = len <= UINT8_MAX ? 0 : len <= UINT16_MAX ? 1 : len <= UINT32_MAX ? 2 : 3;
    unsigned from_last = nondet_byte() % (1U << width);
    return size == 1 + (1U << width) && piece[0] == 0x58 + width &&
           piece[size - 1 - from_last] == (uint8_t)(len >> 8 * from_last);
}

/* A provider may add to the scratch and use its state. */
static corbel_status any_answer(corbel_operation *op)
{
    PROVE(op->key == given.op.key && op->alg == given.op.alg && !op->signing &&
              __CPROVER_w_ok(op->state, CORBEL_SIGNATURE_STATE_SIZE),
          "the provider gets the key, the algorithm and room for its state");
    size_t len = nondet_size();
    ASSUME(len >= op->scratch.len);
    op->scratch.len = len;
    corbel_status status = (corbel_status)nondet_int();
    has_failed = status != CORBEL_OK;
    return status;
}

static corbel_status any_begin(corbel_operation *op)
{
    PROVE(!has_begun, "begin comes once");
    has_begun = true;
    return any_answer(op);
}

static corbel_status any_update(corbel_operation *op, const uint8_t *piece, size_t size)
{
    PROVE(has_begun && !has_failed && !has_ended && next_part < ALL_FED, "update comes in turn");
    PROVE(__CPROVER_r_ok(piece, size), "a piece can be read");
    if (next_part == CONTEXT) {
        PROVE(is_context(piece, size), "the context is Signature1");
    } else if (next_part % 2 == 1) {
        size_t len = strings[next_part / 2].len;
        PROVE(is_head_for(len, piece, size), "a head is the shortest for its string");
        next_part += len == 0;
    } else {
        PROVE(same_bytes(strings[next_part / 2 - 1], corbel_bytes_of(piece, size)),
              "a string is fed whole");
    }
    next_part++;
    return any_answer(op);
}

static corbel_status any_verify(corbel_operation *op, const uint8_t *signature, size_t size)
{
    PROVE(!has_failed && !has_ended && next_part == ALL_FED, "verify comes after all is fed");
    PROVE(same_bytes(given.signature, corbel_bytes_of(signature, size)), "it gets the signature");
    has_said_yes = any_answer(op) == CORBEL_OK;
    corbel_status status = (corbel_status)nondet_int();
    ASSUME((status == CORBEL_OK) == has_said_yes);
    return status;
}

static void any_end(corbel_operation *op)
{
    PROVE(has_begun && !has_ended, "end comes once, after begin");
    has_ended = true;
    any_answer(op);
}

void prove_sig_structure(void)
{
    static const corbel_key_ops ops = {
        .begin = any_begin, .update = any_update, .verify = any_verify, .end = any_end};
    corbel_key key;
    key.ops = &ops;
    corbel_alg_info alg;
    sig_structure s = {.op = {.key = &key, .alg = &alg, .scratch = any_buffer()},
                       .status = (corbel_status)nondet_int(),
                       .kind = &corbel__sign1,
                       .body_protected = any_bytes(),
                       .external_aad = any_bytes(),
                       .payload = any_bytes(),
                       .signature = any_bytes()};
    ASSUME(run_requires(&s));
    given = s;
    bool is_empty_map = s.body_protected.len == 1 && s.body_protected.ptr[0] == 0xa0;
    strings[0] = is_empty_map ? corbel_bytes_of(NULL, 0) : s.body_protected;
    strings[1] = s.external_aad;
    strings[2] = s.payload;

    corbel_status status = run_signature(&s);
    PROVE((status == CORBEL_OK) == has_said_yes, "the result is the provider's");
    PROVE(has_ended, "the operation is ended");
    given.status = s.status;
    given.op.scratch.len = s.op.scratch.len;
    PROVE(__CPROVER_equal(s, given), "the structure changes only as it may");
    POSSIBLE(status == CORBEL_OK && s.payload.len > UINT16_MAX && is_empty_map, "a yes");
}

void prove_use_alg(void)
{
    corbel_key_ops ops = {.verify = any_bool() ? any_verify : NULL};
    corbel_key key;
    key.ops = &ops;
    sig_structure s = {.op = {.key = &key}, .kind = &corbel__sign1};
    corbel_alg alg = nondet_int();
    corbel_status status = corbel__use_alg(&s, alg);
    PROVE(use_alg_ensures(&s, alg, status), "the algorithm is one for the key's type");
    PROVE(status != CORBEL_OK || key.alg == CORBEL_ALG_NONE || key.alg == alg,
          "a key that states an algorithm serves no other");
    POSSIBLE(status == CORBEL_OK && alg == CORBEL_ES256, "ES256");
}

/* The operations that gather the structure for EdDSA keep to what is assumed of a provider, and
 * give back exactly what was added since they began. This is one update after any others. */
void prove_gather(void)
{
    uint64_t state[CORBEL_SIGNATURE_STATE_SIZE / sizeof(uint64_t)];
    corbel_operation op = {.state = state, .scratch = any_buffer()};
    size_t start = op.scratch.len;
    corbel__gather_begin(&op);
    size_t before = nondet_size();
    ASSUME(before >= start);
    op.scratch.len = before;

    corbel_bytes piece = any_bytes();
    size_t watched = any_size_to(op.scratch.cap);
    watched_byte = op.scratch.ptr ? op.scratch.ptr + watched : NULL;
    corbel__gather_update(&op, piece.ptr, piece.len);
    PROVE(op.scratch.len >= before && IMPLIES(watched_is_written, watched >= before),
          "used scratch is left alone");
    corbel_bytes gathered;
    if (corbel__gathered_input(&op, &gathered)) {
        PROVE(READABLE(gathered.ptr, gathered.len) && gathered.len == op.scratch.len - start &&
                  op.scratch.len - before == piece.len && OFFSET(gathered.ptr) == start,
              "the input is what was gathered");
        PROVE(IMPLIES(watched >= before && watched < op.scratch.len,
                      watched_is_written && watched_source == watched - before),
              "the piece comes last");
        POSSIBLE(start > 0 && piece.len > 1000, "a long piece");
    }
}
