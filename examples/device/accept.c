/* A lock takes an order from its operator. */
#include <corbel/cwt.h>

#include "device.h"

#define CLAIM_COMMAND (-70000) /* labels below -65536 are for private use */

static const corbel_field order_rows[] = {
    CORBEL_FIELD_TEXT(CORBEL_CWT_SUB, device_order, subject, CORBEL_REQUIRED),
    CORBEL_FIELD_INT(CLAIM_COMMAND, device_order, command, CORBEL_REQUIRED),
};
static const corbel_fields order_fields = CORBEL_FIELDS(device_order, order_rows);

corbel_status device_accept(psa_key_id_t key, corbel_bytes token, int64_t now, corbel_bytes nonce,
                            device_order *order)
{
    /* A policy with no nonce asks for none, which would let an old order in again. */
    corbel_cwt_policy policy = {.now = now,
                                .has_now = true,
                                .require_exp = true,
                                .audience = "coap://lock.example",
                                .nonce = nonce.ptr ? nonce : corbel_string("")};
    corbel_fixed_key operator_key;
    corbel_es256_key(&operator_key, key);
    return corbel_cwt_verify(&operator_key, token, &policy, &order_fields, order, sizeof *order);
}
