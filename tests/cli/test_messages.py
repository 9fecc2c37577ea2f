"""sign, verify and inspect."""
import json
import unittest

from support import (DATA, KEY, NOW, PAYLOAD, PUBLIC_KEY, VERIFY, VERIFY_MAC, ToolTest, bstr,
                     has_openssl, providers, tampered)

ES256 = b"\x43\xa1\x01\x26"
SECOND_KEY, SECOND_PUBLIC_KEY = DATA / "p384.pem", DATA / "p384.pub.pem"


class Sign1(ToolTest):
    def test_the_plain_message(self):
        message = self.sign()
        self.assertEqual(message[:-64], b"\xd2\x84" + ES256 + b"\xa0" + bstr(PAYLOAD) + b"\x58\x40")
        self.assertEqual(self.output(*VERIFY, stdin=message), PAYLOAD)
        self.refused("does not verify", *VERIFY, stdin=tampered(message))
        self.refused("does not verify", *VERIFY, stdin=message.replace(b"open", b"shut"))

    def test_each_provider_verifies_what_the_other_signs(self):
        for name, alg in [("p256", "ESP256"), ("p384", "ES384"), ("p521", "ES512"),
                          ("k256", "ES256K"), ("rsa", "PS256"), ("rsa", "RS512")]:
            for signer, verifier in zip(providers(), reversed(providers())):
                with self.subTest(alg=alg, signer=signer):
                    message = self.output("sign", "--key", DATA / f"{name}.pem", "--alg", alg,
                                          "--crypto", signer, stdin=PAYLOAD)
                    self.assertEqual(self.output("verify", "--key", DATA / f"{name}.pub.pem",
                                                 "--crypto", verifier, stdin=message), PAYLOAD)

    def test_an_edwards_key_picks_openssl(self):
        sign = ("sign", "--key", DATA / "ed25519.pem")
        if not has_openssl():
            self.misused("needs the OpenSSL", *sign)
            return
        message = self.output(*sign, stdin=PAYLOAD)
        verify = ("verify", "--key", DATA / "ed25519.pub.pem")
        self.assertEqual(self.output(*verify, stdin=message), PAYLOAD)
        self.misused("needs the OpenSSL", *verify, "--crypto", "mbedtls", stdin=message)

    def test_a_payload_is_raw_bytes(self):
        for payload in (b"", b"a0\n", b"\xef\xbb\xbfa\r\n", b"\xff\xfea\0", bytes(range(256))):
            self.assertEqual(self.output(*VERIFY, stdin=self.sign(payload=payload)), payload)

    def test_tags(self):
        for option, start in [("--untagged", b"\x84"), ("--cwt-tag", b"\xd8\x3d\xd2\x84")]:
            message = self.sign(option)
            self.assertTrue(message.startswith(start + ES256))
            self.assertEqual(self.output(*VERIFY, stdin=message), PAYLOAD)

    def test_external_data(self):
        aad = self.file("aad", "context")
        message = self.sign("--aad", aad)
        self.assertNotIn(b"context", message)
        self.assertEqual(self.output(*VERIFY, "--aad", aad, stdin=message), PAYLOAD)
        self.refused("does not verify", *VERIFY, stdin=message)

    def test_a_detached_payload(self):
        message = self.file("message", self.sign("--detached"))
        self.assertNotIn(PAYLOAD, message.read_bytes())
        self.assertEqual(self.output(*VERIFY, "--payload", self.file("in", PAYLOAD), message), b"")
        self.run_tool(*VERIFY, "--payload", "-", message, stdin=PAYLOAD)
        self.refused("does not verify", *VERIFY, "--payload", self.file("in", ""), message)
        self.refused("detached.*--payload", *VERIFY, message)

    def test_an_attached_payload_has_to_equal_the_one_given(self):
        message = self.sign()
        self.run_tool(*VERIFY, "--payload", self.file("in", PAYLOAD), stdin=message)
        for other in (PAYLOAD.upper(), PAYLOAD[:-1], b""):
            self.refused("payload of its own", *VERIFY, "--payload", self.file("in", other),
                         stdin=message)

    def test_alg_narrows_what_is_accepted(self):
        message = self.sign("--alg", "ES384")
        self.run_tool(*VERIFY, stdin=message)
        self.run_tool(*VERIFY, "--alg", "-35", stdin=message)
        self.refused(r"the message names -35 \(ES384\)", *VERIFY, "--alg", "ES256", stdin=message)

    def test_the_kid_chooses_the_key(self):
        jwk = json.loads(self.output("key", "--format", "jwk", PUBLIC_KEY))
        keys = self.file("keys", json.dumps({"keys": [{**jwk, "kid": kid} for kid in "ab"]}))
        self.run_tool("verify", "--key", keys, stdin=self.sign("--kid", "b"))
        self.refused("no key matches", "verify", "--key", keys, stdin=self.sign("--kid", "c"))

    def test_what_is_no_sound_message_is_named(self):
        good = self.sign()
        for cause, message in [
            ("input is empty", b""),
            ("truncated", good[:-1]),
            (f"trailing.*offset {len(good)}", good + b"\0"),
            ("tag is not", b"\xd3" + good[1:]),
            ("encrypted", b"\xd0\x83\x40\xa0\x40"),
            ("COSE_Mac, with recipients", b"\xd8\x61\x85\x40\xa0\x40\x40\x80"),
            ("not a COSE message", b"\xd2\x83\x40\xa0\x40"),
            ("duplicate header label: 9", good.replace(ES256 + b"\xa0", ES256 + b"\xa2\t\0\t\0")),
            ("unknown.*names -16", good.replace(ES256, b"\x43\xa1\x01\x2f")),
            ("wrong length", good[:-66] + bstr(bytes(63))),
        ]:
            with self.subTest(cause):
                self.refused(cause, *VERIFY, stdin=message)


