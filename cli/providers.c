/* Choosing between mbedTLS and OpenSSL. */
#include "providers.h"

#include "report.h"

#ifdef CORBEL_WITH_OPENSSL
#define OPENSSL_PROVIDER corbel_openssl()
#define OPENSSL_DECRYPTER corbel_openssl_decrypter()
#else
#define OPENSSL_PROVIDER NULL
#define OPENSSL_DECRYPTER NULL
#endif

const corbel_provider *first_provider(const arguments *args)
{
    const corbel_provider *openssl = OPENSSL_PROVIDER;
    if (choice_of(args, OPT_CRYPTO, "mbedtls|openssl", 0) == 0) {
        return corbel_mbedtls();
    }
    if (!openssl) {
        fail(EXIT_USAGE, "this corbel was built without OpenSSL");
    }
    return openssl;
}

const corbel_provider *fallback_provider(const arguments *args)
{
    return has(args, OPT_CRYPTO) ? NULL : OPENSSL_PROVIDER;
}

const corbel_provider *ablest_provider(const arguments *args)
{
    return fallback_provider(args) ? fallback_provider(args) : first_provider(args);
}

corbel_password password_for_providers(const arguments *args, corbel_bytes text)
{
    bool is_mbedtls = first_provider(args) == corbel_mbedtls();
    return (corbel_password){.text = text,
                             .decrypter =
                                 is_mbedtls ? corbel_mbedtls_decrypter() : OPENSSL_DECRYPTER,
                             .fallback = fallback_provider(args) ? OPENSSL_DECRYPTER : NULL};
}
