/* corbel inspect. */
#include "../colour.h"
#include "../dates.h"
#include "../explain.h"
#include "../inspection/json.h"
#include "../inspection/notation.h"
#include "../path.h"
#include "commands.h"

int run_inspect(const arguments *args)
{
    int64_t now = now_of(args);
    cbor_input input = read_cbor_at(args, EXPECT_MESSAGE);
    workspace *work =
        new_workspace(4 * (input.cbor.len < INPUT_LIMIT / 16 ? input.cbor.len : 0) + 4096);
    meaning whole;
    corbel_status status = identify(input.cbor, work, &whole);
    if (status != CORBEL_OK) {
        fail(EXIT_REFUSED, "%s: %s", input.name,
             explain_message(status, &work->error, input.cbor, work->scratch).text);
    }
    corbel_scratch scratch = new_workspace(0)->scratch;
    do {
        corbel_reader reader;
        corbel_item root = corbel_read(&reader, input.cbor, work->scratch);
        printer text = print_to(&work->out);
        if (has(args, OPT_JSON)) {
            print_report(root, whole, scratch, now, &text);
        } else {
            print_annotated(root, whole, scratch, &(findings){.now = now}, &text);
        }
        work->error = reader.error;
        status = reader.status != CORBEL_OK ? reader.status : corbel__print_finish(&text);
    } while (again(work, status));
    if (status != CORBEL_OK) {
        refuse_cbor(input.name, status, &work->error, input.cbor, 0);
    }
    output out = {.args = args, .kind = CONTENT_LINE};
    add_highlighted(&out, output_of(work));
    end_output(&out);
    return 0;
}
