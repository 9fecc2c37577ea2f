/* Writing any header parameters, in deterministic serialization and with no decoder. */
#include "compose.h"

#include "../src/inner/bytes.h"
#include "../src/inner/decode.h"

/* The library's own parameters, then the caller's. */
typedef struct {
    corbel_param own[3];
    size_t own_count, count;
    const corbel_param *theirs;
    size_t in_bucket[CORBEL_UNPROTECTED + 1];
} param_list;

static const corbel_param *param_at(const param_list *list, size_t i)
{
    return i < list->own_count ? &list->own[i] : &list->theirs[i - list->own_count];
}

/* The order of the labels' encodings. */
static int compare(const corbel_value *a, const corbel_value *b)
{
    if (a->type != b->type) {
        return (int)a->type - (int)b->type;
    }
    if (a->argument != b->argument) {
        return a->argument < b->argument ? -1 : 1;
    }
    return a->content && a->argument ? memcmp(a->content, b->content, (size_t)a->argument) : 0;
}

/* The parameter with the least label after that of `last`, or NULL. */
static const corbel_param *successor(const param_list *list, const corbel_param *last)
{
    const corbel_param *best = NULL;
    for (size_t i = 0; i < list->count; i++) {
        const corbel_param *param = param_at(list, i);
        if ((!last || compare(&param->label, &last->label) > 0) &&
            (!best || compare(&param->label, &best->label) < 0)) {
            best = param;
        }
    }
    return best;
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

/* The next parameter of a bucket, in the order of labels; the critical ones are also protected. */
static const corbel_param *next_in(const param_list *list, corbel_bucket bucket,
                                   const corbel_param *param)
{
    do {
        param = successor(list, param);
    } while (param && param->bucket != bucket &&
             (param->bucket != CORBEL_CRITICAL || bucket != CORBEL_PROTECTED));
    return param;
}

static void append_map(corbel_buffer *out, const param_list *list, corbel_bucket bucket)
{
    append_head(out, CORBEL_TYPE_MAP, list->in_bucket[bucket]);
    for (const corbel_param *param = NULL; (param = next_in(list, bucket, param)) != NULL;) {
        append_value(out, &param->label);
        append_value(out, &param->value);
        bool is_crit = param->value.type == CORBEL_TYPE_ARRAY;
        for (const corbel_param *critical = NULL;
             is_crit && (critical = next_in(list, CORBEL_CRITICAL, critical)) != NULL;) {
            append_value(out, &critical->label);
        }
    }
}

/* Labels that are equal have only one turn between them. */
static bool has_duplicates(const param_list *list)
{
    size_t turns = 0;
    for (const corbel_param *param = NULL; (param = successor(list, param)) != NULL;) {
        turns++;
    }
    return turns != list->count;
}

static void add_own(param_list *list, unsigned label, corbel_value value, corbel_bucket bucket)
{
    list->own[list->own_count++] = (corbel_param){{.argument = label}, value, bucket};
    list->in_bucket[bucket]++;
    list->count++;
}

static corbel_status check_param(const corbel_param *param)
{
    corbel_type type = param->value.type;
    if (param->label.type > CORBEL_TYPE_NINT && param->label.type != CORBEL_TYPE_TEXT) {
        return CORBEL_ERR_LABEL;
    }
    if (type == CORBEL_TYPE_NONE && param->value.argument != CORBEL_OK) {
        return (corbel_status)param->value.argument;
    }
    if ((type > CORBEL_TYPE_TEXT && type != CORBEL_TYPE_ENCODED) ||
        param->bucket > CORBEL_UNPROTECTED) {
        return CORBEL_ERR_ARGUMENT;
    }
    if (param->label.type == CORBEL_TYPE_UINT) {
        if (param->label.argument == CORBEL_HEADER_CRIT) {
            return CORBEL_ERR_DUPLICATE_LABEL;
        }
        if (param->label.argument == CORBEL_HEADER_TYP && param->bucket == CORBEL_UNPROTECTED) {
            return CORBEL_ERR_UNPROTECTED; /* RFC 9596, 2 */
        }
    }
    return CORBEL_OK;
}

static corbel_status append_params(corbel_buffer *out, header_plan *plan)
{
    const corbel_sign_options *options = plan->options;
    param_list list;
    list.own_count = 0;
    list.count = options->params.count;
    list.theirs = options->params.ptr;
    memset(list.in_bucket, 0, sizeof list.in_bucket);
    for (size_t i = 0; i < options->params.count; i++) {
        corbel_status status = check_param(&list.theirs[i]);
        if (status != CORBEL_OK) {
            return status;
        }
        list.in_bucket[list.theirs[i].bucket]++;
    }

    size_t critical = list.in_bucket[CORBEL_CRITICAL];
    list.in_bucket[CORBEL_PROTECTED] += critical;
    corbel_bytes ready = options->protected_bytes;
    if (ready.ptr) {
        if (list.in_bucket[CORBEL_PROTECTED] > 0) {
            return CORBEL_ERR_ARGUMENT;
        }
    } else if (plan->alg != CORBEL_ALG_NONE) {
        add_own(&list, CORBEL_HEADER_ALG, corbel_int_value(plan->alg), CORBEL_PROTECTED);
    }
    if (critical > 0) {
        add_own(&list, CORBEL_HEADER_CRIT, (corbel_value){critical, NULL, CORBEL_TYPE_ARRAY},
                CORBEL_PROTECTED);
    }
    if (options->kid.ptr) {
        add_own(&list, CORBEL_HEADER_KID, corbel_bytes_value(options->kid), CORBEL_UNPROTECTED);
    }
    if (list.in_bucket[CORBEL_PROTECTED] > CORBEL_MAX_PARAMS ||
        list.in_bucket[CORBEL_UNPROTECTED] > CORBEL_MAX_PARAMS) {
        return CORBEL_ERR_PARAM_COUNT;
    }
    if (has_duplicates(&list)) {
        return CORBEL_ERR_DUPLICATE_LABEL;
    }

    /* An empty protected bucket is no bytes at all (RFC 9052, 3). */
    bool built = list.in_bucket[CORBEL_PROTECTED] > 0;
    corbel_buffer counter = {.len = ready.len};
    if (built) {
        append_map(&counter, &list, CORBEL_PROTECTED);
    }
    append_head(out, CORBEL_TYPE_BYTES, counter.len);
    if (built) {
        append_map(out, &list, CORBEL_PROTECTED);
    } else {
        corbel__append(out, ready.ptr, counter.len);
    }
    note_protected(plan, out, counter.len);
    append_map(out, &list, CORBEL_UNPROTECTED);
    return CORBEL_OK;
}

corbel_params corbel_params_of(const corbel_param *params, size_t count)
{
    return (corbel_params){append_params, params, count};
}
