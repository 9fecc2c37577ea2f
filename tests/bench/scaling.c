/* How the time grows when the input does, tenfold. */
#include <stdio.h>
#include <stdlib.h>

#include "bench.h"

enum { ROOM = 64 << 20 };

typedef struct {
    corbel_bytes cbor, text, message;
} input;

static corbel_scratch scratch;
static corbel_buffer out;
static corbel_key key;

/* `depth` maps inside each other, each with `width` shuffled keys beside the one for the next. */
static void put_maps(corbel_writer *w, size_t depth, size_t width)
{
    for (size_t level = 0; level < depth; level++) {
        corbel_begin_map(w);
        for (size_t i = 0; i < width; i++) {
            corbel_put_uint(w, 1 + (uint32_t)((i + 1) * 2654435761U));
            corbel_put_string(w, "a value");
        }
        corbel_put_uint(w, 0);
    }
    corbel_put_simple(w, CORBEL_NULL);
    for (size_t level = 0; level < depth; level++) {
        corbel_end(w);
    }
}

static corbel_bytes keep(void)
{
    return corbel_bytes_of(memcpy(memory(out.len), out.ptr, out.len), out.len);
}

/* The maps are a private claim of a token. */
static input make_input(size_t depth, size_t width)
{
    input in;
    corbel_writer w;
    corbel_writer_init(&w, out.ptr, out.cap, CORBEL_PREFERRED_PLUS);
    corbel_writer_set_scratch(&w, scratch);
    corbel_begin_map(&w);
    corbel_put_int(&w, -70000);
    put_maps(&w, depth, width);
    corbel_end(&w);
    insist(corbel_writer_finish(&w, &in.cbor) == CORBEL_OK);
    out.len = in.cbor.len;
    in.cbor = keep();
    insist(corbel_diag(in.cbor, &(corbel_diag_options){.scratch = scratch}, &out) == CORBEL_OK);
    in.text = keep();
    insist(corbel_mac0_sign(&key, in.cbor, NULL, &out) == CORBEL_OK);
    in.message = keep();
    return in;
}

static void check(void *in)
{
    insist(corbel_check(((input *)in)->cbor, CORBEL_GENERAL, scratch, NULL) == CORBEL_OK);
}

static void normalize(void *in)
{
    insist(corbel_normalize(((input *)in)->cbor, CORBEL_DETERMINISTIC, scratch, &out, NULL) ==
           CORBEL_OK);
}

static void diag(void *in)
{
    insist(corbel_diag(((input *)in)->cbor, &(corbel_diag_options){.scratch = scratch}, &out) ==
           CORBEL_OK);
}

static void encode(void *in)
{
    corbel_writer w;
    corbel_bytes written;
    corbel_writer_init(&w, out.ptr, out.cap, CORBEL_GENERAL);
    corbel_writer_set_scratch(&w, scratch);
    corbel_put_diag(&w, ((input *)in)->text, NULL);
    insist(corbel_writer_finish(&w, &written) == CORBEL_OK);
}

static void verify(void *in)
{
    corbel_token token;
    corbel_token_policy policy = {.message.scratch = scratch};
    insist(corbel_token_verify(&key, ((input *)in)->message, &policy, &token) == CORBEL_OK);
}

static void bench_pair(const char *title, input small, input large)
{
    heading(title, "once", "ten times", "time");
    compare("check", (work){check, &small}, (work){check, &large});
    compare("normalize", (work){normalize, &small}, (work){normalize, &large});
    compare("diag", (work){diag, &small}, (work){diag, &large});
    compare("encode", (work){encode, &small}, (work){encode, &large});
    compare("verify, as a token's claims", (work){verify, &small}, (work){verify, &large});
}

void bench_scaling(void)
{
    scratch = corbel_scratch_of(memory(ROOM), ROOM);
    out = (corbel_buffer){memory(ROOM), ROOM, 0};
    insist(corbel_key_generate(&key, corbel_mbedtls(), CORBEL_HMAC256, CORBEL_FORMAT_COSE, NULL) ==
           CORBEL_OK);
    bench_pair("One unsorted map, 10,000 and 100,000 keys", make_input(1, 10000),
               make_input(1, 100000));
    bench_pair("1,000 nested unsorted maps, 8 and 80 keys each", make_input(1000, 8),
               make_input(1000, 80));
    bench_pair("100 and 1,000 nested unsorted maps, 30 keys each", make_input(100, 30),
               make_input(1000, 30));
    corbel_key_release(&key);
}
