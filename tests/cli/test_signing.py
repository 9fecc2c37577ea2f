"""Hash envelopes, countersignatures, receipts and ML-DSA keys."""
import hashlib
import json
import os
import unittest

from support import (DATA, KEY, MB, PAYLOAD, VERIFY, VERIFY_TOKEN, ToolTest, base64url, bstr,
                     tampered)

OTHER, OTHER_PUBLIC = DATA / "p384.pem", DATA / "p384.pub.pem"
CLAIMS = '{"iss": "pump"}'


def sha256(content):
    return hashlib.sha256(content).digest()


class SigningTest(ToolTest):
    def codes(self, *args, stdin):
        """What a batch says of each message."""
        lines = self.run_tool(*args, "--seq", "--jobs", 2, stdin=stdin, status=1).stdout
        return [json.loads(line).get("code") for line in lines.splitlines()]


class HashEnvelopes(SigningTest):
    def setUp(self):
        super().setUp()
        self.file("content", PAYLOAD)
        self.file("other", b"")

    def test_the_payload_is_the_digest_of_the_content(self):
        for bits in (256, 384, 512):
            message = self.sign("--hash", f"SHA-{bits}")
            done = self.run_tool(*VERIFY, "--content", "content", stdin=message)
            self.assertEqual(done.stdout, hashlib.new(f"sha{bits}", PAYLOAD).digest())
            self.assertEqual(done.stderr, "")
            self.refused("does not have the digest", *VERIFY, "--content", "other", stdin=message)
            self.assertIn("content went unchecked", self.run_tool(*VERIFY, stdin=message).stderr)
            self.refused("--content", *VERIFY, "--payload", "content", stdin=message)
        self.refused("not a hash envelope", *VERIFY, "--content", "content", stdin=self.sign())

    def test_a_detached_digest_is_worked_out_from_the_content(self):
        message = self.sign("--hash", "sha-256", "--detached", "--protected", "{2: [258]}")
        self.assertEqual(self.output(*VERIFY, "--content", "content", stdin=message), b"")
        self.refused("other content", *VERIFY, "--content", "other", stdin=message)
        self.refused("--content", *VERIFY, stdin=message)
        self.file("digest", sha256(PAYLOAD))
        self.output(*VERIFY, "--content", "content", "--payload", "digest", stdin=message)
        self.refused("digest", *VERIFY, "--content", "other", "--payload", "digest", stdin=message)

    def test_content_is_not_held_in_memory(self):
        os.truncate(self.file("content", b""), 96 * MB)
        message = self.output("sign", "--key", KEY, "--hash", "SHA-256", "content", memory=64 * MB)
        digest = self.output(*VERIFY, "--content", "content", stdin=message, memory=64 * MB)
        self.assertEqual(digest, sha256(bytes(96 * MB)))

    def test_a_header_that_breaks_a_rule_is_named(self):
        sign = ("sign", "--key", KEY, "--hash")
        self.misused(r"content type \(3\)", *sign, "SHA-256", "--protected", "{3: 0}")
        self.misused(r"\(260\) must not be unpro", *sign, "SHA-256", "--unprotected", '{260: ""}')
        self.misused("--hash takes", *sign, "SHA-1")
        message = self.sign("--protected", "{258: -16, 3: 0}", payload=sha256(PAYLOAD))
        self.refused(r"content type \(3\)", *VERIFY, "--content", "content", stdin=message)

    def test_batches_and_tokens_are_held_to_the_content(self):
        messages = [self.sign("--hash", "SHA-512", "--detached"), self.sign("--hash", "SHA-256"),
                    self.sign("--hash", "SHA-256", payload=b"other"), self.sign()]
        self.assertEqual(self.codes(*VERIFY, "--content", "content", stdin=b"".join(messages)),
                         [None, None, "content_digest", "not_hash_envelope"])
        token = self.sign("--hash", "SHA-256", "--protected", '{15: {1: "pump"}}')
        self.assertEqual(self.verified_claims(token, "--content", "content"), {"iss": "pump"})
        self.refused("digest", *VERIFY_TOKEN, "--content", "other", stdin=token)


