/* Finding the four elements of a message. */
#include "contracts/cose.h"

#include "../../cose/envelope.c"
#include "../../cose/header_check.c"
#include "../../src/head.c"

void prove_split_array(void)
{
    any_input();
    envelope old;
    envelope now = old;
    const uint8_t *array = any_item();
    const uint8_t *items[5];
    corbel_status status = corbel__split_array(&now, array, items, 4);
    PROVE(status != CORBEL_OK || are_elements_of(array, items), "the elements are the array's");
    PROVE(same_envelope(old, now) && now.fault == array && now.type == old.type &&
              now.tagging == old.tagging,
          "the envelope changes only as it may");
    POSSIBLE(status == CORBEL_OK && *array == 0x9f, "an indefinite array");
}

void prove_find_elements(void)
{
    any_input();
    corbel_bytes message = {input, input_size};
    corbel_verify_options options;
    envelope old;
    old.message = &message;
    old.options = &options;
    old.sig.op.scratch = any_buffer();
    envelope now = old;
    const uint8_t *items[5];
    corbel_status status = find_elements(&now, items);
    PROVE(status != CORBEL_OK || (ITEM_END(0) == input_size && are_elements_of(now.fault, items)),
          "the message is one item, and the elements are those of an array in it");
    PROVE(same_envelope(old, now), "the envelope changes only as it may");
    POSSIBLE(status == CORBEL_OK && now.tagging == CORBEL_CWT_TAGGED && *input == 0xd9,
             "a message under three tags");
}
