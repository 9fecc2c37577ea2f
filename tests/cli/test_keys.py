"""keygen and key."""
import base64
import hashlib
import json
import unittest

from support import (DATA, KEY, PAYLOAD, PUBLIC_KEY, VERIFY, ToolTest, base64url, bstr, has_openssl,
                     providers)

FORMATS = ("pem", "der", "cose", "jwk")


def der_of(pem):
    return base64.b64decode("".join(pem.read_text().splitlines()[1:-1]))


X, Y = der_of(PUBLIC_KEY)[-64:-32], der_of(PUBLIC_KEY)[-32:]
COSE_KEY = b"\xa4\x01\x02\x20\x01\x21" + bstr(X) + b"\x22" + bstr(Y)
JWK = {"kty": "EC", "crv": "P-256", "x": base64url(X), "y": base64url(Y)}
THUMBPRINT = hashlib.sha256(COSE_KEY).digest()  # RFC 9679, 3


class Keygen(ToolTest):
    def assert_signs_with(self, number, *args):
        self.run_tool("keygen", *args, "-o", "key")
        message = self.output("sign", "--key", "key", stdin=PAYLOAD)
        self.assertIn(bstr(self.encode(f"{{1: {number}}}")), message[:8])
        self.assertEqual(self.output("verify", "--key", "key", stdin=message), PAYLOAD)

    def test_the_default_is_a_fresh_es256_key_in_pem(self):
        self.assertRegex(self.text("keygen"), "^-----BEGIN PRIVATE KEY-----\n")
        self.assertNotEqual(self.text("keygen"), self.text("keygen"))
        self.assert_signs_with(-7)

    def test_a_key_signs_with_the_algorithm_that_it_was_made_for(self):
        for provider in providers():
            for alg, number, form in [("ES384", -35, "der"), ("-36", -36, "pem"),
                                      ("ES256K", -47, "jwk"), ("ESP256", -9, "cose"),
                                      ("HS384", 6, "jwk")]:
                with self.subTest(alg=alg, provider=provider):
                    self.assert_signs_with(number, "--alg", alg, "--format", form,
                                           "--crypto", provider)
        self.assert_signs_with(-38, "--alg", "PS384", "--format", "cose",
                               "--crypto", providers()[-1])

    def test_edwards_keys_come_from_openssl(self):
        if has_openssl():
            self.assert_signs_with(-8, "--alg", "EdDSA")
            self.assert_signs_with(-53, "--alg", "Ed448", "--format", "cose")
        else:
            self.misused("without OpenSSL", "keygen", "--crypto", "openssl")
        self.misused("needs the OpenSSL", "keygen", "--alg", "EdDSA", "--crypto", "mbedtls")


class Key(ToolTest):
    def test_the_public_half_in_each_format(self):
        public = ("key", "--public", KEY)
        self.assertEqual(self.output(*public), PUBLIC_KEY.read_bytes())
        self.assertEqual(self.output(*public, "--format", "der"), der_of(PUBLIC_KEY))
        self.assertEqual(self.output(*public, "--format", "cose"), COSE_KEY)
        self.assertEqual(self.text(*public, "--format", "cose", "--out", "hex"), COSE_KEY.hex())
        self.assertEqual(json.loads(self.output(*public, "--format", "jwk")), JWK)

    def test_conversion_loses_nothing(self):
        for name in ("p256", "p521", "k256", "rsa", "ed25519.pub", "x25519.pub"):
            pem = self.output("key", DATA / f"{name}.pem")
            for form in FORMATS:
                with self.subTest(name=name, form=form):
                    converted = self.output("key", "--format", form, stdin=pem)
                    self.assertEqual(self.output("key", stdin=converted), pem)

    def test_every_form_of_a_key_has_one_thumbprint(self):
        files = [DATA / name for name in ("p256.pem", "p256.pub.pem", "p256.sec1.pem",
                                          "p256.compressed.pub.pem", "leaf.crt")]
        forms = [path.read_bytes() for path in files] + [der_of(path) for path in files]
        for form in [*forms, COSE_KEY, b"\x81" + COSE_KEY, COSE_KEY.hex(), base64url(COSE_KEY),
                     json.dumps(JWK), json.dumps({"keys": [JWK]})]:
            with self.subTest(form):
                self.assertEqual(self.text("key", "--thumbprint", stdin=form), THUMBPRINT.hex())

    def test_pkcs1_is_read(self):
        for name in ("rsa.pkcs1.pem", "rsa.pkcs1.pub.pem"):
            self.assertEqual(self.output("key", "--public", DATA / name),
                             (DATA / "rsa.pub.pem").read_bytes())

    def test_the_thumbprint_as_a_uri(self):
        self.assertEqual(self.text("key", "--uri", KEY),
                         "urn:ietf:params:oauth:ckt:sha-256:" + base64url(THUMBPRINT))

    def test_a_set_stays_a_set(self):
        pems = (DATA / "p384.pub.pem").read_bytes() + PUBLIC_KEY.read_bytes()
        for form in ("cose", "jwk"):
            with self.subTest(form):
                keys = self.file("set", self.output("key", "--format", form, stdin=pems))
                self.assertEqual(self.output("key", keys), pems)
                self.assertEqual(self.text("key", "--thumbprint", keys).split()[1:],
                                 [THUMBPRINT.hex()])
                self.assertEqual(self.output("verify", "--key", keys, stdin=self.sign()), PAYLOAD)
        self.misused("several keys", "key", "--format", "der", stdin=pems)

    def test_only_the_first_certificate_of_a_file_is_a_key(self):
        chain = (DATA / "leaf.crt").read_bytes() + (DATA / "issuer.crt").read_bytes()
        self.assertEqual(self.output("key", stdin=chain), PUBLIC_KEY.read_bytes())

    def test_a_certificate_beside_a_public_key_gets_a_note(self):
        for key, note in (("p384.pub.pem", "certificate is not used"), ("p256.pem", "^$")):
            both = (DATA / key).read_text() + (DATA / "leaf.crt").read_text()
            self.assertRegex(self.run_tool("key", "--public", stdin=both).stderr, note)

    def test_an_unusable_key_is_told_apart(self):
        for name, cause in [("p256.encrypted.pem", "encrypted"),
                            ("p256.encrypted.sec1.pem", "encrypted"),
                            ("p256.pub.pem", "public key"),
                            ("leaf.crt", "public key"),
                            ("rsa2047.pem", "under 2048 bits"),
                            ("p224.pem", "not supported"),
                            ("generate.py", "not a key")]:
            with self.subTest(name):
                self.misused(cause, "sign", "--key", DATA / name)
        self.misused("off the curve", "verify", "--key", self.file("key", COSE_KEY[:-32] + X))
        self.misused("secret is empty", "sign", "--secret", self.file("secret", ""))
        self.misused("no public half", "key", "--public", stdin='{"kty": "oct", "k": "AAAA"}')
        self.misused("does not match the key", *VERIFY, "--alg", "PS256")

    def test_a_key_is_held_to_its_own_alg_and_key_ops(self):
        message = self.sign()
        key = self.file("key", json.dumps({**JWK, "alg": "ES384"}))
        self.refused(r"does not match the key.*ES256", "verify", "--key", key, stdin=message)
        key = self.file("key", json.dumps({**JWK, "key_ops": ["encrypt"]}))
        self.misused("key_ops", "verify", "--key", key, stdin=message)


if __name__ == "__main__":
    unittest.main()
