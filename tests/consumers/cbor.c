/* A user of corbel::cbor alone. */
#include <corbel/cbor.h>

int main(void)
{
    static const uint8_t expected[] = {0xa2, 0x01, 0x02, 0x03, 0x04}; /* RFC 8949, appendix A */
    uint8_t buffer[16];
    corbel_writer w;
    corbel_writer_init(&w, buffer, sizeof buffer, CORBEL_DETERMINISTIC);
    corbel_begin_map(&w);
    corbel_put_int(&w, 3);
    corbel_put_int(&w, 4);
    corbel_put_int(&w, 1);
    corbel_put_int(&w, 2);
    corbel_end(&w);

    corbel_bytes map;
    bool good = corbel_writer_finish(&w, &map) == CORBEL_OK && map.len == sizeof expected &&
                memcmp(map.ptr, expected, map.len) == 0;
    return good ? 0 : 1;
}
