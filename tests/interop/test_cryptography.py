"""Signatures that are sound in themselves, but not in the form that COSE asks for."""
import cbor2
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, padding

from support import DATA, PAYLOAD, ToolTest

ES256, PS256 = -7, -37


def signed(name, alg, *scheme):
    key = serialization.load_pem_private_key((DATA / f"{name}.pem").read_bytes(), None)
    protected = cbor2.dumps({1: alg})
    signature = key.sign(cbor2.dumps(["Signature1", protected, b"", PAYLOAD]), *scheme)
    return cbor2.dumps(cbor2.CBORTag(18, [protected, {}, PAYLOAD, signature]))


def verify_commands(name):
    return [("verify", "--key", DATA / f"{name}.pub.pem", "--crypto", provider)
            for provider in ("mbedtls", "openssl")]


class Forms(ToolTest):
    def test_a_pss_salt_is_as_long_as_the_hash(self):
        for salt in (32, 0, 20, 31, 33, padding.PSS.MAX_LENGTH):
            scheme = padding.PSS(padding.MGF1(hashes.SHA256()), salt)
            message = signed("rsa", PS256, scheme, hashes.SHA256())
            for verify in verify_commands("rsa"):
                if salt == 32:
                    self.assertEqual(self.output(*verify, stdin=message), PAYLOAD)
                else:
                    self.refused("does not verify", *verify, stdin=message)

    def test_an_ecdsa_signature_in_der_is_named(self):
        message = signed("p256", ES256, ec.ECDSA(hashes.SHA256()))
        for verify in verify_commands("p256"):
            self.refused("in DER", *verify, stdin=message)
