"""Files as people bring them, and as the tool leaves them."""
import base64
import json
import os
import resource
import stat
import textwrap
import unittest

from support import (DATA, KEY, NOW, PAYLOAD, PUBLIC_KEY, REFUSED, VERIFY, VERIFY_MAC,
                     VERIFY_TOKEN, ToolTest, base64url, tampered)


def spellings(cbor):
    digits, padded = cbor.hex(), base64.b64encode(cbor).decode()
    elements = textwrap.fill(", ".join(f"0x{byte:02x}" for byte in cbor), 72)
    return {
        "hex": digits,
        "upper case": digits.upper() + "\n",
        "spaces": cbor.hex(" "),
        "colons": cbor.hex(":"),
        "hex in lines": textwrap.fill(digits, 60),
        "0x": "0x" + digits,
        "h''": f"h'{digits}'\n",
        "elements": elements,
        "C array": f"/* signed */\nconst uint8_t token[{len(cbor)}] = {{\n{elements},\n}};\n",
        "base64": padded,
        "base64 in lines": base64.encodebytes(cbor).decode(),
        "base64url": base64url(cbor),
        "padded base64url": base64.urlsafe_b64encode(cbor).decode() + "\n",
    }


def savings(text):
    """The ways in which editors and shells save a text."""
    windows = text.replace("\n", "\r\n")
    return {
        "byte-order mark": text.encode("utf-8-sig"),
        "UTF-16LE": ("\ufeff" + windows).encode("utf-16-le"),
        "UTF-16BE": ("\ufeff" + text).encode("utf-16-be"),
        "UTF-16LE with no mark": text.encode("utf-16-le"),
        "CRLF": windows.encode(),
        "no last newline": text.rstrip("\n").encode(),
        "blank lines": f"\n{text}\n\n".encode(),
    }


class Input(ToolTest):
    def assert_read_alike(self, clean, others, *command):
        """The command reads the file `in`."""
        self.file("in", clean)
        expected = self.output(*command)
        self.assertTrue(expected)
        for name, content in others.items():
            with self.subTest(name, command=command):
                self.file("in", content)
                self.assertEqual(self.output(*command), expected)

    def test_a_token_in_every_spelling(self):
        token = self.sign_claims('{"cti": "_____---"}')
        for command in (VERIFY_TOKEN, ("diag",)):
            self.assert_read_alike(token, spellings(token), *command, "in")

    def test_spelled_cbor_however_it_was_saved(self):
        message = self.mac0()
        for name in ("hex in lines", "base64 in lines", "C array"):
            self.assert_read_alike(message, savings(spellings(message)[name]), *VERIFY_MAC, "in")

    def test_keys_however_they_were_saved(self):
        jwk = json.loads(self.output("key", "--format", "jwk", KEY))
        for text in (KEY.read_text(), json.dumps(jwk, indent=2), json.dumps({"keys": [jwk]})):
            self.assert_read_alike(text, savings(text), "key", "in")

    def test_roots_however_they_were_saved(self):
        signed = self.file("signed", self.sign("--x5chain", DATA / "leaf.crt"))
        text = "subject=CN = issuer\n" + (DATA / "issuer.crt").read_text()
        self.assert_read_alike(text, savings(text), "verify", "--trust", "in", "--now", NOW, signed)

    def test_claims_and_notation_however_they_were_saved(self):
        text = '{\n  "iss": "Zo\u00eb \U0001f511"\n}\n'
        self.file("secret", bytes(32))
        for command in (("encode",), ("token", "sign", "--secret", "secret")):
            self.assert_read_alike(text, savings(text), *command, "in")

    def test_pem_among_other_things(self):
        pem = (DATA / "p256.sec1.pem").read_text()
        curve = "-----BEGIN EC PARAMETERS-----\nBggqhkjOPQMBBw==\n-----END EC PARAMETERS-----\n"
        self.assert_read_alike(pem, {"text above": "Bag Attributes\n    localKeyID: 01\n" + pem,
                                     "text below": pem + "Keep this safe.\n",
                                     "parameters first": curve + pem,
                                     "indented": textwrap.indent(pem, "    ")}, "key", "in")

    def test_two_well_formed_readings_ask_for_in(self):
        self.misused("both as binary and as hex.*--in", "diag", stdin="a0")
        self.assertEqual(self.text("diag", "--in", "hex", stdin="a0"), "{}")
        self.assertEqual(self.text("diag", "--in", "binary", stdin="a0"), '"0"')
        self.assertEqual(self.text("diag", "--in", "base64", stdin="oA"), "{}")

    def test_a_stated_spelling_is_the_only_one_tried(self):
        self.refused("hex", "diag", "--in", "hex", stdin="gQE=")
        self.refused("base64", "diag", "--in", "base64", stdin=b"\x81\x01")

    def test_what_is_given_in_place_of_a_message_is_named(self):
        jwt = ".".join(base64url(part) for part in (b'{"alg":"ES256"}', b"{}", bytes(64)))
        for cause, content in [("JWT", jwt + "\n"),
                               ("JWT", "Bearer " + jwt),
                               ("PEM", PUBLIC_KEY.read_text()),
                               ("JSON", '{"iss": "me"}\n'),
                               ("odd number", self.mac0().hex()[:-1])]:
            for command in (VERIFY, VERIFY_TOKEN, ("inspect",)):
                with self.subTest(cause, command=command):
                    self.refused(cause, *command, stdin=content)


