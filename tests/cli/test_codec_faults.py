"""Damaged and mistaken input, long sequences, and awkward output files."""
import base64
import os
import unittest

from support import MB, REFUSED, ToolTest


class Spelling(ToolTest):
    def test_damaged_hex_is_not_read_in_another_way(self):
        self.refused(r"read as hex; --in binary.*offset 4", "check", "--seq",
                     stdin="83010203830102\n")
        self.refused("read as hex.*offset 0", "diag", stdin="81\n")
        self.refused("read as hex; --in binary", "diag", stdin="bf\n")

    def test_an_odd_digit_is_named(self):
        self.refused("odd number", "diag", stdin="a10\n")
        self.refused("odd number", "check", "--seq", stdin="8301020\n")

    def test_one_binary_item_may_look_like_damaged_hex(self):
        self.assertEqual(self.text("diag", stdin="aa"), '"a"')
        self.assertEqual(self.text("diag", stdin="8c"), "-100")
        self.assertEqual(self.text("diag", stdin="0"), "-17")
        self.assertEqual(self.text("diag", stdin="b12"), '"12"')

    def test_two_well_formed_readings_are_asked_about(self):
        self.misused("both as binary and as hex", "check", "--seq", stdin="83010203\n")

    def test_base64_with_spare_bits_is_taken_only_when_stated(self):
        self.assertEqual(self.text("diag", stdin="gQE=\n"), "[1]")
        self.run_tool("diag", stdin="gQF=\n", status=REFUSED)
        self.assertEqual(self.text("diag", "--in", "base64", stdin="gQF=\n"), "[1]")

    def test_json_is_named(self):
        self.refused("looks like JSON", "diag", "--seq", stdin='{"1":2}\n')
        self.refused("looks like JSON", "diag", stdin='{"a":1}')


class Places(ToolTest):
    def test_a_broken_rule_has_a_line_and_a_column(self):
        long_array = "[" + "0, " * 30
        for profile, text, cause in [
            ("cde", "{1: 0,\n 2: 0, 1: 0}", "duplicate.*line 2, column 8"),
            ("cde", long_array + "[1], {_1 [1]: <<[1]>>,\n[1]: 0}]", "line 2, column 1"),
            ("cde", long_array + long_array + "],\n  0(1)]", "tag.*line 2, column 3"),
            ("deterministic", "[18446744073709551616,\n float'7e01']", "NaN.*line 2, column 2"),
        ]:
            with self.subTest(text):
                self.refused(cause, "encode", "--profile", profile, stdin=text)


class LongSequences(ToolTest):
    COUNT = 120_000
    ITEM = bytes.fromhex("a2 02 6c") + b"twelve bytes" + bytes.fromhex("01 820102")
    SORTED = bytes.fromhex("a2 01 820102 02 6c") + b"twelve bytes"
    TEXT = '{2: "twelve bytes", 1: [1, 2]}'

    def test_parts_join_up(self):
        cbor = self.ITEM * self.COUNT
        text = self.text("diag", "--seq", stdin=cbor)
        self.assertTrue(text == ",\n".join([self.TEXT] * self.COUNT))
        self.assertTrue(self.output("encode", "--seq", stdin=text) == cbor)
        spelled = self.output("normalize", "--seq", "--out", "base64url", stdin=cbor)
        self.assertTrue(spelled == base64.urlsafe_b64encode(self.SORTED * self.COUNT) + b"\n")

    def test_an_item_may_be_longer_than_a_part(self):
        cbor = b"\x01\x5a" + (3 * MB).to_bytes(4, "big") + bytes(3 * MB) + b"\x02"
        self.assertTrue(self.output("normalize", "--seq", stdin=cbor) == cbor)
        text = "1 /" + "a comment\n" * (MB // 4) + '/ "' + "x" * (2 * MB) + '" 2'
        self.assertEqual(len(self.output("encode", "--seq", stdin=text)), 2 * MB + 7)

    def test_offsets_count_from_the_start_of_the_input(self):
        cbor = self.ITEM * self.COUNT
        for damage, offset in [(b"\x81\xff" + cbor, 1), (b"\x82\x01\x61\x80", 3), (b"\x82", 0)]:
            self.refused(f"at offset {len(cbor) + offset}\n  \\.\\.\\. [0-9a-f]", "check", "--seq",
                         stdin=cbor + damage)

    def test_lines_and_columns_count_from_the_start_of_the_input(self):
        lines = (self.TEXT + "\n") * self.COUNT
        self.refused(f"line {self.COUNT + 1}, column 5\\b", "encode", "--seq", "-o", "out",
                     stdin=lines + "[1, ?]\n" + lines)
        self.refused(f"line 1, column {2 * MB + 1}\\b", "encode", "--seq", "-o", "out",
                     stdin="1 " * MB + "?")
        self.assertEqual(os.listdir(self.dir), [])

    def test_a_sequence_passes_the_size_limit_in_little_memory(self):
        with open(self.dir / "long", "wb") as sparse:
            for _ in range(1100):
                sparse.write(b"\x5a" + MB.to_bytes(4, "big"))
                sparse.seek(MB, os.SEEK_CUR)
            sparse.truncate()
        self.run_tool("check", "--seq", "long", memory=200 * MB)


class OutputFiles(ToolTest):
    def test_standard_output_by_name_is_appended_to(self):
        log = self.file("log", "first\n")
        with open(log, "ab") as appending:
            self.run_tool("diag", "-o", "/dev/stdout", stdin=b"\x01", stdout=appending)
        self.assertEqual(log.read_text(), "first\n1\n")

    def test_a_dangling_link_is_followed(self):
        (self.dir / "links").mkdir()
        (self.dir / "links/first").symlink_to("second")
        (self.dir / "links/second").symlink_to("../target")
        self.run_tool("diag", "-o", "links/first", stdin=b"\x01")
        self.assertTrue((self.dir / "links/first").is_symlink())
        self.assertEqual((self.dir / "target").read_text(), "1\n")

    def test_a_loop_of_links_is_refused(self):
        (self.dir / "loop").symlink_to("loop")
        self.misused("cannot write loop", "diag", "-o", "loop", stdin=b"\x01")

    def test_the_longest_name_is_taken(self):
        name = "n" * os.pathconf(self.dir, "PC_NAME_MAX")
        self.run_tool("diag", "-o", name, stdin=b"\x01")
        self.assertEqual(os.listdir(self.dir), [name])


if __name__ == "__main__":
    unittest.main()