class Countersignatures(SigningTest):
    def countersign(self, message, *args, key=OTHER):
        return self.output("countersign", "--key", key, *args, stdin=message)

    def test_every_key_that_is_named_has_to_have_made_one(self):
        both = (*VERIFY, "--countersigner", OTHER_PUBLIC, "--countersigner", DATA / "rsa.pub.pem")
        self.refused("has no countersignature", *both, stdin=self.sign())
        once = self.countersign(self.sign(), "--kid", "notary")
        self.refused("rsa.pub.pem: no countersignature verifies", *both, stdin=once)
        twice = self.countersign(once, key=DATA / "rsa.pem")
        self.assertEqual(self.output(*both, stdin=twice), PAYLOAD)
        self.refused("signature", *both, stdin=tampered(twice))
        self.assertEqual(self.text("inspect", stdin=twice).count("/ signature /"), 3)

    def test_external_data_and_a_detached_payload_are_covered(self):
        self.file("payload", PAYLOAD)
        self.file("aad", "aad")
        message = self.sign("--detached")
        self.refused("--payload", "countersign", "--key", OTHER, stdin=message)
        message = self.countersign(message, "--payload", "payload", "--aad", "aad")
        verify = (*VERIFY, "--payload", "payload", "--countersigner", OTHER_PUBLIC)
        self.output(*verify, "--countersign-aad", "aad", stdin=message)
        self.refused("no countersignature verifies", *verify, stdin=message)

    def test_tokens_and_batches_are_held_to_it(self):
        token = self.sign_claims(CLAIMS)
        for command in (VERIFY, VERIFY_TOKEN):
            self.assertEqual(self.codes(*command, "--countersigner", OTHER_PUBLIC,
                                        stdin=self.countersign(token) + token),
                             [None, "no_countersignature"])

    def test_a_bundle_is_no_single_message(self):
        token = self.sign_claims(f"{{266: {{\"a\": [-16, h'{sha256(bytes([0xa0])).hex()}']}}}}",
                                 "--cwt-tag")
        bundle = b"\xd9\x02\x5a\x82" + bstr(self.countersign(token)) + b"\xa1\x61a\x41\xa0"
        self.assertEqual(self.verified_claims(bundle), {"submods": {"a": {}}})
        for option in ("--countersigner", "--log-key"):
            self.refused(f"{option}.* is a bundle", *VERIFY_TOKEN, option, OTHER_PUBLIC,
                         stdin=bundle)

    def test_a_key_that_cannot_make_one_is_wrong_usage(self):
        message = self.mac0()
        self.misused("symmetric", "countersign", "--secret", "secret", stdin=message)
        self.misused("one key", "countersign", "--key", KEY, "--key", OTHER, stdin=message)
        self.misused("public", "countersign", "--key", OTHER_PUBLIC, stdin=message)


class Receipts(SigningTest):
    def logged(self, statement):
        """The root and the receipt of a log that holds one other entry before the statement."""
        first = sha256(b"\0first")
        root = sha256(b"\1" + first + sha256(b"\0" + sha256(statement)))
        return root, self.output(
            "sign", "--key", OTHER, "--detached", "--protected", "{395: 1}", "--unprotected",
            f"{{396: {{-1: [<<[2, 1, [h'{first.hex()}']]>>]}}}}", stdin=root)

    @staticmethod
    def carrying(statement, receipt):
        return statement.replace(b"\x26\xa0", b"\x26\xa1\x19\x01\x8a\x81" + bstr(receipt), 1)

    def test_a_receipt_is_tied_to_its_statement(self):
        statement = self.sign()
        root, receipt = self.logged(statement)
        check = ("receipt", "--key", OTHER_PUBLIC, self.file("receipt", receipt))
        self.file("statement", self.carrying(statement, receipt))
        self.assertEqual(self.text(*check, "--statement", "statement"), root.hex())
        self.assertEqual(self.text(*check, "--entry", sha256(statement).hex()), root.hex())
        self.refused("for something else", *check, "--entry", "00")
        self.refused("consistency proofs", *check, "--old-root", root.hex())
        self.misused("one of --statement", *check)
        self.misused("32 bytes", *check, "--old-root", "00")
        self.assertRegex(self.text("inspect", "statement"),
                         "(?s)receipts.*RFC9162_SHA256.*inclusion proofs")

    def test_a_statement_needs_its_own_receipt(self):
        token, other = self.sign_claims(CLAIMS), self.sign_claims("{}")
        receipt = self.logged(token)[1]
        good = self.carrying(token, receipt)
        for command in (VERIFY, VERIFY_TOKEN):
            self.assertIn("receipts went unchecked", self.run_tool(*command, stdin=good).stderr)
            self.assertEqual(self.codes(*command, "--log-key", OTHER_PUBLIC,
                                        stdin=good + self.carrying(other, receipt) + token),
                             [None, "receipt_signature", "no_receipt"])

    def test_a_wrappers_receipts_get_their_note(self):
        wrapper = self.sign(payload=self.sign_claims(CLAIMS))
        self.assertEqual(self.run_tool(*VERIFY_TOKEN, stdin=wrapper).stderr, "")
        done = self.run_tool(*VERIFY_TOKEN, stdin=self.carrying(wrapper, self.logged(wrapper)[1]))
        self.assertIn("receipts went unchecked", done.stderr)


class MlDsaKeys(ToolTest):
    def test_the_seed_is_the_secret(self):
        public = {"kty": "AKP", "alg": "ML-DSA-44", "pub": base64url(bytes(1312))}
        self.file("key", json.dumps({**public, "priv": base64url(bytes(32))}))
        convert = ("key", "--crypto", "mbedtls", "key", "--format", "jwk")
        self.assertEqual(json.loads(self.output(*convert, "--public")), public)
        self.output(*convert, "-o", "copy")
        self.assertEqual((self.dir / "copy").stat().st_mode & 0o777, 0o600)

    def test_a_refusal_says_what_is_needed(self):
        self.misused("OpenSSL 3.5", "keygen", "--crypto", "mbedtls", "--alg", "ML-DSA-65")


if __name__ == "__main__":
    unittest.main()