class Headers(ToolTest):
    def test_parameters_go_sorted_into_their_buckets(self):
        message = self.sign("--protected", '{"x": [1], 3: 0}', "--unprotected", "{-70000: h'01'}",
                            "--kid", "k")
        buckets = "<<{1: -7, 3: 0, \"x\": [1]}>>, {4: 'k', -70000: h'01'}"
        self.assertTrue(message[2:].startswith(self.output("encode", "--seq", stdin=buckets)))
        self.run_tool(*VERIFY, stdin=message)

    def test_critical_labels_have_to_be_understood(self):
        message = self.sign("--protected", '{2: [-9, "x"], -9: 0, "x": 0}')
        self.refused("not understood: -9.*--understand", *VERIFY, stdin=message)
        self.refused('not understood: "x"', *VERIFY, "--understand", "-9", stdin=message)
        self.run_tool(*VERIFY, "--understand", "-9", "--understand", "x", stdin=message)

    def test_bad_parameters_are_wrong_usage(self):
        for cause, option, notation in [
            ("not a map", "--protected", "[1]"),
            ("line 1, column 2", "--protected", "{?}"),
            ("duplicate", "--protected", "{9: 0, 9: 1}"),
            ("neither an integer nor text", "--unprotected", "{1.5: 0}"),
            ("--alg", "--protected", "{1: -35}"),
            ("not in the protected header", "--protected", "{2: [9]}"),
            ("non-empty", "--protected", "{2: []}"),
            ("has to be protected", "--unprotected", "{2: [9], 9: 0}"),
        ]:
            with self.subTest(notation):
                self.misused(cause, "sign", "--key", KEY, option, notation)


class Mac0(ToolTest):
    def test_a_secret_makes_the_message_of_rfc_9052(self):
        message = self.mac0()
        self.assertEqual(self.output("sign", "--secret", "secret", stdin=PAYLOAD), message)
        self.assertEqual(self.output(*VERIFY_MAC, stdin=message), PAYLOAD)
        self.refused("does not verify", *VERIFY_MAC, stdin=tampered(message))

    def test_a_secret_has_one_algorithm(self):
        self.file("secret", bytes(64))
        for alg in ("HMAC256/64", "HS384", "HS512"):
            message = self.output("sign", "--secret", "secret", "--alg", alg, stdin=PAYLOAD)
            self.run_tool(*VERIFY_MAC, "--alg", alg, stdin=message)
            self.refused("does not match the key", *VERIFY_MAC, stdin=message)

    def test_a_public_key_is_not_taken_for_a_secret(self):
        forged = self.output("sign", "--secret", PUBLIC_KEY, stdin=PAYLOAD)
        self.refused("not of the type", *VERIFY, stdin=forged)


