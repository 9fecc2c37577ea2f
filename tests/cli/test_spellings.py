"""Messages as other programs print them."""
import base64
import gzip
import os
import pprint
import re
import shutil
import subprocess
import textwrap
import unittest
import zlib

from support import DATA, MB, TOOL, VERIFY_MAC, ToolTest, base64url, bstr

# It has rows that repeat, text that looks like cells, and all that a dump or a string escapes.
AWKWARD = b"ab cd ef 01 23 45 67 89 " * 2 + bytes(70) + b"|>'\"\\\t\r\n#//" + bytes(range(120, 140))

HAS_ZLIB = b"built without zlib" not in TOOL.read_bytes()


def rows(data, size=16):
    return [(at, data[at:at + size]) for at in range(0, len(data), size)]


def column(data):
    return "".join(chr(byte) if 32 <= byte < 127 else "." for byte in data)


def halves(data):
    return (data[:8].hex(" ") + "  " + data[8:].hex(" ")).ljust(48)


def dump(data, line):
    return "".join(line(at, row) + "\n" for at, row in rows(data))


def wireshark(data):
    return dump(data, lambda at, row: f"{at:04x}   {row.hex(' '):47}   {column(row)}")


def zephyr(data):
    return "[00:00:01.250,000] <inf> app: token\n" + dump(
        data, lambda at, row: f"{'':30}{halves(row)} |{column(row[:8])} {column(row[8:])}")


def esp_idf(data):
    return dump(data, lambda at, row: f"I ({312 + at}) app: {row.hex(' ')} ")


