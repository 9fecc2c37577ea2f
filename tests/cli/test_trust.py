"""Certificates, quorums and cleaning up, through the tool."""
import base64
import os
import signal
import subprocess
import time
import unittest
from pathlib import Path

from support import (COMMAND, DATA, KEY, NOW, PAYLOAD, PUBLIC_KEY, VERIFY, VERIFY_TOKEN, ToolTest,
                     bstr, has_openssl, head, is_native, providers)

TRUST = ("verify", "--now", NOW, "--trust", DATA / "root.crt")


def der(name):
    return base64.b64decode((DATA / name).read_text().split("-----")[2])


class Certificates(ToolTest):
    def setUp(self):
        super().setUp()
        self.file("chain", (DATA / "leaf.crt").read_bytes() + der("issuer.crt"))
        self.file("message", self.sign("--x5chain", "chain"))

    def test_files_may_be_repeated_and_mixed(self):
        mixed = (DATA / "cousin-revoked.crl").read_bytes() + der("leaf-revoked.crl")
        self.refused('revoked: "CN=leaf"', *TRUST, "--crl", self.file("mixed", mixed), "message")
        self.refused("revoked", *TRUST, "--crl", DATA / "leaf-revoked.crl",
                     "--crl", DATA / "cousin-revoked.crl", "message")
        done = self.run_tool(*TRUST, "--trust", KEY, "message")
        self.assertIn("p256.pem: entry 1 is a PEM block of another kind", done.stderr)
        cut = self.file("cut", mixed[:-9])
        self.misused("cut: entry 2 is garbled", *TRUST, "--crl", cut, "message")

    def test_the_signers_certificate_can_be_pinned_and_held_to_a_name(self):
        for provider in providers():
            pinned = ("verify", "--now", NOW, "--trust", DATA / "leaf.crt", "--crypto", provider)
            self.assertEqual(self.output(*pinned, "--subject", "leaf", "message"), PAYLOAD)
            self.refused('"CN=leaf" does not have', *pinned, "--subject", "lea", "message")
        self.refused("does not list .* 1.2.3", *TRUST, "--eku", "1.2.3", "message")
        self.misused("takes an OID", *TRUST, "--allow-extension", "x", "message")
        self.misused("needs --trust", *VERIFY, "--subject", "leaf", "message")

    def test_the_time_of_certificates(self):
        self.refused('"CN=leaf" was valid until 2035-01-01', *TRUST,
                     "--cert-time", "2036-01-01T00:00:00Z", "message")
        late = ("verify", "--now", "2040-01-01T00:00:00Z", "--trust", DATA / "root.crt")
        token = self.sign_claims('{"iat": 1893456000}', "--x5chain", "chain")
        self.run_tool("token", *late, "--cert-time", "iat", stdin=token)
        claims = self.file("claims", self.encode("{6: 1893456000}"))
        self.run_tool(*late, "--cert-time", "iat", "--payload", claims,
                      stdin=self.sign("--x5chain", "chain", "--detached", claims))
        self.refused("iat", *late, "--cert-time", "iat", "message")
        self.misused("--cert-time takes", *late, "--cert-time", "then", "message")

    def test_the_tool_turns_to_openssl_unless_told_not_to(self):
        if not has_openssl():
            self.skipTest("built without OpenSSL")
        chain = self.file("edwards", der("edwards.crt") + der("issuer.crt"))
        message = self.output("sign", "--key", DATA / "ed25519.pem", "--x5chain", chain, stdin="a")
        self.assertEqual(self.output(*TRUST, stdin=message), b"a")
        self.refused('"CN=edwards".*OpenSSL', *TRUST, "--crypto", "mbedtls", stdin=message)

    def test_each_uncovered_certificate_gets_a_note(self):
        bare = self.sign()
        done = self.run_tool(*TRUST, "--chain", "chain", stdin=bare)
        self.assertIn("note: the signature does not cover", done.stderr)
        two = self.sign("--key", KEY, "--x5chain", "chain")
        done = self.run_tool(*TRUST, "--chain", "chain", stdin=two)
        self.assertRegex(done.stderr, r"^corbel: note: signer 2: the signature does not cover.*\n$")
        covered = (self.dir / "message").read_bytes()
        done = self.run_tool(*TRUST, "--chain", "chain", "--seq", "--jobs", 2, stdin=covered + bare)
        self.assertRegex(done.stderr, r"^corbel: note: index 1: the signature does not cover.*\n$")