class Sign(ToolTest):
    def test_one_signature_will_do_unless_all_are_asked_for(self):
        message = self.sign("--key", SECOND_KEY)
        both = (*VERIFY, "--key", SECOND_PUBLIC_KEY)
        self.assertTrue(message.startswith(b"\xd8\x62"))
        self.assertEqual(self.output(*VERIFY, stdin=message), PAYLOAD)
        self.assertEqual(self.output(*both, "--all", stdin=message), PAYLOAD)
        self.refused("key of every signer", *VERIFY, "--all", stdin=message)
        self.run_tool(*both, stdin=tampered(message))
        self.refused("does not verify", *both, "--all", stdin=tampered(message))

    def test_each_signer_has_its_kid(self):
        message = self.sign("--kid", "a", "--key", SECOND_KEY, "--kid", "b")
        self.assertRegex(self.diag(message), r"h'a10126', {4: h'61'}.*h'a1013822', {4: h'62'}")


class Trust(ToolTest):
    def setUp(self):
        super().setUp()
        chain = (DATA / "leaf.crt").read_bytes() + (DATA / "issuer.crt").read_bytes()
        self.file("message", self.sign("--x5chain", self.file("chain", chain)))

    @staticmethod
    def verify(*args, root="root.crt", now=NOW):
        return ("verify", "--trust", DATA / root, "--now", now, *args)

    def test_the_chain_has_to_lead_to_a_root(self):
        self.assertEqual(self.output(*self.verify("--require-covered", "message")), PAYLOAD)
        self.refused("trust anchor", *self.verify("message", root="stranger.crt"))
        self.refused("no certificate", *self.verify(), stdin=self.sign())
        self.misused("no usable certificate", *self.verify("message", root="p256.pem"))

    def test_the_chain_has_to_be_valid_at_the_time(self):
        self.refused("not yet valid", *self.verify("message", now="2024-12-31T23:59:59Z"))
        self.refused("expired", *self.verify("message", now="2035-01-01T00:00:01Z"))

    def test_revocation(self):
        self.run_tool(*self.verify("--crl", DATA / "cousin-revoked.crl", "message"))
        self.refused("revoked", *self.verify("--crl", DATA / "leaf-revoked.crl", "message"))
        self.refused("CRL", *self.verify("--crl", DATA / "forged.crl", "message"))
        self.misused("CRL", *self.verify("--crl", self.file("empty", ""), "message"))

    def test_a_certificate_that_the_signature_does_not_cover(self):
        leaf = "".join((DATA / "leaf.crt").read_text().splitlines()[1:-1])
        message = self.sign("--unprotected", f"{{33: b64'{leaf}'}}")
        done = self.run_tool(*self.verify(root="issuer.crt"), stdin=message)
        self.assertEqual(done.stdout, PAYLOAD)
        self.assertIn("does not cover", done.stderr)
        self.refused("does not cover", *self.verify("--require-covered", root="issuer.crt"),
                     stdin=message)


class Inspect(ToolTest):
    def test_headers_and_claims_are_named_and_marked_as_unverified(self):
        token = tampered(self.sign_claims('{"iss": "me", "exp": 86400}', "--kid", "k"))
        shown = self.text("inspect", stdin=token)
        for part in ["# COSE_Sign1, UNVERIFIED", "/ alg / 1: -7 / ES256 /", "/ kid / 4: 'k'",
                     '/ iss / 1: "me"', "/ exp / 4: 86400 / 1970-01-02T00:00:00Z /"]:
            self.assertIn(part, shown)

    def test_what_is_shown_encodes_to_the_message(self):
        for message in [self.sign(), self.sign("--detached", "--untagged"), self.mac0(),
                        self.sign("--key", SECOND_KEY), self.sign(payload=b"it's \"\\\n"),
                        self.mac0(protected=b"\xbf\x18\x01\x05\xff"),
                        self.sign_claims('{"submods": {"a": {"uptime": 1}}}', "--cwt-tag")]:
            with self.subTest(message.hex()):
                self.assertEqual(self.encode(self.output("inspect", stdin=message)), message)

    def test_no_control_code_is_shown(self):
        message = self.sign("--kid", "\x1b[2J", "--protected", r'{"\u009b": "\u202e"}',
                            payload=b"\x1b]0;title\x07")
        self.assertRegex(self.text("inspect", stdin=message), r"\A[ -~\n]+\Z")

    def test_other_cbor_is_refused(self):
        self.refused("not a COSE message", "inspect", stdin=b"\x82\x01\x02")
        self.refused("tag is not", "inspect", stdin=self.encode(f"{2 ** 63 + 601}({{}})"))


if __name__ == "__main__":
    unittest.main()
