/* Converting input a part at a time. */
#include "conversion.h"

#include <stdlib.h>

#include "explain.h"

/* The last part is all that is left, so a short input is refused before anything is written. */
corbel_bytes next_part(window *in, splitter *split, corbel_scratch scratch)
{
    while (unread(in).len < WINDOW_SIZE / 2 && refill(in)) {
    }
    while (!in->ended) {
        size_t start = in->start;
        split(in, scratch);
        if (in->start > start) {
            return corbel_bytes_of(in->bytes + start, in->start - start);
        }
        if (!refill(in)) {
            fail(EXIT_REFUSED, "%s: an item is too large (the limit is 1 GiB)", in->name);
        }
    }
    corbel_bytes rest = unread(in);
    in->start = in->len;
    return rest;
}

/* What is malformed is taken too, for the command to refuse. */
static void split_cbor(window *in, corbel_scratch scratch)
{
    corbel_bytes item;
    corbel_status status;
    do {
        status = take_item(in, scratch, &item);
    } while (status == CORBEL_OK);
    if (status != CORBEL_ERR_TRUNCATED) {
        in->start = in->len;
    }
}

void reserve(workspace *work, size_t size)
{
    if (size > work->out.cap) {
        free(work->out.ptr);
        work->out = (corbel_buffer){resize(NULL, size), size, 0};
    }
}

corbel_status check(corbel_bytes cbor, corbel_profile profile, workspace *work)
{
    return corbel_check(cbor, profile, work->scratch, &work->error);
}

corbel_status normalize(corbel_bytes cbor, corbel_profile profile, workspace *work)
{
    reserve(work, cbor.len + cbor.len / 8);
    if (profile & CORBEL_ANY_ORDER) {
        prepare_to_sort(work, cbor.len);
    }
    return corbel_normalize(cbor, profile, work->scratch, &work->out, &work->error);
}

corbel_status convert(conversion *how, corbel_bytes cbor, corbel_profile profile, workspace *work)
{
    corbel_status status;
    do {
        status = how(cbor, profile, work);
    } while (again(work, status));
    return status;
}

cbor_parts open_parts(const arguments *args, corbel_profile profile)
{
    window in = open_cbor_window(args, profile & CORBEL_SEQUENCE ? EXPECT_SEQUENCE : EXPECT_ITEM);
    if (!(profile & CORBEL_SEQUENCE)) {
        read_whole(&in);
    }
    return (cbor_parts){in, profile, new_workspace(0)};
}

/* Returns the part that it has converted. */
static corbel_bytes take_converted(cbor_parts *parts, conversion *how)
{
    window *in = &parts->in;
    workspace *work = parts->work;
    corbel_bytes cbor = next_part(in, split_cbor, work->scratch);
    corbel_status status = convert(how, cbor, parts->profile, work);
    if (status != CORBEL_OK) {
        refuse_cbor(in->name, status, &work->error, cbor,
                    in->dropped + (size_t)(cbor.ptr - in->bytes));
    }
    return cbor;
}

corbel_bytes convert_part(cbor_parts *parts, conversion *how)
{
    take_converted(parts, how);
    return output_of(parts->work);
}

corbel_bytes checked_part(cbor_parts *parts)
{
    return take_converted(parts, check);
}
