/* Finding a message or a token inside other data. */
#include "corbel/bundle.h"
#include "corbel/cca.h"

#include "../../src/inner/item.h"
#include "../token/tags.h"

/* Messages that cannot be verified here keep their tags too, so that they are refused by name. */
static bool begins_a_message(uint64_t tag)
{
    return corbel__is_token_tag(tag) || tag == CORBEL_TAG_BUNDLE || tag == CORBEL_TAG_CCA ||
           tag == CORBEL_TAG_CCA_CMW || tag == TAG_UCCS;
}

corbel_bytes corbel_get_message(corbel_item item)
{
    return corbel_get_encoded(corbel__unwrap(item, begins_a_message));
}
