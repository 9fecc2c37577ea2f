"""Secrets in hex, raw points, and keys under a password."""
import base64
import shutil
import subprocess
import unittest

from support import DATA, KEY, PAYLOAD, PUBLIC_KEY, SECRET, VERIFY, ToolTest, providers

ENCRYPTED = DATA / "p256.encrypted.pem"


def der_of(path):
    return base64.b64decode("".join(path.read_text().splitlines()[1:-1]))


POINT = der_of(PUBLIC_KEY)[-65:]


class Secrets(ToolTest):
    def test_a_secret_in_hex(self):
        message = self.mac0()
        for text in SECRET.hex() + "\r\n", SECRET.hex(":").upper(), SECRET.hex().encode("utf-16"):
            self.assertEqual(self.output("verify", "--secret-hex", self.file("hex", text),
                                         stdin=message), PAYLOAD)
        self.misused("not hex", "verify", "--secret-hex", "secret")
        self.misused("--secret-hex", "verify", "--secret-hex", "hex", "--key", KEY)

    def test_hex_as_raw_bytes_keeps_its_reading_and_gets_a_note(self):
        done = self.run_tool("sign", "--secret", self.file("hex", SECRET.hex()))
        self.assertIn("--secret-hex", done.stderr)
        twice = self.file("twice", SECRET.hex().encode().hex())
        self.output("verify", "--secret-hex", twice, stdin=done.stdout)


class Points(ToolTest):
    def test_every_form_in_every_spelling(self):
        compressed = bytes([2 + POINT[-1] % 2]) + POINT[1:33]
        edwards = DATA / "ed25519.pub.pem"
        for curve, point, pem in [("P-256", POINT, PUBLIC_KEY), ("p256", POINT[1:], PUBLIC_KEY),
                                  ("prime256v1", compressed, PUBLIC_KEY),
                                  ("Ed25519", der_of(edwards)[-32:], edwards)]:
            for content in point, point.hex(), base64.b64encode(point) + b"\n":
                self.assertEqual(self.output("key", "--curve", curve, stdin=content),
                                 pem.read_bytes())

    def test_bytes_that_start_as_a_text_or_a_key_would(self):
        for start in b"\xff\xfe", b"\xef\xbb\xbf", b"\xa5", b"\x30", b"#", b"{":
            point = start + SECRET[len(start):]
            der = self.output("key", "--curve", "Ed25519", "--format", "der", stdin=point)
            self.assertEqual(der[-32:], point)

    def test_the_curve_has_to_be_given_and_to_fit(self):
        self.misused("give --curve P-256 or --curve secp256k1", "key", stdin=POINT.hex())
        self.misused("not a point on P-384; .* --curve P-256", "key", "--curve", "P-384",
                     stdin=POINT)
        self.misused("not a point on secp256k1", "key", "--curve", "secp256k1", stdin=POINT)
        self.misused("--curve takes", "key", "--curve", "round", stdin=POINT)

    def test_a_countersigner_may_be_raw_or_encrypted(self):
        password = ("--password-file", self.file("password", "test"))
        message = self.output("countersign", "--key", ENCRYPTED, *password, stdin=self.sign())
        self.output(*VERIFY, "--countersigner", self.file("point", POINT), "--curve", "P-256",
                    "--countersigner", ENCRYPTED, *password, stdin=message)


class Passwords(ToolTest):
    def test_each_provider_decrypts(self):
        plain = self.output("key", KEY)
        der = self.file("der", der_of(ENCRYPTED))
        for provider in providers():
            for key in ENCRYPTED, der, DATA / "p256.encrypted.sec1.pem":
                self.assertEqual(self.output("key", "--crypto", provider, "--password-file", "-",
                                             key, stdin="test\n"), plain)

    def test_the_password_is_the_first_line_in_any_encoding(self):
        for text in "test", "test \n", "\ufefftest\r\nmore\r\n", "test\r\n".encode("utf-16"):
            self.output("key", "--password-file", self.file("password", text), ENCRYPTED)

    def test_one_pipe_serves_several_keys(self):
        self.output("sign", "--key", ENCRYPTED, "--key", ENCRYPTED, "--password-file", "-", KEY,
                    stdin="test\n")

    def test_what_goes_wrong_is_named(self):
        self.misused("encrypted.*--password-file", "sign", "--key", ENCRYPTED)
        self.misused("password is wrong", "key", "--password-file", "-", ENCRYPTED, stdin="tess")
        self.misused("provider lacks", "key", "--crypto", "mbedtls", "--password-file", "-",
                     DATA / "p256.encrypted.scrypt.pem", stdin="test")

    @unittest.skipUnless(shutil.which("openssl"), "needs openssl")
    def test_the_command_for_pkcs12_converts_it(self):
        subprocess.run(["openssl", "pkcs12", "-export", "-nocerts", "-inkey", KEY, "-passout",
                        "pass:x", "-out", self.dir / "my key.p12"], check=True,
                       capture_output=True)
        command = self.misused("PKCS#12", "key", "my key.p12").splitlines()[-1]
        subprocess.run(command + " -passin pass:x", shell=True, cwd=self.dir, check=True)
        self.assertEqual(self.output("key", "key.pem"), self.output("key", KEY))


if __name__ == "__main__":
    unittest.main()
