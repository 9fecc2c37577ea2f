/* A token's claims in diagnostic notation. */
#include "corbel/diag.h"
#include "corbel/token.h"

#include "../../../src/inner/item.h"
#include "../../../src/inner/text.h"
#include "../agreement.h"

static corbel_status pass_to_printer(void *context, corbel_bytes piece)
{
    corbel__print_bytes(context, piece.ptr, piece.len);
    return CORBEL_OK;
}

static void print_edn(printer *out, corbel_item item)
{
    corbel_diag_options options = {.sink = {pass_to_printer, out},
                                   .scratch = scratch_unused(&item.reader->scratch)};
    corbel_status status = corbel_diag(corbel_get_encoded(item), &options, NULL);
    if (out->status == CORBEL_OK) {
        out->status = status;
    }
}

/* A claim that several of the maps have is printed from the first, as they are known to agree. */
static void print_merged(printer *out, const corbel_item *maps, size_t count)
{
    const char *separator = "";
    corbel__print(out, "{");
    for (size_t i = 0; i < count; i++) {
        corbel_item key;
        corbel_item value;
        for (corbel_iter it = corbel_iterate(maps[i]); corbel_next_pair(&it, &key, &value);) {
            bool is_new = true;
            for (size_t j = 0; j < i; j++) {
                is_new = is_new && !corbel_exists(corbel__same_claim(maps[j], key));
            }
            if (is_new) {
                corbel__print(out, separator);
                print_edn(out, key);
                corbel__print(out, ": ");
                print_edn(out, value);
                separator = ", ";
            }
        }
    }
    corbel__print(out, "}");
}

corbel_status corbel_token_to_diag(const corbel_token *token, corbel_buffer *out)
{
    printer text = print_to(out);
    if (!corbel_exists(token->claims)) {
        return CORBEL_ERR_ARGUMENT;
    }
    corbel_item maps[] = {token->claims, token->header_claims, token->signer_claims};
    size_t count = 1;
    for (size_t i = 1; i < COUNT_OF(maps); i++) {
        if (corbel_exists(maps[i]) && maps[i].at != token->claims.at) {
            maps[count++] = maps[i];
        }
    }
    corbel__print(&text, corbel_exists(token->detached) ? "[" : "");
    if (count == 1) {
        print_edn(&text, token->claims);
    } else {
        print_merged(&text, maps, count);
    }
    if (corbel_exists(token->detached)) {
        corbel__print(&text, ", ");
        print_edn(&text, token->detached);
        corbel__print(&text, "]");
    }
    if (token->claims.reader->status != CORBEL_OK) {
        text.status = token->claims.reader->status;
    }
    return corbel__print_finish(&text);
}
