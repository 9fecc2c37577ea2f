/* Taking an encrypted key apart, and having a provider decrypt it. */
#include "encrypted.h"

#include "../../src/inner/text.h"
#include "pem.h"

bool corbel__read_encrypted_pkcs8(corbel_bytes der, encrypted_key *key)
{
    *key = (encrypted_key){0};
    return corbel__der_unwrap(der, DER_SEQUENCE, &der) &&
           corbel__der_take_whole(&der, DER_SEQUENCE, &key->algorithm) &&
           corbel__der_unwrap(der, DER_OCTET_STRING, &key->ciphertext);
}

/* The IV has a known length, so the base64 may follow it at once, as in a flattened block. */
bool corbel__take_dek_info(corbel_bytes *body, encrypted_key *key)
{
    corbel_bytes name;
    *key = (encrypted_key){0};
    if (!corbel__split_at(body, "DEK-Info: ", &name) || !corbel__split_at(body, ",", &name) ||
        name.len >= sizeof key->cipher) {
        return false;
    }
    for (size_t i = 0; i < name.len; i++) {
        if (digit_value(name.ptr[i]) >= 36 && name.ptr[i] != '-') {
            return false;
        }
        key->cipher[i] = (char)name.ptr[i];
    }
    size_t most = memcmp(key->cipher, "DES", 3) == 0 ? CIPHER_BLOCK_MAX : 2 * CIPHER_BLOCK_MAX;
    size_t digits = 0;
    while (digits < body->len && digits < most && digit_value(body->ptr[digits]) < 16) {
        digits++;
    }
    corbel_buffer iv = {key->iv, sizeof key->iv, 0};
    bool is_whole = corbel__digits_decode(corbel_bytes_of(body->ptr, digits), 4, &iv);
    key->iv_len = iv.len;
    *body = bytes_from(*body, digits);
    return is_whole && iv.len >= CIPHER_BLOCK_MAX / 2;
}

/* A wrong password gives good padding once in 256 times. Every private key is a sequence that
 * starts with its version, which random bytes are not. */
static bool find_private_key(corbel_bytes plaintext, corbel_bytes *der)
{
    corbel_bytes content;
    corbel_bytes version;
    return corbel__der_take_whole(&plaintext, DER_SEQUENCE, der) &&
           plaintext.len <= CIPHER_BLOCK_MAX && corbel__der_unwrap(*der, DER_SEQUENCE, &content) &&
           corbel__der_take(&content, DER_INTEGER, &version) && version.len == 1;
}

corbel_status corbel__decrypt_key(const encrypted_key *key, const corbel_password *password,
                                  corbel_buffer *room, corbel_bytes *der)
{
    if (!password) {
        return CORBEL_ERR_KEY_ENCRYPTED;
    }
    if (!password->decrypter) {
        return CORBEL_ERR_ARGUMENT;
    }
    if (key->ciphertext.len == 0) {
        return CORBEL_ERR_KEY_MALFORMED;
    }
    size_t start = room->len;
    room->len += key->ciphertext.len + CIPHER_BLOCK_MAX;
    if (room->len > room->cap) {
        return CORBEL_ERR_SCRATCH;
    }
    corbel_buffer out = {room->ptr + start, room->len - start, 0};
    corbel_bytes text = password->text.ptr ? password->text : corbel_string("");
    corbel_status status = password->decrypter->decrypt(key, text, &out);
    if (status == CORBEL_ERR_KEY_CIPHER && password->fallback) {
        status = password->fallback->decrypt(key, text, &out);
    }
    if (status == CORBEL_OK && !find_private_key(corbel_written(out), der)) {
        status = CORBEL_ERR_KEY_PASSWORD;
    }
    if (status != CORBEL_OK) {
        corbel_wipe(out.ptr, out.cap);
    }
    return status;
}
