/* Writing header parameters in deterministic serialization, with no decoder and no memory.
 *
 * The caller's list is constant, so it is not sorted: each parameter is found by a search for the
 * least label after the last one written. That is quadratic, in at most 256 parameters. */
#include "header_write.h"

#include "../src/inner/bytes.h"
#include "../src/inner/encode.h"
#include "sig_structure.h"

/* The library's own parameters (alg, crit and kid), then the caller's. */
typedef struct {
    corbel_param own[3];
    size_t own_count, count;
    const corbel_param *callers;
    size_t in_bucket[CORBEL_UNPROTECTED + 1]; /* the critical ones count as protected too */
} param_list;

/* Notes that the last len bytes appended are the protected ones. */
static void note_protected(header_plan *plan, const corbel_buffer *out, size_t len)
{
    plan->protected_bytes.ptr = out->len <= out->cap ? out->ptr + (out->len - len) : NULL;
    plan->protected_bytes.len = len;
}

static void append_byte_string(corbel_buffer *out, corbel_bytes content)
{
    append_head(out, CORBEL_TYPE_BYTES, content.len);
    corbel__append(out, content.ptr, content.len);
}

/* With no list of parameters there is at most one in each bucket, and nothing to sort. */
corbel_status corbel__append_headers(corbel_buffer *out, header_plan *plan)
{
    const corbel_sign_options *options = plan->options;
    if (options->params.append) {
        return options->params.append(out, plan);
    }
    uint8_t bytes[2 + HEAD_MAX];
    corbel_bytes content = options->protected_bytes;
    if (!content.ptr && plan->alg != CORBEL_ALG_NONE) {
        corbel_buffer map = {bytes, sizeof bytes, 2};
        bytes[0] = initial_byte(CORBEL_TYPE_MAP, 1);
        bytes[1] = CORBEL_HEADER_ALG;
        append_int32(&map, plan->alg);
        content = corbel_bytes_of(bytes, map.len);
    }
    append_byte_string(out, content);
    note_protected(plan, out, content.len);

    append_head(out, CORBEL_TYPE_MAP, options->kid.ptr ? 1 : 0);
    if (options->kid.ptr) {
        append_head(out, CORBEL_TYPE_UINT, CORBEL_HEADER_KID);
        append_byte_string(out, options->kid);
    }
    return CORBEL_OK;
}

static const corbel_param *param_at(const param_list *list, size_t i)
{
    return i < list->own_count ? &list->own[i] : &list->callers[i - list->own_count];
}

/* The order of the labels' encodings. */
static int compare_labels(const corbel_value *a, const corbel_value *b)
{
    if (a->type != b->type) {
        return (int)a->type - (int)b->type;
    }
    if (a->argument != b->argument) {
        return a->argument < b->argument ? -1 : 1;
    }
    bool have_content = a->content && b->content && a->argument > 0;
    return have_content ? memcmp(a->content, b->content, (size_t)a->argument) : 0;
}

/* The parameter with the least label after that of `last`, or NULL. */
static const corbel_param *successor(const param_list *list, const corbel_param *last)
{
    const corbel_param *least = NULL;
    for (size_t i = 0; i < list->count; i++) {
        const corbel_param *param = param_at(list, i);
        bool is_later = !last || compare_labels(&param->label, &last->label) > 0;
        if (is_later && (!least || compare_labels(&param->label, &least->label) < 0)) {
            least = param;
        }
    }
    return least;
}

static bool is_in(const corbel_param *param, corbel_bucket bucket)
{
    return param->bucket == bucket ||
           (param->bucket == CORBEL_CRITICAL && bucket == CORBEL_PROTECTED);
}

static void append_value(corbel_buffer *out, const corbel_value *value)
{
    if (value->type != CORBEL_TYPE_ENCODED) {
        append_head(out, value->type, value->argument);
    }
    if (value->content) {
        corbel__append(out, value->content, (size_t)value->argument);
    }
}

static void append_critical_labels(corbel_buffer *out, const param_list *list)
{
    for (const corbel_param *param = successor(list, NULL); param; param = successor(list, param)) {
        if (param->bucket == CORBEL_CRITICAL) {
            append_value(out, &param->label);
        }
    }
}

static void append_map(corbel_buffer *out, const param_list *list, corbel_bucket bucket)
{
    append_head(out, CORBEL_TYPE_MAP, list->in_bucket[bucket]);
    for (const corbel_param *param = successor(list, NULL); param; param = successor(list, param)) {
        if (!is_in(param, bucket)) {
            continue;
        }
        append_value(out, &param->label);
        append_value(out, &param->value);
        if (param->value.type == CORBEL_TYPE_ARRAY) { /* only crit has that type */
            append_critical_labels(out, list);
        }
    }
}

/* The search meets only one of two equal labels. */
static bool has_duplicates(const param_list *list)
{
    size_t distinct = 0;
    for (const corbel_param *param = successor(list, NULL); param; param = successor(list, param)) {
        distinct++;
    }
    return distinct != list->count;
}

static bool param_has_label(const corbel_param *param, int64_t label)
{
    corbel_value wanted = corbel_int_value(label);
    return param->label.type == wanted.type && param->label.argument == wanted.argument;
}