class Options(ToolTest):
    def test_a_quorum_counts_a_key_once_however_it_is_given(self):
        self.run_tool("key", "--format", "jwk", PUBLIC_KEY, "-o", "jwk")
        keys = (*VERIFY, "--key", "jwk", "--key", DATA / "p384.pub.pem", "--signers", 2)
        self.refused("too few different keys.*only 1", *keys, stdin=self.sign("--key", KEY))
        self.run_tool(*keys, stdin=self.sign("--key", DATA / "p384.pem"))

    def test_a_serialization_can_be_required(self):
        long_one = b"\x18\x01"
        rule = ("--require", "payload=deterministic", "--require", "envelope=cde")
        self.assertEqual(self.output(*VERIFY, *rule, stdin=self.sign(payload=b"\1")), b"\1")
        self.refused("shortest", *VERIFY, *rule, stdin=self.sign(payload=long_one))
        for payload, status in (b"\1", 0), (long_one, 1):
            done = self.run_tool(*VERIFY, *rule, "--payload", self.file("payload", payload),
                                 stdin=self.sign("--detached", payload=payload), status=status)
            self.assertFalse(done.stdout)
        self.misused("--require takes", *VERIFY, "--require", "cde", stdin=self.sign())

    def test_self_described_tokens(self):
        token = self.sign_claims('{"iss": "a"}', "--self-described", "--cwt-tag")
        self.assertEqual(token[:6].hex(), "d9d9f7d83dd2")
        self.assertEqual(self.verified_claims(token), {"iss": "a"})
        self.assertIn("/ iss /", self.text("inspect", stdin=token))

    def test_a_padded_bundle_takes_linear_time_and_its_missing_sets_are_named(self):
        digest = "c19a797fa1fd590cd2e5b42d1cf5f246e29b91684e2f87404b81dc345c7a56a0"  # of h'a0'
        others = "".join(f', "m{i}": [-16, h\'\']' for i in range(30000))
        token = self.sign_claims(f'{{266: {{"a": [-16, h\'{digest}\']{others}}}}}')
        name = b"\x7f" + b"\x60" * 1000000 + b"\x61a\xff"
        bundle = b"\x9f" + bstr(token) + head(5, 1) + name + bstr(b"\xa0") + b"\xff"
        done = self.run_tool(*VERIFY_TOKEN, stdin=bundle)  # or else 3e10 steps, and the timeout
        self.assertTrue(done.stdout.startswith(b'{"submods":{"a":{},"m0":[-16,""]'))
        self.assertIn('lacks the claims sets for 30000 of its digests: "m0", "m1"', done.stderr)

    def test_the_limit_of_mbedtls_on_rsa_is_named(self):
        key = self.file("large", self.encode(f"{{1: 3, -1: h'{'ff' * 640}', -2: h'010001'}}"))
        self.misused("4,096 bits", "verify", "--key", key, "--crypto", "mbedtls", stdin=self.sign())


def wait_for(condition):
    for _ in range(3000):
        result = condition()
        if result:
            return result
        time.sleep(0.01)
    raise AssertionError("waited in vain")


@unittest.skipUnless(Path("/proc/self/maps").exists(), "needs /proc")
class CleaningUp(ToolTest):
    def test_a_signal_leaves_no_job_and_no_file(self):
        messages = self.file("messages", self.sign() * 20000)
        words = [*COMMAND, *map(str, VERIFY), "--seq", "--jobs", "3", "-o", "out", str(messages)]
        with subprocess.Popen(words, cwd=self.dir, start_new_session=True) as tool:
            def has_job():
                return any(group_of(path) == tool.pid and path.parent.name != str(tool.pid)
                           for path in Path("/proc").glob("[0-9]*/stat"))

            def group_of(path):
                try:
                    return int(path.read_text().rpartition(")")[2].split()[2])
                except OSError:
                    return None

            wait_for(has_job)
            tool.terminate()
            self.assertEqual(tool.wait(), -signal.SIGTERM)
            self.assertFalse(has_job())
        self.assertEqual(os.listdir(self.dir), ["messages"])

    def memory_after_keygen(self, *args):
        """Its last act is a note, which waits while standard error is a full pipe."""
        reader, writer = os.pipe()
        os.set_blocking(writer, False)
        with self.assertRaises(BlockingIOError):
            while True:
                os.write(writer, b"x")
        os.set_blocking(writer, True)
        words = [*COMMAND, "keygen", "--alg", "ESP256", "-o", "key", *args]
        with subprocess.Popen(words, cwd=self.dir, stderr=writer) as tool:
            process = Path(f"/proc/{tool.pid}")
            wait_for(lambda: (self.dir / "key").exists()
                     and ") S" in (process / "stat").read_text())
            memory = b""
            with open(process / "mem", "rb", 0) as file:
                for line in (process / "maps").read_text().splitlines():
                    start, end = (int(number, 16) for number in line.split()[0].split("-"))
                    if line.split()[1].startswith("rw"):
                        memory += os.pread(file.fileno(), end - start, start)
            tool.kill()
        os.close(reader)
        os.close(writer)
        return memory

    def test_keygen_leaves_no_key_in_memory(self):
        if not is_native():
            self.skipTest("the address space is not the tool's alone")
        for provider in providers():
            memory = self.memory_after_keygen("--crypto", provider)
            lines = (self.dir / "key").read_bytes().splitlines()[1:-1]
            (self.dir / "key").unlink()
            scalar = base64.b64decode(b"".join(lines))[36:68]
            self.assertIn(b"ESP256", memory)
            for piece in lines[1][:24], scalar[:16], scalar[16:], scalar[::-1][:16]:
                self.assertFalse(piece in memory, provider)


if __name__ == "__main__":
    unittest.main()
