/* The contracts of the COSE layer's functions, in the manner of codec.h. */
#ifndef PROOFS_CONTRACTS_COSE_H
#define PROOFS_CONTRACTS_COSE_H

#include "codec.h"

#include "../../../cose/envelope.h"

/* Checking a bucket. Each parameter of the layer stays, or becomes an item beside the map. */

#define IS_PARAMETER(p) (IS_ITEM(p) && OFFSET(p) < input_size)
#define LAYER_FOLLOWS(old, now, is_parameter)                                                      \
    (((now).alg == (old).alg || is_parameter((now).alg)) &&                                        \
     ((now).crit == (old).crit || is_parameter((now).crit)))

/* Where a fault is, and the kid: verifying with one key follows neither. */
static inline const uint8_t *any_pointer(void)
{
    return any_bool() ? any_place() : NULL;
}

corbel_status contract_corbel__read_bucket(const uint8_t *map, header_layer *layer,
                                           const uint8_t **fault)
{
    PROVE(is_item_of(map, CORBEL_TYPE_MAP), "a bucket is a well-formed map");
    header_layer old = *layer;
    layer->alg = any_bool() ? old.alg : any_place();
    layer->crit = any_bool() ? old.crit : any_place();
    layer->kid = any_pointer();
    layer->has_claims = any_bool();
    *fault = any_bool() ? *fault : any_place();
    ASSUME(LAYER_FOLLOWS(old, *layer, IS_PARAMETER));
    return (corbel_status)nondet_int();
}

/* Checking crit. It changes nothing but the fault. */

static inline bool crit_requires(const header_layer *layer, const uint8_t *protected_map)
{
    return !layer->crit || (is_item_of(protected_map, CORBEL_TYPE_MAP) && IS_ITEM(layer->crit));
}

corbel_status contract_corbel__check_crit(const header_layer *layer, const uint8_t *protected_map,
                                          const corbel_labels *understood, const uint8_t **fault)
{
    PROVE(crit_requires(layer, protected_map) && __CPROVER_r_ok(understood, sizeof *understood),
          "crit is an item beside a well-formed protected map");
    *fault = any_bool() ? *fault : any_place();
    return (corbel_status)nondet_int();
}

unsigned contract_corbel__small_argument(const uint8_t *at, corbel_type major)
{
    PROVE(is_item(at), "only an item's argument is read");
    return (uint16_t)nondet_int();
}

/* Letting the key pick the algorithm. It changes nothing but op.alg. */

static inline bool use_alg_ensures(const sig_structure *s, corbel_alg alg, corbel_status status)
{
    const corbel_key *key = s->op.key;
    return status != CORBEL_OK ||
           (s->op.alg && s->op.alg->id == alg && s->op.alg->key_type == key->type &&
            key->type != CORBEL_KEY_SYMMETRIC && key->ops->verify);
}

static corbel_alg_info some_alg;

corbel_status contract_corbel__use_alg(sig_structure *s, corbel_alg alg)
{
    PROVE(s->op.key->ops && s->kind == &corbel__sign1 && !s->op.signing, "the key is to verify");
    corbel_alg_info any;
    some_alg = any;
    s->op.alg = any_bool() ? &some_alg : NULL;
    corbel_status status = (corbel_status)nondet_int();
    ASSUME(use_alg_ensures(s, alg, status));
    return status;
}

/* Finding the four elements of a message: they are items, one after another. */

static inline bool are_elements(const uint8_t *const items[5])
{
#define FOLLOWS(i)                                                                                 \
    (IN_INPUT(items[(i) + 1]) && OFFSET(items[i]) < OFFSET(items[(i) + 1]) &&                      \
     ITEM_END(OFFSET(items[i])) == OFFSET(items[(i) + 1]))
    return IN_INPUT(items[0]) && FOLLOWS(0) && FOLLOWS(1) && FOLLOWS(2) && FOLLOWS(3);
#undef FOLLOWS
}

static inline bool are_elements_of(const uint8_t *array, const uint8_t *const items[5])
{
    return is_item_of(array, CORBEL_TYPE_ARRAY) && are_elements(items) &&
           OFFSET(items[0]) == head_at(OFFSET(array)).content;
}

static inline void any_elements(const uint8_t *items[5])
{
    items[0] = any_place();
    items[1] = any_place();
    items[2] = any_place();
    items[3] = any_place();
    items[4] = any_place();
}

corbel_status contract_corbel__split_array(envelope *e, const uint8_t *array, const uint8_t **items,
                                           size_t count)
{
    PROVE(is_item(array) && count == 4, "only an item is split");
    e->fault = array;
    any_elements(items);
    corbel_status status = (corbel_status)nondet_int();
    ASSUME(status != CORBEL_OK || are_elements_of(array, items));
    return status;
}

/* That an envelope is as it was, but for its fault, type and tagging. */
static inline bool same_envelope(envelope old, envelope now)
{
    old.fault = now.fault;
    old.type = now.type;
    old.tagging = now.tagging;
    return __CPROVER_equal(old, now);
}

/* Running a Sig_structure past the provider. It changes only the status, the provider's state and
 * the length of the scratch; CORBEL_OK means that the provider said yes to the parts in s. */

static inline bool run_requires(const sig_structure *s)
{
    return s->kind == &corbel__sign1 && !s->op.signing && !s->source && s->op.key->ops->verify &&
           is_readable(s->body_protected) && is_readable(s->external_aad) &&
           is_readable(s->payload) && is_readable(s->signature) && is_buffer(&s->op.scratch);
}

#endif
