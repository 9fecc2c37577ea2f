"""What the tests of the corbel command share.

$CORBEL names the tool, and $CORBEL_EMULATOR whatever has to run it.
"""
import base64
import functools
import hmac
import json
import os
import re
import resource
import subprocess
import tempfile
import tty
import unittest
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[2]
DATA = SOURCE / "tests" / "data"
NOW = "2030-01-01T00:00:00Z"  # the certificates in DATA are valid then
REFUSED, USAGE = 1, 2
MB = 1 << 20

KEY, PUBLIC_KEY = DATA / "p256.pem", DATA / "p256.pub.pem"
SECRET = bytes(range(32))
PAYLOAD = b"open the valve"
VERIFY = ("verify", "--key", PUBLIC_KEY)
VERIFY_MAC = ("verify", "--secret", "secret")
VERIFY_TOKEN = ("token", *VERIFY)

TOOL = Path(os.environ.get("CORBEL", SOURCE / "build" / "corbel")).resolve()
# CMake parts the words of a list with semicolons.
EMULATOR = os.environ.get("CORBEL_EMULATOR", "").replace(";", " ").split()
COMMAND = [*EMULATOR, str(TOOL)]


@functools.lru_cache(maxsize=None)
def has_openssl():
    probe = subprocess.run([*COMMAND, "keygen", "--crypto", "openssl"], capture_output=True)
    return probe.returncode == 0


def providers():
    return ["mbedtls", "openssl"] if has_openssl() else ["mbedtls"]


@functools.lru_cache(maxsize=None)
def is_native():
    """False under an emulator or a sanitizer, which reserve address space of their own."""
    return not EMULATOR and not re.search(rb"__[amt]san_init", TOOL.read_bytes())


def limit_address_space(size):
    return lambda: resource.setrlimit(resource.RLIMIT_AS, (size, size))


def head(major, argument):
    if argument < 24:
        return bytes([major << 5 | argument])
    info, size = next((24 + i, 1 << i) for i in range(4) if argument < 1 << (8 << i))
    return bytes([major << 5 | info]) + argument.to_bytes(size, "big")


def bstr(content):
    return head(2, len(content)) + content


def base64url(content):
    return base64.urlsafe_b64encode(content).decode().rstrip("=")


def tampered(message):
    """With one bit of its signature changed."""
    return message[:-1] + bytes([message[-1] ^ 1])


class ToolTest(unittest.TestCase):
    """Runs the tool in an empty directory, self.dir."""

    def setUp(self):
        directory = tempfile.TemporaryDirectory()
        self.addCleanup(directory.cleanup)
        self.dir = Path(directory.name)

    def file(self, name, content):
        """Writes text or bytes to a file of that name, and returns its path."""
        path = self.dir / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def run_tool(self, *args, stdin=b"", status=0, memory=None, **options):
        """Returns the finished process, which has to exit with that status.

        stdin is text, bytes or an open file. memory limits the address space, where that can
        be done. Other options go to subprocess.run.
        """
        if isinstance(stdin, str):
            stdin = stdin.encode()
        options["input" if isinstance(stdin, bytes) else "stdin"] = stdin
        options.setdefault("stdout", subprocess.PIPE)
        options.setdefault("stderr", subprocess.PIPE)
        if memory and is_native():
            options["preexec_fn"] = limit_address_space(memory)
        words = [str(arg) for arg in args]
        done = subprocess.run([*COMMAND, *words], cwd=self.dir, timeout=600, **options)
        done.stderr = (done.stderr or b"").decode(errors="replace")
        story = f"corbel {' '.join(words)[:400]}\n{done.stderr}"
        self.assertEqual(done.returncode, status, story)
        # A sanitizer exits with 1, as a refusal does.
        self.assertNotRegex(done.stderr, "Sanitizer|runtime error", story)
        return done

    def output(self, *args, **options):
        """The bytes that a successful run prints."""
        return self.run_tool(*args, **options).stdout

    def text(self, *args, **options):
        """The text that a successful run prints, less the last newline."""
        return self.output(*args, **options).decode().rstrip("\n")

    def fails(self, status, cause, *args, **options):
        """The run has to print nothing, and complain in words that match the pattern `cause`."""
        done = self.run_tool(*args, status=status, **options)
        self.assertFalse(done.stdout)
        self.assertRegex(done.stderr, cause)
        return done.stderr

    def refused(self, cause, *args, **options):
        return self.fails(REFUSED, cause, *args, **options)

    def misused(self, cause, *args, **options):
        return self.fails(USAGE, cause, *args, **options)

    def encode(self, notation):
        return self.output("encode", stdin=notation)

    def diag(self, cbor):
        return self.text("diag", "--in", "binary", stdin=cbor)

    def sign(self, *args, payload=PAYLOAD):
        return self.output("sign", "--key", KEY, *args, stdin=payload)

    def sign_claims(self, claims, *args):
        return self.output("token", "sign", "--key", KEY, *args, stdin=claims)

    def verified_claims(self, token, *args):
        return json.loads(self.output(*VERIFY_TOKEN, *args, stdin=token))

    def mac0(self, protected=b"\xa1\x01\x05", unprotected=b"\xa0", payload=PAYLOAD):
        """A COSE_Mac0 made without the tool, of any encoded headers, under the file `secret`."""
        self.file("secret", SECRET)
        structure = b"\x84\x64MAC0" + bstr(protected) + bstr(b"") + bstr(payload)
        tag = hmac.digest(SECRET, structure, "sha256")
        return b"\xd1\x84" + bstr(protected) + unprotected + bstr(payload) + bstr(tag)

    def on_terminal(self, *args, stream="stdout", **options):
        """What a run writes to that stream when it is a terminal. It has to be short."""
        master, slave = os.openpty()
        with open(master, "rb", 0) as screen, open(slave, "wb", 0) as terminal:
            tty.setraw(terminal)
            self.run_tool(*args, **{stream: terminal}, **options)
            terminal.write(b"\4")
            shown = b""
            while not shown.endswith(b"\4"):
                shown += screen.read(4096)
        return shown[:-1]
