/* The curves, and the parts of each type of key, as every format names them. */
#ifndef CORBEL_COSE_KEY_PARTS_H
#define CORBEL_COSE_KEY_PARTS_H

#include "corbel/key_data.h"

#include "der.h"

enum { COORDINATE_MAX = CORBEL_POINT_SIZE / 2, POINT_COMPRESSED = 2, POINT_UNCOMPRESSED = 4 };

typedef struct {
    unsigned curve;
    corbel_key_type type;
    size_t size; /* of a coordinate, and of a private key */
    const char *name;
    corbel_bytes oid;
} named_curve;

/* Each table ends in a row of zeros. */
extern const named_curve corbel__curves[];
/* The curve of a key, or NULL if it has none that goes with its type. */
const named_curve *corbel__curve_of(const corbel_key_data *data);

/* In the order of their labels' encodings, which is also that of PKCS#1. */
typedef struct {
    corbel_key_type type;
    int label;
    const char *name;
    size_t offset; /* in corbel_key_data */
    bool is_private;
} key_part;

extern const key_part corbel__parts[];

static inline corbel_bytes *part_in(corbel_key_data *data, const key_part *part)
{
    return (corbel_bytes *)(void *)((char *)data + part->offset);
}

/* A part as it is written: an EC2 number padded to its full width, an RSA one with no zeros. */
corbel_bytes corbel__part_of(const corbel_key_data *data, const key_part *part,
                             uint8_t room[COORDINATE_MAX]);
/* Writes a number at that width. */
void corbel__pad(uint8_t *out, size_t width, corbel_bytes number);

/* The names of a JWK's kty by corbel_key_type, and of its key_ops by their COSE numbers. */
enum { LAST_NAMED_OP = 8, LAST_OP = 10, UNKNOWN_OP = 1 << 0 };
extern const char *const corbel__type_names[CORBEL_KEY_AKP + 1];
extern const char *const corbel__op_names[LAST_NAMED_OP + 1];

static inline bool is_key_type(int64_t kty)
{
    return kty >= CORBEL_KEY_OKP && kty <= CORBEL_KEY_AKP && corbel__type_names[kty];
}

/* Of a big-endian number that has at least one byte. */
static inline bool is_odd(corbel_bytes number)
{
    return number.ptr[number.len - 1] % 2 == 1;
}

static inline bool is_private(const corbel_key_data *data)
{
    return data->d.len > 0 || data->type == CORBEL_KEY_SYMMETRIC;
}

/* Whether the key has the parts of its type, each of a size that fits. */
corbel_status corbel__check_shape(const corbel_key_data *data, corbel_error *error);
/* COSE_Key and JWK require the pub of an AKP key, which PKCS#8 does without (RFC 9964, 3). */
corbel_status corbel__require_pub(const corbel_key_data *data, corbel_error *error);
/* corbel__check_shape, and whether it has its whole public half. */
corbel_status corbel__check_whole(const corbel_key_data *data);
/* Sets x and y from a point as SEC1 or, for OKP, RFC 8032 writes it. */
bool corbel__set_point(corbel_key_data *data, corbel_bytes point);

/* Returns status, having noted what is at fault. */
corbel_status corbel__key_fault(corbel_error *error, corbel_status status, const char *subject,
                                const char *reason);

/* Such a key has a public half and a thumbprint, but no provider or other format takes it. */
static inline bool lacks_primes(const corbel_key_data *data)
{
    return data->type == CORBEL_KEY_RSA && data->d.len > 0 && data->p.len == 0;
}

#endif
