"""A refusal shows what was found and what was wanted."""
import json
import unittest

from support import (DATA, KEY, PUBLIC_KEY, REFUSED, VERIFY, VERIFY_MAC, VERIFY_TOKEN, ToolTest,
                     base64url, bstr, tampered)

NONCE = b"12345678"


class Claims(ToolTest):
    def test_issuer_and_audience(self):
        token = self.sign_claims('{"iss": "mint", "aud": ["pump", "valve"]}')
        self.refused('found "mint", wanted "bank"', *VERIFY_TOKEN, "--iss", "bank", stdin=token)
        self.refused(r'found \["pump", "valve"\], wanted "lock"', *VERIFY_TOKEN, "--aud", "lock",
                     stdin=token)
        self.refused(r'--any-aud; found \["pump"', *VERIFY_TOKEN, stdin=token)
        self.refused('is missing; wanted "lock"', *VERIFY_TOKEN, "--aud", "lock",
                     stdin=self.sign_claims("{}"))

    def test_a_claim_is_found_in_a_header_a_nested_token_and_chunks(self):
        claims = self.encode('{1: "mint"}')
        self.refused('found "mint"', *VERIFY_TOKEN, "--iss", "bank",
                     stdin=self.sign("--protected", '{15: {1: "mint"}}'))
        nested = self.sign(payload=self.sign(payload=claims))
        self.refused('found "mint"', *VERIFY_TOKEN, "--iss", "bank", stdin=nested)
        chunks = b"\x5f" + bstr(claims[:3]) + bstr(claims[3:]) + b"\xff"
        chunked = self.sign(payload=claims).replace(bstr(claims), chunks)
        self.refused('found "mint"', *VERIFY_TOKEN, "--iss", "bank", stdin=chunked)

    def test_text_from_a_token_is_escaped_and_bounded(self):
        token = self.sign_claims(json.dumps({"aud": ["\x1b[2J\u202e" * 999] * 50}))
        said = self.refused(r'"\\u001b\[2J\\u202e.*and 49 more\], wanted "lock"\n$', *VERIFY_TOKEN,
                            "--aud", "lock", stdin=token)
        self.assertLess(len(said), 400)
        self.assertTrue(said.rstrip().isprintable())

    def test_a_nonce_is_hex_or_as_it_is_printed(self):
        token = self.sign_claims(json.dumps({"eat_nonce": base64url(NONCE)}))
        for nonce in NONCE.hex(), "MTIzNDU2Nzg", "MTIzNDU2Nzg=":
            self.output(*VERIFY_TOKEN, "--nonce", nonce, stdin=token)
        self.refused(r"found MTIzNDU2Nzg \(hex 3132333435363738\), wanted MTIzNDU2Nzk .*base64url",
                     *VERIFY_TOKEN, "--nonce", "MTIzNDU2Nzk", stdin=token)

    def test_a_nonce_that_was_signed_as_its_digits(self):
        for digits in (NONCE.hex(), base64url(NONCE)):
            token = self.sign_claims(f"{{10: '{digits}'}}")
            said = self.refused("as text", *VERIFY_TOKEN, "--nonce", NONCE.hex(), stdin=token)
            self.assertNotIn("both", said)

    def test_a_date_is_shown_beside_the_time(self):
        self.refused("expired 1970-01-01T01:00:00Z; the time is 1970-01-02T00:00:00Z",
                     *VERIFY_TOKEN, "--now", "1970-01-02", stdin=self.sign_claims('{"exp": 3600}'))

    def test_a_nonce_that_is_both_is_hex_and_the_advice_works(self):
        token = self.sign_claims('{"eat_nonce": "a0a1a2a3a4a5a6a7"}')
        self.refused("both hex and base64url, and was read as hex .*b64'", *VERIFY_TOKEN,
                     "--nonce", "a0a1a2a3a4a5a6a7", stdin=token)
        self.output(*VERIFY_TOKEN, "--nonce", "b64'a0a1a2a3a4a5a6a7'", stdin=token)

    def test_verdict_lines_say_the_same(self):
        token = base64url(self.sign_claims(json.dumps({"eat_nonce": base64url(NONCE)})))
        line = json.dumps({"token": token, "nonce": NONCE.hex()})
        verdict = json.loads(self.output(*VERIFY_TOKEN, "--lines", stdin=line, status=REFUSED))
        self.assertRegex(verdict["error"], "found MTIzNDU2Nzg .* looks like hex")