static corbel_status check_param(const corbel_param *param)
{
    corbel_type type = param->value.type;
    if (param->label.type > CORBEL_TYPE_NINT && param->label.type != CORBEL_TYPE_TEXT) {
        return CORBEL_ERR_LABEL;
    }
    if (type == CORBEL_TYPE_NONE && param->value.argument != CORBEL_OK) {
        return (corbel_status)param->value.argument; /* left there by corbel_encoded_value */
    }
    if ((type > CORBEL_TYPE_TEXT && type != CORBEL_TYPE_ENCODED) ||
        param->bucket > CORBEL_UNPROTECTED) {
        return CORBEL_ERR_ARGUMENT;
    }
    if (param_has_label(param, CORBEL_HEADER_CRIT)) {
        return CORBEL_ERR_DUPLICATE_LABEL;
    }
    if (param_has_label(param, CORBEL_HEADER_TYP) && param->bucket == CORBEL_UNPROTECTED) {
        return CORBEL_ERR_UNPROTECTED; /* RFC 9596, 2 */
    }
    return CORBEL_OK;
}

static void add_own(param_list *list, unsigned label, corbel_value value, corbel_bucket bucket)
{
    list->own[list->own_count++] = (corbel_param){{.argument = label}, value, bucket};
    list->in_bucket[bucket]++;
    list->count++;
}

static corbel_status make_list(param_list *list, const header_plan *plan)
{
    const corbel_sign_options *options = plan->options;
    *list = (param_list){.callers = options->params.ptr, .count = options->params.count};
    for (size_t i = 0; i < list->count; i++) {
        corbel_status status = check_param(&list->callers[i]);
        if (status != CORBEL_OK) {
            return status;
        }
        list->in_bucket[list->callers[i].bucket]++;
    }
    size_t critical = list->in_bucket[CORBEL_CRITICAL];
    list->in_bucket[CORBEL_PROTECTED] += critical;
    if (options->protected_bytes.ptr && list->in_bucket[CORBEL_PROTECTED] > 0) {
        return CORBEL_ERR_ARGUMENT;
    }

    if (!options->protected_bytes.ptr && plan->alg != CORBEL_ALG_NONE) {
        add_own(list, CORBEL_HEADER_ALG, corbel_int_value(plan->alg), CORBEL_PROTECTED);
    }
    if (critical > 0) {
        add_own(list, CORBEL_HEADER_CRIT, (corbel_value){critical, NULL, CORBEL_TYPE_ARRAY},
                CORBEL_PROTECTED);
    }
    if (options->kid.ptr) {
        add_own(list, CORBEL_HEADER_KID, corbel_bytes_value(options->kid), CORBEL_UNPROTECTED);
    }
    if (list->in_bucket[CORBEL_PROTECTED] > CORBEL_MAX_PARAMS ||
        list->in_bucket[CORBEL_UNPROTECTED] > CORBEL_MAX_PARAMS) {
        return CORBEL_ERR_PARAM_COUNT;
    }
    return has_duplicates(list) ? CORBEL_ERR_DUPLICATE_LABEL : CORBEL_OK;
}

static corbel_status append_params(corbel_buffer *out, header_plan *plan)
{
    param_list list;
    corbel_status status = make_list(&list, plan);
    if (status != CORBEL_OK) {
        return status;
    }
    if (list.in_bucket[CORBEL_PROTECTED] > 0) {
        corbel_buffer counter = {0};
        append_map(&counter, &list, CORBEL_PROTECTED);
        append_head(out, CORBEL_TYPE_BYTES, counter.len);
        append_map(out, &list, CORBEL_PROTECTED);
        note_protected(plan, out, counter.len);
    } else {
        /* It is ready-made, or is empty and so no bytes at all (RFC 9052, 3). */
        append_byte_string(out, plan->options->protected_bytes);
        note_protected(plan, out, plan->options->protected_bytes.len);
    }
    append_map(out, &list, CORBEL_UNPROTECTED);
    return CORBEL_OK;
}

corbel_params corbel_params_of(const corbel_param *params, size_t count)
{
    return (corbel_params){append_params, params, count};
}

const corbel_param *corbel_params_find(corbel_params params, int64_t label)
{
    for (size_t i = 0; i < params.count; i++) {
        if (param_has_label(&params.ptr[i], label)) {
            return &params.ptr[i];
        }
    }
    return NULL;
}

corbel_value corbel_encoded_value(corbel_bytes item, corbel_scratch scratch)
{
    corbel_status status = corbel_check(item, CORBEL_DETERMINISTIC, scratch, NULL);
    if (status != CORBEL_OK) {
        return (corbel_value){(uint64_t)status, NULL, CORBEL_TYPE_NONE};
    }
    return (corbel_value){item.len, item.ptr, CORBEL_TYPE_ENCODED};
}

corbel_status corbel_protected_header(const corbel_key *key, const corbel_sign_options *options,
                                      corbel_profile profile, corbel_buffer *out)
{
    options = options ? options : &corbel__default_options.sign;
    uint8_t local[256];
    corbel_buffer room = {local, sizeof local, 0};
    if (options->scratch.cap > room.cap) {
        room = scratch_buffer(options->scratch);
    }
    header_plan plan = {.options = options, .alg = key ? corbel_key_alg(key) : CORBEL_ALG_NONE};
    out->len = 0;
    corbel_status status = corbel__append_headers(&room, &plan);
    if (status != CORBEL_OK || plan.protected_bytes.len == 0) {
        return status;
    }
    if (room.len > room.cap) {
        if (options->error) {
            options->error->needed = room.len;
        }
        return CORBEL_ERR_SCRATCH;
    }
    return corbel_normalize(plan.protected_bytes, profile, scratch_unused(&room), out,
                            options->error);
}
