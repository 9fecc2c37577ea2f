"""ML-DSA with a tool that has OpenSSL 3.5. $NOBLE is the command that runs noble.mjs."""
import hashlib
import json
import os
import re
import subprocess
import unittest

import cbor2

from support import PAYLOAD, SOURCE, TOOL, VERIFY, ToolTest, tampered

CORPUS = SOURCE.parent / "shared" / "corpus" / "signing"


def noble(level, seed, signed, signature):
    request = {"level": level, "seed": seed.hex(), "signed": cbor2.dumps(signed).hex(),
               "signature": signature.hex()}
    return json.loads(subprocess.check_output(os.environ["NOBLE"].split(),
                                              input=json.dumps(request).encode()))


def listed(family):
    return map(json.loads, (CORPUS / family / "cases.jsonl").read_text().splitlines())


class Noble(ToolTest):
    def new_key(self, level):
        self.output("keygen", "--alg", f"ML-DSA-{level}", "-o", "key")
        self.output("key", "--public", "key", "-o", "public")
        return cbor2.loads(self.output("key", "--format", "cose", "key"))

    def test_each_verifies_what_the_other_signs(self):
        for level, alg in ((44, -48), (65, -49), (87, -50)):
            with self.subTest(level):
                key = self.new_key(level)
                message = self.output("sign", "--key", "key", stdin=PAYLOAD)
                protected, _, _, signature = cbor2.loads(message).value
                self.assertEqual(cbor2.loads(protected), {1: alg})
                answer = noble(level, key[-2], ["Signature1", protected, b"", PAYLOAD], signature)
                self.assertTrue(answer["verifies"])
                self.assertEqual(answer["pub"], key[-1].hex())

                theirs = cbor2.dumps([protected, {}, PAYLOAD, bytes.fromhex(answer["signature"])])
                self.assertEqual(self.output("verify", "--key", "public", stdin=theirs), PAYLOAD)
                self.refused("signature", "verify", "--key", "public", stdin=tampered(theirs))

    def test_it_verifies_our_countersignature(self):
        key = self.new_key(65)
        message = self.output("countersign", "--key", "key", stdin=self.sign())
        self.assertEqual(self.output(*VERIFY, "--countersigner", "public", stdin=message), PAYLOAD)
        protected, unprotected, _, signature = cbor2.loads(message).value
        own_protected, _, own_signature = unprotected[11]
        signed = ["CounterSignatureV2", protected, own_protected, b"", PAYLOAD, [signature]]
        self.assertTrue(noble(65, key[-2], signed, own_signature)["verifies"])

    def test_halves_that_do_not_belong_together_are_refused(self):
        self.file("mixed", cbor2.dumps({**self.new_key(44), -2: bytes(32)}))
        self.misused("mixed", "key", "--public", "mixed")
        self.misused("mixed", "sign", "--key", "mixed")


class Manual(ToolTest):
    def test_its_example_signs_and_verifies(self):
        section = (SOURCE / "docs/signing.md").read_text().split("## ML-DSA")[1]
        self.file("image.bin", PAYLOAD)
        script = re.search(r"(?s)```sh\n(.*?)```", section)[1]
        path = f"{TOOL.parent}:{os.environ['PATH']}"
        printed = subprocess.check_output(["bash", "-ec", script], cwd=self.dir,
                                          env=dict(os.environ, PATH=path))
        self.assertEqual(printed, PAYLOAD)


@unittest.skipUnless(CORPUS.is_dir(), "there is no corpus")
class Corpus(ToolTest):
    def test_every_message_gets_its_verdict(self):
        folder = CORPUS / "ml-dsa"
        for case in listed("ml-dsa"):
            for key in (case["key"], case["source_key"], *case.get("private_keys", [])):
                with self.subTest(case["name"], key=key):
                    self.assertEqual(self.text("key", "--thumbprint", folder / key),
                                     case["thumbprint_sha256"])
                    command = ("verify", "--key", folder / key, folder / case["message"])
                    if case["expect"] == "ok":
                        self.assertEqual(hashlib.sha256(self.output(*command)).hexdigest(),
                                         case["payload_sha256"])
                    else:
                        self.refused("signature", *command)

    def test_both_dice_chains_verify(self):
        folder = CORPUS / "dice-chains"
        cases = [case for case in listed("dice-chains") if "mldsa" in case["name"]]
        self.assertEqual(len(cases), 2)
        for case in cases:
            command = ("token", "verify", "--profile", "dice", "--any-mode",
                       "--key", folder / case["root_key"])
            chain = (folder / case["chain"]).read_bytes()
            layers = json.loads(self.output(*command, stdin=chain))["chain"]
            self.assertEqual([layer["sub"] for layer in layers],
                             [entry["sub"] for entry in case["entries"]])
            self.refused("signature", *command, stdin=tampered(chain))