class Output(ToolTest):
    def setUp(self):
        super().setUp()
        self.addCleanup(os.umask, os.umask(0o022))

    def mode_of(self, name):
        return stat.S_IMODE((self.dir / name).stat().st_mode)

    def printing_commands(self):
        token = self.file("token", self.sign_claims("{}"))
        claims = self.file("claims", "{}")
        return [("keygen",), ("key", KEY), ("sign", "--key", KEY, claims), (*VERIFY, token),
                (*VERIFY, "--seq", token), ("inspect", token), (*VERIFY_TOKEN, token),
                ("token", "sign", "--key", KEY, claims), ("normalize", token), ("diag", token),
                ("encode", claims), ("diag", "--help")]

    def test_spellings(self):
        for spelling, expected in [("binary", b"\x42\xff\xfe"), ("hex", b"42fffe\n"),
                                   ("base64url", b"Qv_-\n")]:
            self.assertEqual(self.output("encode", "--out", spelling, stdin="h'fffe'"), expected)

    def test_a_terminal_gets_hex_unless_the_payload_is_harmless_text(self):
        self.assertEqual(self.on_terminal("encode", stdin="[1]"), b"8101\n")
        self.assertEqual(self.on_terminal(*VERIFY_MAC, stdin=self.mac0()), PAYLOAD)
        self.assertEqual(self.on_terminal(*VERIFY_MAC, stdin=self.mac0(payload=b"\x1b[2J")),
                         b"1b5b324a\n")

    def test_a_file_is_replaced_whole_and_may_be_the_input(self):
        path = self.file("item", b"\x9f\x18\x01\xff")
        self.assertEqual(self.output("normalize", path, "-o", path), b"")
        self.assertEqual(path.read_bytes(), b"\x81\x01")

    def test_a_failed_run_leaves_the_file_untouched(self):
        bad = tampered(self.sign_claims("{}"))
        kept = self.file("kept", "before")
        for command in (VERIFY, VERIFY_TOKEN, ("encode",), ("token", "sign", "--key", KEY)):
            for name in ("kept", "new"):
                self.run_tool(*command, "-o", name, stdin=bad, status=REFUSED)
        self.misused("public key", "sign", "--key", PUBLIC_KEY, "-o", kept)
        self.assertEqual((os.listdir(self.dir), kept.read_text()), (["kept"], "before"))

    def test_a_write_that_fails_halfway_leaves_the_file_untouched(self):
        kept = self.file("kept", "before")
        self.misused("cannot write kept", "sign", "--key", KEY, "-o", "kept", stdin=bytes(3 << 20),
                     preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (1 << 20,) * 2))
        self.assertEqual((os.listdir(self.dir), kept.read_text()), (["kept"], "before"))

    def test_a_private_key_is_for_its_owner_only(self):
        self.file("existing", "")
        for name, mode, *command in [("made", 0o600, "keygen"), ("existing", 0o600, "keygen"),
                                     ("converted", 0o600, "key", "--format", "jwk", KEY),
                                     ("public", 0o644, "key", "--public", KEY)]:
            self.run_tool(*command, "-o", name)
            self.assertEqual(self.mode_of(name), mode, name)

    def test_a_missing_directory_is_an_error(self):
        self.misused("cannot write absent/key: No such file", "keygen", "-o", "absent/key")

    @unittest.skipUnless(os.path.exists("/dev/full"), "needs /dev/full")
    def test_a_full_disk_is_an_error(self):
        with open("/dev/full", "wb") as full:
            for command in self.printing_commands():
                with self.subTest(command):
                    self.misused("cannot write.*No space", *command, stdout=full)

    def test_a_closed_pipe_is_an_error(self):
        reading, writing = os.pipe()
        os.close(reading)
        with open(writing, "wb") as pipe:
            for command in self.printing_commands():
                with self.subTest(command):
                    self.misused("cannot write.*Broken pipe", *command, stdout=pipe)


if __name__ == "__main__":
    unittest.main()