def base45(data):
    """RFC 9285, 4."""
    alphabet = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ $%*+-./:"
    return "".join(alphabet[int.from_bytes(pair, "big") // 45 ** i % 45]
                   for _, pair in rows(data, 2) for i in range(len(pair) + 1))


def pem(label, data):
    return f"-----BEGIN {label}-----\n{base64.encodebytes(data).decode()}-----END {label}-----\n"


def pasted(data):
    """By the name that --in has for each."""
    token, padded = base64url(data), base64.b64encode(data).decode()
    numbers = ", ".join(f"0x{byte:02x}" for byte in data)
    signed = [byte - 256 * (byte > 127) for byte in data]
    return {
        "dump": [
            wireshark(data),
            "Frame 12: 79 bytes on wire\n\n" + wireshark(data) + "\n$ ",
            dump(data, lambda at, row: f"{at:08x} {row.hex(' ')} |{column(row)}|"),
            re.sub(" +", " ", wireshark(data)),
            "```text\n" + wireshark(data).replace("   ", "\u00a0" * 3) + "```\n",
            wireshark(data).replace("\n", "\r"),
            dump(data, lambda at, row: f"{at + 0x36:04X}  {row.hex(' ').upper()}"),
            dump(data, lambda at, row: f"\t0x{at:04x}:  {row.hex(' ', -2):39}  {column(row)}"),
            dump(data, lambda at, row: f"{at:04x} - " + halves(row).replace("  ", "-", len(row) > 8)
                 + "   " + column(row)),
            dump(data, lambda at, row: f"0x{0x20001000 + at:x} <token+{at}>:"
                 + "".join(f"\t0x{byte:02x}" for byte in row)),
            dump(data, lambda at, row: f"I (9) app: 0x{0x3ffb4280 + at:x}   {halves(row)}  "
                 f"|{column(row)}|"),
            dump(data, lambda at, row: f"[   12.500000] tee: {at:08x}: {row.hex(' ')}"),
            "   Path: C:\\token\n\n" + " " * 11 + bytes(range(16)).hex(" ").upper() + "\n\n"
            + dump(data, lambda at, row: f"{at:08X}   {row.hex(' ').upper():47}  \u00d2\u2026"),
        ],
        "log": [
            zephyr(data),
            "*** Booting Zephyr ***\n" + zephyr(data) + "[00:00:02.000,000] <inf> app: 79 sent\n",
            zephyr(data).split("\n", 1)[1],
            dump(data, lambda at, row: f"I: {halves(row)} |{column(row)}"),
            esp_idf(data),
            "I (300) app: length: 79\n" + esp_idf(data).replace("\n", "\nW (1) wifi: lost\n", 1),
            "".join(f"\x1b[0;32m{line}\x1b[0m\r\n" for line in esp_idf(data).splitlines()),
            textwrap.indent(esp_idf(data), "12:00:01.250 -> "),
        ],
        "list": [
            str(list(data)), str(tuple(data)), f"bytes({list(data)})", pprint.pformat(list(data)),
            str([hex(byte) for byte in data]), str(list(data))[1:-1],
            f"[{numbers}]", f"let token: [u8; {len(data)}] = [{numbers},];",
            "vec![" + ", ".join(f"{byte:#x}_u8" for byte in data) + "]",
            "[" + ", ".join(f"{byte:x}" for byte in data) + "]",
            "[" + " ".join(str(byte) for byte in data) + "]",
            str(signed), "new byte[] {" + numbers.replace("0x", "(byte) 0x") + "};",
            f"Uint8Array({len(data)}) {list(data)}", f"<Buffer {data.hex(' ')}>",
            "<<" + ",".join(str(byte) for byte in data) + ">>", data.hex("-").upper(),
        ],
        "string": [
            repr(data), repr(bytearray(data)), f"token = {data!r}\n", pprint.pformat(data),
            'const char token[] = "' + "".join(f"\\{byte:03o}" for byte in data) + '";',
        ],
        "labelled": [
            f"Bearer {token}\n", f"GET / HTTP/1.1\r\nauthorization: bearer {padded}\r\nHost: a\r\n",
            f"curl -H 'Authorization: Bearer {token}'", f'export TOKEN="{padded}"',
            f"TOKEN={token}", f"token: {data.hex(' ')}", f"'{token}'", repr(padded.encode()),
            f"bytes.fromhex('{data.hex()}')", f"I (312) app: token: {data.hex()}",
            f"data:application/cwt;base64,{padded}", f"token: {data.hex(':')}",
            f"2026-01-02 10:11:12,123 INFO token: {data.hex()}", f'  "token": "{padded}",',
            f"< X-Token: {token}", f"Bearer {token}\nBearer {token}\n",
            f"The bearer token:\n> Authorization: Bearer {token}\n< Bearer error=\"invalid\"\n",
            f"id=d2c1a07e55b34f0e9a6b7c8d1e2f3a4b token={token}",
        ],
        "pem": [pem("CBOR", data), "A voucher:\n" + pem("OWNERSHIP VOUCHER", data)],
        "qr": [base45(data), "HC1:" + base45(data) + "\n"] + [
            prefix + base45(zlib.compress(data, level)) + "\r\n" for prefix, level in
            [("HC1:", 9), ("", 6), ("", 1), ("QR-Code:HC1:", 0)] if HAS_ZLIB],
        "hex": [f"```\n{data.hex()}\n```\n", f"\x1b[1m{data.hex()}\x1b[0m\n"],
    }


class Spellings(ToolTest):
    def setUp(self):
        super().setUp()
        self.message = self.mac0(payload=AWKWARD)

    def test_each_is_found_and_can_be_asked_for(self):
        for name, texts in pasted(self.message).items():
            for text in texts:
                with self.subTest(text[:80]):
                    self.assertEqual(self.output(*VERIFY_MAC, stdin=text), AWKWARD)
                    self.assertEqual(self.output("normalize", "--in", name, stdin=text),
                                     self.message)

    def test_what_xxd_hexdump_and_od_really_print(self):
        commands = ["xxd", "xxd -u -g1", "xxd -g4 -c 32", "xxd -a", "xxd -d", "xxd -o 4096",
                    "hexdump", "hexdump -C", "hexdump -Cv", "hexdump -b", "hexdump -x",
                    "od", "od -x", "od -b", "od -tx1", "od -Ad -tx1", "od -Ax -tx1z"]
        for command in commands:
            for payload in (AWKWARD, AWKWARD + b"a"):
                with self.subTest(command, size=len(payload)):
                    if not shutil.which(command.split()[0]):
                        self.skipTest("not installed")
                    message = self.mac0(payload=payload)
                    text = subprocess.check_output(command.split(), input=message)
                    self.assertEqual(self.output(*VERIFY_MAC, stdin=text), payload)

    def test_a_text_column_is_never_taken_for_cells(self):
        for last in (b"ab", b"ab cd", b"0123", b"61", b" 61 "):
            item = b"\x81" + bstr(bytes(14) + last)
            xxd = dump(item, lambda at, row: f"{at:08x}: {row.hex(' ', -2):39}  {column(row)}")
            for text in (wireshark(item), xxd):
                self.assertEqual(self.output("normalize", stdin=text), item)

    def test_a_dump_in_utf16_and_under_in_hex(self):
        text = wireshark(self.message)
        self.assertEqual(self.output(*VERIFY_MAC, stdin=text.encode("utf-16")), AWKWARD)
        self.assertEqual(self.output(*VERIFY_MAC, "--in", "hex", stdin=text), AWKWARD)
        self.refused("not base64", *VERIFY_MAC, "--in", "base64", stdin="$ " + text)
        self.refused("not spelled as --in says", *VERIFY_MAC, "--in", "qr", stdin=text)

    def test_decoration_is_the_same_whether_or_not_the_spelling_is_stated(self):
        for text, item in [("b'\\x81\\x64\n```a'", b"\x81\x64```a"),
                           ("b'\\x81\\x64\n```\nabcd'", b"\x81\x64abcd")]:
            for stated in ((), ("--in", "string")):
                self.assertEqual(self.output("normalize", *stated, stdin=text), item)
        self.refused("truncated", "check", "--in", "string", stdin="b'\\x81\\x64\n```\na'")

    def test_pem_blocks_make_a_sequence(self):
        text = pem("A", b"\x81\x01") + pem("A", b"\x81\x02")
        self.assertEqual(self.output("normalize", "--seq", "--in", "pem", stdin=text),
                         b"\x81\x01\x81\x02")

    def test_damage_is_named_with_its_line(self):
        lines = wireshark(self.message).splitlines(True)
        log = esp_idf(self.message).splitlines(True)
        other = self.mac0()
        for cause, text in [
            ("line 3: .*does not continue", "".join(lines[:2] + lines[3:])),
            (f"line {len(lines) + 1}: .*does not continue", "".join(lines * 2)),
            ("line 2: .*cannot be read", lines[0] + lines[1][:10] + "zz" + lines[1][12:]),
            ("line 1: .*cannot be read", lines[0].replace("d1", "zz") + "".join(lines[1:])),
            ("line 2: .*cannot be read", lines[0] + lines[1][:7] + "zz" + lines[1][9:]),
            ("line 1: .*cannot be read", "0x4010 <t>:\t136\t1\t2\n0x4013 <t+3>:\t16\n"),
            ("line 1: .*xxd -e", "00000000: a14384d1 58a00501  ..C....X\n"),
            ("more than one", f"Bearer {base64url(self.message)}\nBearer {base64url(other)}\n"),
            ("more than one", f"a = {list(other)}\nb = {list(self.message)}\n"),
            ("more than one", f"{base64url(other)},{base64url(self.message)}"),
            ("more than one", f"a={base64url(other)} b={base64url(self.message)}"),
            ("more than one", f"a: {other.hex(' ')}, b: {self.message.hex(' ')}"),
            ("jq -r", f'{{"token": "{base64url(self.message)}"}}'),
            ("line 3: .*how often", "".join(lines[:2]) + "*\n"),
            ("line 2: .*does not continue", esp_idf(bytes(8)) + "".join(log)),
            ("line 2: .*cannot be read", log[0] + log[1][:-6] + "zz\n"),
            ("line 4: .*does not continue", zephyr(bytes(16)) + zephyr(self.message)),
            ("od -v", " d1 84 43\n*\n 01\n"),
            (r"read as a hex dump\): .*truncated", "".join(lines[:-1])),
            ("list of bytes is cut short", f"<Buffer {self.message[:50].hex(' ')} ... 9 more>"),
            ("no closing quote", repr(self.message)[:-1]),
            ("bad escape", r"b'\xd1\q'"),
            ("no END line", pem("CBOR", self.message)[:-30]),
            ("odd number", self.message.hex(" ").replace("a1", "a", 1)),
            ("QR code's text is damaged", base45(zlib.compress(self.message))[:-2] + "a"),
        ]:
            with self.subTest(cause):
                self.refused(cause, *VERIFY_MAC, stdin=text)

    def test_repeats_are_bounded(self):
        self.refused("limit is 16 MiB", "check", stdin="00000000  81 00\n*\n0100000a\n")
        self.run_tool("check", stdin="00000000  5a 00 ff ff fb 00\n00000006  00\n*\n01000000\n")

    @unittest.skipUnless(HAS_ZLIB, "needs zlib")
    def test_a_qr_code_unpacks_to_16_mib_and_no_more(self):
        fits, too_large = (base45(zlib.compress(bstr(bytes(16 * MB - n)))) for n in (5, 4))
        self.run_tool("check", stdin=fits)
        self.refused("limit is 16 MiB", "check", stdin=too_large)
        self.refused("zlib cannot unpack", "check", stdin=fits[:300])

    def test_a_well_formed_plain_reading_stands_with_a_note(self):
        text = "0000   a1 01 02\n"
        done = self.run_tool("normalize", "--seq", "--in", "hex", stdin=text)
        self.assertEqual(done.stdout, b"\0\0\xa1\1\2")
        self.assertRegex(done.stderr, "note: .*offsets.*--in dump")
        done = self.run_tool("normalize", "--seq", "--in", "dump", stdin=text)
        self.assertEqual((done.stdout, done.stderr), (b"\xa1\1\2", ""))

    def test_a_doubtful_reading_stands_with_a_note(self):
        for text, read, note in [
                ("A1 1 41 5", "{20: 21}", "lone hex digits"),
                ("a[] = {0x81, 1};\nb[] = {0x81, 2};", "[1]", "only the first"),
                ("a[] = {0x81, 1}; /* { */\nint len = 2;", "[1]", "^$")]:
            done = self.run_tool("diag", stdin=text)
            self.assertEqual(done.stdout.decode().strip(), read)
            self.assertRegex(done.stderr, note)
        truncated = "00000000: a201 02                                  ...\n"
        self.assertIn("--in dump", self.run_tool("check", "--seq", stdin=truncated).stderr)

    def test_json_is_no_list_of_bytes(self):
        for text in ("[1]", '{"a": [128]}', "[[128]]", "[130, 1, 256]", "1234567890([128, 1, 2])"):
            self.refused("corbel encode", "check", stdin=text + "\n")
        self.assertIn("not as an array", self.run_tool("check", stdin="[130, 1, 2]").stderr)

    def test_encode_is_advised_only_where_it_works(self):
        for text in ("see the manual (page 2)\n", '{"a": \n'):
            self.assertNotIn("encode", self.refused("text|JSON", *VERIFY_MAC, stdin=text))

    def test_other_things_are_named(self):
        der = base64.b64decode("".join((DATA / "root.crt").read_text().splitlines()[1:-1]))
        for cause, content in [
            ("PNG image", b"\x89PNG\r\n\x1a\n" + bytes(range(255, 0, -1))),
            ("JPEG image", b"\xff\xd8\xff\xe0" + bytes(30)),
            ("gzip -dc", gzip.compress(self.message)),
            ("gzip -dc", base64.b64encode(gzip.compress(self.message))),
            ("zlib", zlib.compress(self.message)),
            ("DER", der),
            ("saved as text", self.message.decode(errors="replace")),
            ("newline after the CBOR", self.message + b"\n"),
            ("newline after the CBOR", self.message + b"\r\n"),
        ]:
            for command in (VERIFY_MAC, ("check",), ("diag",)):
                with self.subTest(cause, command=command):
                    self.refused(cause, *command, stdin=content)
        self.refused("gzip", *VERIFY_MAC, "--seq", stdin=gzip.compress(self.message))

    def test_good_cbor_is_never_taken_for_something_else(self):
        for item in (b"PK\3\4" + bytes(13), b"\x81\x0a", b"\x81\x43\xef\xbf\xbd"):
            self.assertEqual(self.output("normalize", stdin=item), item)


class Argument(ToolTest):
    def test_a_message_may_be_the_argument(self):
        message = self.mac0(payload=AWKWARD * 2)
        for text in (base64url(message), base64.b64encode(message).decode(), message.hex(),
                     "Bearer " + base64url(message), repr(message)):
            done = self.run_tool(*VERIFY_MAC, text)
            self.assertEqual((done.stdout, done.stderr), (AWKWARD * 2, ""))
            self.assertEqual(self.output("normalize", text), message)
            self.assertIn('"ok":true', self.text(*VERIFY_MAC, "--seq", text))

    def test_a_short_one_gets_a_note_and_a_file_comes_first(self):
        self.assertIn("no file a10102", self.run_tool("check", "a10102").stderr)
        self.file("a10102", b"\x07")
        self.assertEqual(self.text("diag", "a10102"), "7")

    def test_a_missing_file_stays_one(self):
        for name in ("01", "token", "cafe", "some/" * 20 + "name", "a1" * 50):
            self.misused("cannot read", "check", name)
        os.symlink("nowhere", self.dir / "a10102")
        self.misused("cannot read", "check", "a10102")

    def test_a_long_one_is_refused_for_what_it_is(self):
        self.refused(r"the argument \(read as hex\).*truncated", *VERIFY_MAC,
                     self.mac0(payload=AWKWARD).hex()[:-2])
        self.refused("JWT", *VERIFY_MAC, "eyJhbGciOiJFUzI1NiJ9.e30." + "A" * 86)


if __name__ == "__main__":
    unittest.main()
