/* Schemas in CDDL (RFC 8610, RFC 9682 and RFC 9165), and validating CBOR against them. This is the
 * library corbel::cddl, which needs only the codec. */
#ifndef CORBEL_CDDL_H
#define CORBEL_CDDL_H

#include "base.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The most bytes of text in a schema. Its brackets nest up to CORBEL_MAX_DEPTH. */
#define CORBEL_MAX_SCHEMA_BYTES (UINT32_C(16) << 20)

/* A compiled schema. Nothing changes it, so any number of threads may use one at a time. */
typedef struct corbel_schema corbel_schema;

/* One file of a schema. */
typedef struct {
    const char *name;  /* for error messages; may be NULL */
    corbel_bytes text; /* the CDDL */
} corbel_schema_source;

/* The caller's implementation of .regexp. A pattern is an XSD regular expression, and must match
 * the whole text. */
typedef struct {
    /* Called for each pattern as the schema is compiled. What it leaves in *compiled is the
     * caller's to free, after the schema's last use or a failure to compile it. */
    corbel_status (*compile)(void *context, corbel_bytes pattern, void **compiled);
    /* Returns CORBEL_OK or CORBEL_ERR_SCHEMA_MISMATCH. Any other status ends the validation. */
    corbel_status (*match)(void *context, const void *compiled, corbel_bytes text);
    void *context; /* passed to both */
} corbel_regexp_engine;

/* The ways in which an item fails to match. */
typedef enum {
    CORBEL_MISMATCH_TYPE,    /* it is not of the type */
    CORBEL_MISMATCH_MISSING, /* it is an array or a map that has nothing for the entry */
    CORBEL_MISMATCH_EXTRA    /* it is an element or a key that the array or map has no entry for */
} corbel_mismatch;

/* The details of a failure. Each call clears it first, and takes NULL in its place. */
typedef struct {
    /* The part of the schema that is at fault or was expected, and the name of its rule. Both point
     * into the sources. */
    corbel_bytes text, rule;
    const char *source;  /* the name of that part's source */
    size_t line, column; /* its position; the line is 0 if no part is concerned */
    const char *reason;  /* what is wrong with that part; a static string, or NULL */

    size_t offset;            /* of the item in the CBOR */
    corbel_mismatch mismatch; /* with CORBEL_ERR_SCHEMA_MISMATCH: how the item fails */
    corbel_status cause; /* why the codec's check refused the item for .cbor, .serial or the like */
    size_t cause_offset; /* where that check failed */
    size_t needed;       /* with CORBEL_ERR_SCRATCH: the bytes to come back with */
} corbel_schema_error;

/* Compiles the sources, read as one, into memory. The schema borrows that memory, the sources'
 * names and texts, and the engine's context. With a NULL engine, .regexp counts as an operator that
 * is not implemented. Fails with CORBEL_ERR_SCRATCH if memory is too small: 16 KB and 20 times the
 * text is enough for most schemas. Any other failure is a fault in the schema. */
corbel_status corbel_schema_compile(const corbel_schema_source *sources, size_t count,
                                    const corbel_regexp_engine *regexp, corbel_scratch memory,
                                    const corbel_schema **schema, corbel_schema_error *error);

/* Checks that items can be validated against the rule of that name, or against the first if it is
 * NULL. Fails with CORBEL_ERR_SCHEMA_UNDEFINED, or with CORBEL_ERR_SCHEMA for a group or a generic.
 */
corbel_status corbel_schema_check_rule(const corbel_schema *schema, const char *rule,
                                       corbel_schema_error *error);

/* Checks that cbor is one valid item, in any serialization, and that it matches the rule. It always
 * needs scratch: 8 KB is enough for a typical token. Besides the statuses of corbel_check and
 * corbel_schema_check_rule, it returns:
 * - CORBEL_ERR_SCHEMA_MISMATCH: with the deepest failure in error
 * - CORBEL_ERR_SCHEMA_UNCHECKED: it matches, provided that an operator which is not implemented
 * holds
 * - CORBEL_ERR_SCHEMA_UNDEFINED: the verdict rests on a name that is not defined
 * - CORBEL_ERR_SCHEMA: it rests on a group that stands where a type has to
 * - CORBEL_ERR_LEFT_RECURSION: a rule came back to itself without taking any data
 * - CORBEL_ERR_SCHEMA_STEPS: matching took too long for the sizes of schema and data */
corbel_status corbel_schema_validate(const corbel_schema *schema, const char *rule,
                                     corbel_bytes cbor, corbel_scratch scratch,
                                     corbel_schema_error *error);

/* Writes a failure of any call above as one line of UTF-8 that is safe to print, with no NUL. cbor
 * must be the same bytes that were validated, or empty after another call. Fails with
 * CORBEL_ERR_BUFFER if out is too small. */
corbel_status corbel_schema_explain(corbel_status status, const corbel_schema_error *error,
                                    corbel_bytes cbor, corbel_buffer *out);

/* After CORBEL_ERR_SCHEMA_MISMATCH for these same bytes, writes only the path to the item that did
 * not match, such as /2399/1/2. Fails with CORBEL_ERR_BUFFER if out is too small. */
corbel_status corbel_schema_path(const corbel_schema_error *error, corbel_bytes cbor,
                                 corbel_buffer *out);

#ifdef __cplusplus
}
#endif
#endif
