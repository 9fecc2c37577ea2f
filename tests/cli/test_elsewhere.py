"""Signing with a key that the tool never sees."""
import hashlib
import unittest

from support import (DATA, KEY, NOW, PAYLOAD, PUBLIC_KEY, VERIFY, ToolTest, bstr, tampered)

SIGN = ("sign", "--key", PUBLIC_KEY)


def der_of(signature):
    numbers = (int.from_bytes(half, "big") for half in (signature[:32], signature[32:]))
    parts = (n.to_bytes(n.bit_length() // 8 + 1, "big") for n in numbers)
    content = b"".join(bytes([2, len(part)]) + part for part in parts)
    return bytes([0x30, len(content)]) + content


class Elsewhere(ToolTest):
    def test_the_digest_is_that_of_the_sig_structure(self):
        structure = b"\x84\x6aSignature1\x43\xa1\x01\x26\x43aad" + bstr(PAYLOAD)
        digest = self.output(*SIGN, "--digest", "--aad", self.file("aad", "aad"), stdin=PAYLOAD)
        self.assertEqual(digest, hashlib.sha256(structure).digest())

    def test_a_signature_is_attached_raw_or_from_der(self):
        for command, given in ((("sign",), PAYLOAD), (("token", "sign"), '{"iss": "a"}')):
            whole = self.output(*command, "--key", KEY, "--kid", "k", stdin=given)
            for signature in (whole[-64:], der_of(whole[-64:])):
                attached = self.output(*command, "--key", PUBLIC_KEY, "--kid", "k", "--signature",
                                       self.file("signature", signature), stdin=given)
                self.assertEqual(attached, whole)

    def test_a_date_that_counts_from_now_needs_a_fixed_time(self):
        digest = ("token", *SIGN, "--digest")
        self.misused("claim exp .*--now", *digest, stdin='{"exp": "+30m"}')
        self.assertEqual(self.output(*digest, "--now", 1000, stdin='{"exp": "+30m"}'),
                         self.output(*digest, stdin='{"exp": 2800}'))

    def test_a_signature_that_would_not_verify_is_refused(self):
        wrong = self.file("signature", tampered(self.sign()[-64:]))
        self.refused("signature", *SIGN, "--signature", wrong, stdin=PAYLOAD)

    def test_certificates_can_go_outside_the_signature(self):
        message = self.sign("--x5chain-unprotected", DATA / "leaf.crt")
        self.assertRegex(self.diag(message), r"^18\(\[(h'a10126'|<<\{1: -7\}>>), \{33: h'30")
        self.assertEqual(self.output(*VERIFY, stdin=message), PAYLOAD)
        trusting = ("verify", "--trust", DATA / "issuer.crt", "--now", NOW)
        self.assertEqual(self.output(*trusting, stdin=message), PAYLOAD)
        self.refused("cover", *trusting, "--require-covered", stdin=message)


if __name__ == "__main__":
    unittest.main()
