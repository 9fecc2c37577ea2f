"""The tool as built for Windows, against the native one that $NATIVE_CORBEL names."""
import json
import os
import subprocess
import unittest
import zlib

from support import KEY, PUBLIC_KEY, REFUSED, ToolTest, base64url, tampered
from test_spellings import base45, wireshark

# A stream in text mode would change the line ends, and stop at Ctrl-Z.
BINARY = b"\r\n\n\r\x1a" + bytes(range(256))
SIGN = ("sign", "--key", "key.pem")
VERIFY = ("verify", "--key", "public.pem")


class Windows(ToolTest):
    def setUp(self):
        super().setUp()
        self.file("key.pem", KEY.read_bytes())
        self.file("public.pem", PUBLIC_KEY.read_bytes())

    def native(self, *args, stdin=b""):
        return subprocess.check_output([os.environ["NATIVE_CORBEL"], *args], input=stdin,
                                       cwd=self.dir)

    def test_binary_passes_through_the_standard_streams_unchanged(self):
        message = self.output(*SIGN, stdin=BINARY)
        self.assertEqual(message, self.native(*SIGN, stdin=BINARY))
        self.assertEqual(self.output(*VERIFY, stdin=message), BINARY)
        self.refused("signature", *VERIFY, stdin=tampered(message))

    def test_a_key_made_there_signs_tokens_that_verify_here(self):
        self.run_tool("keygen", "-o", "made.pem")
        token = self.output("token", "sign", "--key", "made.pem", stdin='{"exp": 5000000000}')
        for run in (self.output, self.native):
            self.assertEqual(run("token", "verify", "--key", "made.pem", stdin=token),
                             b'{"exp":5000000000}\n')

    def test_file_names_and_options_are_unicode(self):
        self.file("ключ \U0001f511", BINARY)
        words = (*SIGN, "--kid", "Zoë \"鍵\"", "ключ \U0001f511")
        self.run_tool(*words, "-o", "署名")
        self.assertEqual((self.dir / "署名").read_bytes(), self.native(*words))

    def test_a_file_is_replaced_only_on_success(self):
        message = self.file("message", self.native(*SIGN, stdin=BINARY))
        kept = self.file("kept", "before")
        self.run_tool("normalize", "--seq", "-o", "kept", stdin=bytes(2 << 20) + b"\x81",
                      status=REFUSED)
        self.assertEqual(kept.read_text(), "before")
        self.run_tool(*VERIFY, "message", "-o", "message")
        self.assertEqual(message.read_bytes(), BINARY)
        self.run_tool("keygen", "-o", "NUL")
        self.misused("cannot write absent/key: No such file", "keygen", "-o", "absent/key")
        self.assertEqual(sorted(os.listdir(self.dir)), ["kept", "key.pem", "message", "public.pem"])

    def test_a_detached_payload_from_a_pipe_and_from_a_file(self):
        payload = BINARY * 1000
        self.file("payload", payload)
        message = self.output(*SIGN, "--detached", stdin=payload)
        self.native(*VERIFY, "--payload", "payload", stdin=message)
        self.run_tool(*VERIFY, "--payload", "payload", stdin=message)

    def test_a_batch_has_its_verdicts_in_order_whatever_the_jobs(self):
        message = self.native(*SIGN, stdin=BINARY)
        done = self.run_tool(*VERIFY, "--seq", "--jobs", "2", status=REFUSED,
                             stdin=message + tampered(message) + message)
        self.assertEqual([json.loads(line)["ok"] for line in done.stdout.splitlines()],
                         [True, False, True])

    def test_pasted_messages(self):
        message = self.native(*SIGN, stdin=BINARY)
        self.assertEqual(self.output(*VERIFY, base64url(message)), BINARY)
        for text in (wireshark(message).encode("utf-16"), base45(zlib.compress(message))):
            self.assertEqual(self.output(*VERIFY, stdin=text), BINARY)


if __name__ == "__main__":
    unittest.main()
