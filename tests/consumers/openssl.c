/* A user of corbel::openssl. */
#include "round_trip.h"

int main(void)
{
    corbel_key key;
    bool good = corbel_key_generate(&key, corbel_openssl(), CORBEL_ES256, CORBEL_FORMAT_PEM,
                                    NULL) == CORBEL_OK &&
                signs_and_verifies(&key);
    corbel_key_release(&key);
    return good ? 0 : 1;
}
