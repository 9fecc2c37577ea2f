/* The providers that --crypto names. */
#ifndef CORBEL_CLI_PROVIDERS_H
#define CORBEL_CLI_PROVIDERS_H

#include "args.h"
#include "corbel/provider.h"

/* The provider that was asked for, or else mbedTLS. */
const corbel_provider *first_provider(const arguments *args);
/* OpenSSL, if none was asked for and this build has it; else NULL. */
const corbel_provider *fallback_provider(const arguments *args);
/* For what mbedTLS is known not to do: the fallback if there is one. */
const corbel_provider *ablest_provider(const arguments *args);
/* A password with the decrypters of the first provider and of the fallback. */
corbel_password password_for_providers(const arguments *args, corbel_bytes text);

#endif
