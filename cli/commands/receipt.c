/* corbel receipt. */
#include "corbel/receipt.h"

#include "../../src/inner/text.h"
#include "../explain.h"
#include "../io/input.h"
#include "../io/output.h"
#include "../verifying.h"
#include "commands.h"

static corbel_bytes hex_option(const arguments *args, option which, const char *name)
{
    corbel_bytes text = corbel_string(value_of(args, which));
    corbel_buffer bytes = {allocate(text.len), text.len, 0};
    if (text.len > 0 && !decode_spelling(text, SPELLED_HEX, &bytes)) {
        fail(EXIT_USAGE, "%s takes hex, not \"%s\"", name, value_of(args, which));
    }
    return corbel_written(bytes);
}

/* --in is about the receipt, so the statement's spelling is always worked out. */
static corbel_bytes entry_of_statement(const arguments *args)
{
    arguments statement_alone = {.input = value_of(args, OPT_STATEMENT)};
    cbor_input statement = read_cbor(&statement_alone, EXPECT_MESSAGE);
    workspace *work = new_workspace(0);
    uint8_t *entry = allocate(CORBEL_TREE_HASH_SIZE);
    corbel_status status;
    do {
        corbel_verify_options options = {.scratch = work->scratch, .error = &work->error};
        status = corbel_statement_entry(first_provider(args), statement.cbor, &options, entry);
    } while (again(work, status));
    if (status != CORBEL_OK) {
        fail(is_provider_failure(status) ? EXIT_USAGE : EXIT_REFUSED, "%s: %s", statement.name,
             explain_message(status, &work->error, statement.cbor, work->scratch).text);
    }
    return corbel_bytes_of(entry, CORBEL_TREE_HASH_SIZE);
}

/* The entry or the old root, from which the proof has to start. */
static corbel_bytes start_of_proof(const arguments *args)
{
    if (has(args, OPT_STATEMENT) + has(args, OPT_ENTRY) + has(args, OPT_OLD_ROOT) != 1) {
        fail(EXIT_USAGE, "say what the receipt is for, with one of --statement, --entry and "
                         "--old-root");
    }
    if (has(args, OPT_STATEMENT)) {
        return entry_of_statement(args);
    }
    if (has(args, OPT_ENTRY)) {
        return hex_option(args, OPT_ENTRY, "--entry");
    }
    corbel_bytes old_root = hex_option(args, OPT_OLD_ROOT, "--old-root");
    if (old_root.len != CORBEL_TREE_HASH_SIZE) {
        fail(EXIT_USAGE, "--old-root takes 32 bytes, not %zu", old_root.len);
    }
    return old_root;
}

int run_receipt(const arguments *args)
{
    if (!has(args, OPT_KEY) || secret_path(args)) {
        fail(EXIT_USAGE, "a receipt is verified with the log's public keys; give them with --key");
    }
    corbel_bytes start = start_of_proof(args);
    verifier *v = start_verifying(args);
    cbor_input input = read_cbor(args, EXPECT_MESSAGE);
    corbel_receipt receipt;
    corbel_status status;
    do {
        begin_attempt(v);
        status = (has(args, OPT_OLD_ROOT) ? corbel_receipt_verify_consistency
                                          : corbel_receipt_verify_inclusion)(
            &v->ring, first_provider(args), input.cbor, start, &v->options, &receipt);
    } while (again(v->work, status));
    judgement j;
    conclude(v, status, input.cbor, &j);
    finish_verifying(v, &j, input.name);

    uint8_t digits[2 * sizeof receipt.root];
    corbel_buffer line = {digits, sizeof digits, 0};
    printer text = print_to(&line);
    corbel__print_hex(&text, corbel_bytes_of(receipt.root, sizeof receipt.root));
    write_output(args, corbel_written(line), CONTENT_LINE, false);
    return 0;
}
