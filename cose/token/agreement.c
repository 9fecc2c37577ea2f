/* Comparing claims by value. */
#include "agreement.h"

#include "shape.h"

corbel_item corbel__same_claim(corbel_item claims, corbel_item key)
{
    corbel_head head;
    if (corbel_type_of(key) == CORBEL_TYPE_TEXT) {
        corbel_bytes name = corbel_get_text(key);
        return corbel_lookup(claims, (corbel_value){name.len, name.ptr, CORBEL_TYPE_TEXT});
    }
    if (corbel_type_of(key) == CORBEL_TYPE_SIMPLE) {
        return corbel_lookup(claims, simple_value(corbel_get_simple(key)));
    }
    if (!corbel_exists(key) || !corbel__integer_head(key.at, &head)) {
        return item_at(claims.reader, NULL);
    }
    return corbel_lookup(claims, (corbel_value){head.argument, NULL, head.type});
}

void corbel__check_same_value(corbel_item value, corbel_item twin, const char *name)
{
    if (!corbel__same_value(value, twin)) {
        corbel__refuse(value, CORBEL_ERR_CLAIM_CONFLICT, name, NULL);
    }
}

void corbel__check_agreement(corbel_item header_claims, corbel_item claims)
{
    corbel_item key;
    corbel_item value;
    for (corbel_iter it = corbel_iterate(header_claims); corbel_next_pair(&it, &key, &value);) {
        corbel_item twin = corbel__same_claim(claims, key);
        if (corbel_exists(twin)) {
            int64_t label = 0;
            corbel__saturated(key, &label);
            const field *f = corbel__field_labelled(&corbel__eat_claims, label);
            corbel__check_same_value(value, twin, f ? f->name : NULL);
        }
    }
}
