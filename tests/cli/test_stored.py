"""What version 1.0 of the tool wrote has to keep opening. Add to stored/, and change nothing in it.

Its keys are for these tests, and guard nothing.
"""
import json
import unittest

from support import NOW, PAYLOAD, SOURCE, ToolTest

STORED = SOURCE / "tests" / "cli" / "stored"
EC = "d647b3882cee2784129f1a9b81e2327cd037a977c05f4d6f703b7605c9003a79"
RSA = "f4d7b5ccda4db8cd3e913ab89dd56add4ce77fc67bf548eb461a94b9b2c1d2f7"
MAC = "033cf3662780dd7c8854ab92931e803176481019b39840d2809f6407e9c9a406"


class Stored(ToolTest):
    def test_keys_keep_their_thumbprints(self):
        for pattern, count, thumbprints in [("ec.*", 8, [EC]), ("rsa.*", 2, [RSA]),
                                            ("mac.*", 2, [MAC]), ("set.*", 2, [EC, RSA])]:
            found = [self.text("key", "--thumbprint", key).split() for key in STORED.glob(pattern)]
            self.assertEqual(found, [thumbprints] * count, pattern)

    def test_private_keys_still_sign(self):
        for key, public in [("ec.pem", "ec.pub.jwk"), ("ec.der", "ec.pub.cose"),
                            ("ec.cose", "ec.pub.der"), ("ec.jwk", "ec.pub.pem"),
                            ("rsa.cose", "set.jwk"), ("rsa.jwk", "set.cose"),
                            ("mac.cose", "mac.jwk")]:
            message = self.output("sign", "--key", STORED / key, stdin=PAYLOAD)
            self.run_tool("verify", "--key", STORED / public, stdin=message)

    def test_messages_still_verify(self):
        for message, key in [("sign1.cbor", "ec.pub.pem"), ("untagged.hex", "ec.pub.pem"),
                             ("sign.cbor", "set.jwk"), ("mac0.b64", "mac.cose")]:
            self.assertEqual(
                self.output("verify", "--all", "--key", STORED / key, STORED / message), PAYLOAD)
        self.run_tool("verify", "--key", STORED / "ec.pub.pem", "--payload", "-",
                      STORED / "detached.cbor", stdin=PAYLOAD)

    def test_a_token_and_its_claims_still_stand_for_each_other(self):
        key = ("--key", STORED / "ec.pem")
        token, claims = STORED / "token.cbor", STORED / "claims.json"
        self.assertEqual(json.loads(self.output("token", "verify", *key, "--now", NOW, token)),
                         json.loads(claims.read_text()))
        anew = self.output("token", "sign", *key, claims)
        self.assertEqual(self.output("verify", *key, stdin=anew),
                         self.output("verify", *key, token))


if __name__ == "__main__":
    unittest.main()
