"""Runs each example as its user would. ctest says where the programs are."""
import base64
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

DATA = Path(__file__).resolve().parents[1] / "tests" / "data"
PRIVATE, PUBLIC = DATA / "p256.pem", DATA / "p256.pub.pem"


def run(program, *args, given=b""):
    path = os.environ["CORBEL"] if program == "corbel" else Path(os.environ["EXAMPLES"], program)
    command = [*os.environ.get("CORBEL_EMULATOR", "").split(), path, *args]
    return subprocess.run(command, input=given, capture_output=True, timeout=300)


class Example(unittest.TestCase):
    def output(self, *command, given=b""):
        result = run(*command, given=given)
        self.assertEqual(result.returncode, 0, result.stderr)
        return result.stdout

    def assert_refused(self, reason, *command):
        result = run(*command)
        self.assertEqual((result.returncode, result.stdout), (1, b""))
        self.assertRegex(result.stderr.decode(), reason)

    def file(self, content):
        directory = tempfile.TemporaryDirectory()
        self.addCleanup(directory.cleanup)
        path = Path(directory.name, "input")
        path.write_bytes(content)
        return path


class Deterministic(Example):
    def test_keys_come_out_sorted_and_floats_shortest(self):
        # The floats are those of RFC 8949, Appendix A, and the order is that of its 4.2.1.
        cbor = "a3" "1864" "82f93e00fa47c35000" "20" "f5" "64756e6974" "6156"
        self.assertEqual(self.output("deterministic").decode(), f"{cbor}\n1.5 V\n")


class Cwt(Example):
    def test_the_verifier_reads_what_the_device_signed(self):
        token = self.file(self.output("sign_cwt", PRIVATE))
        self.assertEqual(self.output("verify_cwt", PUBLIC, token), b"sensor-17 reports 21.5 C\n")

    def test_a_changed_token_is_refused(self):
        token = self.output("sign_cwt", PRIVATE).replace(b"celsius", b"kelvins")
        self.assert_refused("refused: .*signature", "verify_cwt", PUBLIC, self.file(token))

    def test_a_token_has_to_have_an_expiry_that_is_still_to_come(self):
        for expiry, reason in ((', "exp": 1000', "expired"), ("", "missing")):
            claims = f'{{"iss": "sensor-17", "aud": "gateway", "celsius": 1.5{expiry}}}'
            token = self.output("corbel", "token", "sign", "--key", PRIVATE, given=claims.encode())
            self.assert_refused(f"refused: .*{reason}", "verify_cwt", PUBLIC, self.file(token))


class Challenge(Example):
    def test_an_answer_is_good_only_for_its_own_nonce(self):
        self.assertRegex(self.output("challenge").decode(),
                         r"\Aaccepted: booted 42 times\nrefused: .*nonce.*\n\Z")


def certificate(name):
    lines = (DATA / f"{name}.crt").read_text().splitlines()
    return f"h'{base64.b64decode(''.join(lines[1:-1])).hex()}'"


class Nitro(Example):
    PCR0 = bytes(range(48))
    ROOT = DATA / "root.crt"
    IN_2030, IN_2040 = "1900000000", "2210000000"

    def document(self, alg="ES384"):
        """One of Nitro's shape, signed by the leaf of the tests' own chain."""
        text = f"""{{"module_id": "enclave", "digest": "SHA384", "timestamp": 1,
                    "pcrs": {{0: h'{self.PCR0.hex()}'}},
                    "certificate": {certificate("leaf")},
                    "cabundle": [{certificate("root")}, {certificate("issuer")}], "nonce": null}}"""
        payload = self.output("corbel", "encode", given=text.encode())
        return self.output("corbel", "sign", "--key", PRIVATE, "--alg", alg, "--untagged",
                           given=payload)

    def assert_document_refused(self, reason, document, root=ROOT, now=IN_2030):
        self.assert_refused(reason, "verify_nitro", root, self.file(document), now)

    def test_a_document_that_leads_to_the_root_gives_its_measurement(self):
        printed = self.output("verify_nitro", self.ROOT, self.file(self.document()), self.IN_2030)
        self.assertEqual(printed.decode(), f"PCR0 {self.PCR0.hex()}\n")

    def test_the_root_that_it_carries_counts_for_nothing(self):
        self.assert_document_refused("document: .*trust", self.document(),
                                     root=DATA / "stranger.crt")

    def test_an_expired_certificate_is_refused(self):
        self.assert_document_refused("document: .*expired", self.document(), now=self.IN_2040)

    def test_a_changed_measurement_is_refused(self):
        changed = self.document().replace(self.PCR0, bytes(48))
        self.assert_document_refused("document: .*signature", changed)

    def test_another_algorithm_is_refused(self):
        self.assert_document_refused("document: .*algorithm", self.document("ES256"))


if __name__ == "__main__":
    unittest.main()