class Keys(ToolTest):
    def named(self, *kids):
        """A file with the public key under each kid."""
        jwk = json.loads(self.output("key", "--format", "jwk", PUBLIC_KEY))
        return self.file("set", json.dumps({"keys": [{**jwk, "kid": kid} for kid in kids]}))

    def test_the_kid_sought_and_those_at_hand(self):
        message = self.sign("--kid", "pump-7")
        self.refused('kid is "pump-7", and the keys have "a", "b";', "verify", "--key",
                     self.named("a", "b"), stdin=message)
        self.refused('kid is "pump-7", and the keys have "0", .* and 2[0-9][0-9] more', "verify",
                     "--key", self.named(*map(str, range(300))), stdin=message)

    def test_a_bad_signature_says_that_kids_differ(self):
        message = tampered(self.sign("--unprotected", "{4: h'00ff'}"))
        self.refused("kid is h'00ff', which differs from the key's, \"a\"", "verify", "--key",
                     self.named("a"), stdin=message)
        self.refused("does not verify\n", *VERIFY, stdin=message)

    def test_the_key_that_really_signed_is_named_but_not_in_a_batch(self):
        pair = self.output("keygen") + KEY.read_bytes()
        self.run_tool("key", "--public", "--format", "jwk", "--kid", "a", "--kid", "b", "-o", "set",
                      stdin=pair)
        token = self.sign_claims('{"iss": "a"}', "--kid", "a")
        verify = ("token", "verify", "--key", "set")
        for options in ((), ("--key-by", "iss")):
            self.refused('in fact signed with the key "b"', *verify, *options, stdin=token)
        self.assertNotIn("in fact", self.refused("signature", *verify, stdin=tampered(token)))
        wrapped = self.sign("--kid", "b", payload=tampered(token))
        self.assertNotIn("in fact", self.refused("signature", *verify, stdin=wrapped))
        self.assertNotIn(b"in fact", self.output(*verify, "--seq", stdin=token, status=REFUSED))
        self.refused("no key has a kid", "token", "verify", "--key", self.file("pems", pair),
                     "--key-by", "iss", stdin=token)

    def test_a_key_is_named_only_in_a_format_that_keeps_the_name(self):
        self.misused("--format cose or jwk", "key", "--kid", "a", KEY)
        self.misused("once for each key", "key", "--format", "jwk", "--kid", "a", "--kid", "b", KEY)

    def test_a_bad_signature_names_the_keys_that_were_skipped(self):
        self.run_tool("keygen", "-o", "other")
        self.refused('1 key was skipped for its kid: "old"', "verify", "--key", self.named("old"),
                     "--key", "other", stdin=self.sign("--kid", "new"))
        self.refused("1 key was skipped for its algorithm: RSA of 2048", "verify", "--key", "other",
                     "--key", DATA / "rsa.pub.pem", stdin=self.sign())

    def test_both_algorithms_are_shown(self):
        self.refused(r"\(ES256\); the key is RSA .*PS256", "verify", "--key", DATA / "rsa.pub.pem",
                     stdin=self.sign())
        self.refused(r"\(ES256\); the key is P-256 \(only for ES384\)", *VERIFY, "--alg", "ES384",
                     stdin=self.sign())
        self.refused(r"\(ES256\); it has 64 bytes; the key is P-384", "verify", "--key",
                     DATA / "p384.pub.pem", stdin=self.sign())
        self.misused("--alg asks for PS256, and the key is P-256", *VERIFY, "--alg", "PS256")
        message = self.mac0()
        self.refused("HMAC 256/256.*; the key is a secret .*HMAC 384/384", *VERIFY_MAC, "--alg",
                     "HS384", stdin=message)

    def test_it_is_the_inner_token_that_is_described(self):
        inner = self.sign_claims("{}", "--kid", "inner")
        outer = self.sign("--kid", "a", payload=inner)
        self.refused('kid is "inner"', "token", "verify", "--key", self.named("a", "b"),
                     stdin=outer)

    def test_the_claim_that_picks_the_key_is_shown(self):
        self.refused('--key-by, is "pump-7"', "token", "verify", "--key", self.named("a", "b"),
                     "--key-by", "sub", stdin=self.sign_claims('{"sub": "pump-7"}'))

    def test_the_signer_is_named(self):
        message = self.sign("--key", KEY, "--kid", "a", "--kid", "c")
        self.refused(r'\(signer 2 of 2\); the message\'s kid is "c"', "verify", "--all", "--key",
                     self.named("a", "b"), stdin=message)


if __name__ == "__main__":
    unittest.main()
