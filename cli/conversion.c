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

static corbel_value_rules working_in(workspace *work, const corbel_value_rules *rules)
{
    corbel_value_rules options = *rules;
    options.scratch = work->scratch;
    options.error = &work->error;
    return options;
}

corbel_status check_by_rules(corbel_bytes cbor, const corbel_value_rules *rules, workspace *work)
{
    corbel_status status;
    do {
        corbel_value_rules options = working_in(work, rules);
        status = corbel_check_values(cbor, &options);
    } while (again(work, status));
    return status;
}

corbel_status normalize_by_rules(corbel_bytes cbor, const corbel_value_rules *rules,
                                 workspace *work)
{
    reserve(work, cbor.len + cbor.len / 8);
    if (rules->profile & CORBEL_ANY_ORDER) {
        prepare_to_sort(work, cbor.len);
    }
    corbel_status status;
    do {
        corbel_value_rules options = working_in(work, rules);
        status = corbel_normalize_values(cbor, &options, &work->out);
    } while (again(work, status));
    return status;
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

corbel_bytes next_cbor_part(cbor_parts *parts)
{
    return next_part(&parts->in, split_cbor, parts->work->scratch);
}

uint64_t offset_of_part(const cbor_parts *parts, corbel_bytes part)
{
    return parts->in.dropped + (size_t)(part.ptr - parts->in.bytes);
}

static void refuse_part(const cbor_parts *parts, corbel_status status, corbel_bytes cbor)
{
    if (status != CORBEL_OK) {
        refuse_cbor(parts->in.name, status, &parts->work->error, cbor, offset_of_part(parts, cbor));
    }
}

corbel_bytes checked_part(cbor_parts *parts, const corbel_value_rules *rules)
{
    corbel_bytes cbor = next_cbor_part(parts);
    refuse_part(parts, check_by_rules(cbor, rules, parts->work), cbor);
    return cbor;
}

corbel_bytes normalized_part(cbor_parts *parts, const corbel_value_rules *rules)
{
    corbel_bytes cbor = next_cbor_part(parts);
    refuse_part(parts, normalize_by_rules(cbor, rules, parts->work), cbor);
    return output_of(parts->work);
}
