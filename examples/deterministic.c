/* The codec alone: equal data gives equal bytes, in whatever order it is written. */
#include <corbel/cbor.h>

#include "example.h"

int main(void)
{
    uint8_t buffer[64];
    corbel_writer w;
    corbel_writer_init(&w, buffer, sizeof buffer, CORBEL_DETERMINISTIC);
    corbel_begin_map(&w); /* it needs no count, and is sorted when it ends */
    corbel_put_string(&w, "unit");
    corbel_put_string(&w, "V");
    corbel_put_int(&w, -1);
    corbel_put_bool(&w, true);
    corbel_put_int(&w, 100);
    corbel_begin_array(&w);
    corbel_put_double(&w, 1.5); /* each float takes the shortest form that keeps its value */
    corbel_put_double(&w, 100000.0);
    corbel_end(&w);
    corbel_end(&w);
    corbel_bytes cbor;
    check(corbel_writer_finish(&w, &cbor), "writing");

    for (size_t i = 0; i < cbor.len; i++) {
        printf("%02x", cbor.ptr[i]);
    }

    /* A receiver can insist on that serialization before it reads anything. */
    corbel_reader reader;
    corbel_item map = corbel_read_checked(&reader, cbor, CORBEL_DETERMINISTIC, CORBEL_NO_SCRATCH);
    double first = corbel_get_double(corbel_at(corbel_find(map, 100), 0));
    corbel_bytes unit = corbel_get_text(corbel_find_text(map, "unit"));
    check(reader.status, "reading");
    printf("\n%g %.*s\n", first, (int)unit.len, (const char *)unit.ptr);
    return EXIT_SUCCESS;
}
