"""The tool says when it leaves something out, or is asked for what will not serve."""
import json
import unittest

from support import DATA, KEY, PUBLIC_KEY, ToolTest


class Notes(ToolTest):
    def note(self, *args, **options):
        return self.run_tool(*args, **options).stderr

    def test_a_format_that_loses_the_algorithm(self):
        self.assertIn("sign with --alg ESP256", self.note("keygen", "--alg", "ESP256"))
        self.assertFalse(self.note("keygen", "--alg", "ES384"))
        jwk = self.run_tool("keygen", "--alg", "ESP256", "--format", "jwk")
        self.assertFalse(jwk.stderr)
        self.assertIn("sign with --alg ESP256", self.note("key", stdin=jwk.stdout))

    def test_a_kid_that_a_jwk_cannot_hold(self):
        key = self.output("encode", stdin="{1: 4, 2: h'ff', -1: h'00'}")
        self.assertIn("kid that is not text", self.note("key", "--format", "jwk", stdin=key))

    def test_a_faulty_key_of_a_set_is_passed_over_except_for_signing(self):
        good = json.loads(self.output("key", "--format", "jwk", KEY))
        keys = self.file("keys", json.dumps({"keys": [good, {"kty": "EC"}]}))
        message = self.output("sign", "--key", KEY)
        self.assertIn("passed over 1", self.note("key", keys))
        self.assertIn("passed over 1", self.note("verify", "--key", keys, stdin=message))
        self.misused("faulty", "sign", "--key", keys)

    def test_a_short_secret(self):
        self.assertIn("guessed", self.note("sign", "--secret", self.file("a", bytes(15))))
        self.assertFalse(self.note("sign", "--secret", self.file("b", bytes(16))))

    def test_a_certificate_for_another_key(self):
        sign = ("sign", "--key", KEY, "--x5chain")
        self.assertIn("not that of the signing key", self.note(*sign, DATA / "cousin.crt"))
        self.assertFalse(self.note(*sign, DATA / "leaf.crt"))

    def test_alg_in_crit(self):
        done = self.run_tool("sign", "--key", KEY, "--protected", "{2: [1]}")
        self.assertIn("left out of crit", done.stderr)
        self.run_tool("verify", "--key", PUBLIC_KEY, stdin=done.stdout)


if __name__ == "__main__":
    unittest.main()
