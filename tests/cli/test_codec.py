"""check, normalize, diag and encode."""
import unittest

from support import ToolTest

PROFILES = {"general", "preferred", "basic", "preferred-plus", "cde", "deterministic",
            "length-first", "deterministic-indefinite"}
ANY_ORDER = {"general", "preferred", "basic", "preferred-plus"}
HEX = ("--in", "hex")


class Check(ToolTest):
    def test_each_profile_has_its_rules(self):
        for item, cause, accepting in [
            ("01", "", PROFILES),
            ("1801", "shortest form", {"general"}),
            ("fa3fc00000", "float .* shortest", {"general"}),
            ("c24101", "bignum", {"general"}),
            ("9f01ff", "indefinite", {"general", "preferred", "deterministic-indefinite"}),
            ("f97e01", "NaN", {"general", "preferred", "basic", "cde", "length-first"}),
            ("a21864002000", "order|definite", ANY_ORDER | {"cde", "deterministic"}),
            ("a22000186400", "order|definite", ANY_ORDER | {"length-first"}),
        ]:
            for profile in PROFILES:
                with self.subTest(item=item, profile=profile):
                    command = ("check", *HEX, "--profile", profile)
                    if profile in accepting:
                        self.assertEqual(self.output(*command, stdin=item), b"")
                    else:
                        self.refused(cause, *command, stdin=item)

    def test_a_refusal_names_the_rule_and_the_offset(self):
        for item, cause in [
            ("", "input is empty"),
            ("8201", "truncated"),
            ("811c", "reserved.*offset 1"),
            ("81ff", "break.*offset 1"),
            ("0101", "trailing.*offset 1"),
            ("8162c328", "UTF-8"),
            ("a20100180100", "duplicate.*offset 3"),
            ("a20100c2410100", "duplicate.*offset 3"),
            ("c160", "content of tag"),
        ]:
            with self.subTest(item):
                self.refused(cause, "check", stdin=bytes.fromhex(item))

    def test_a_refusal_points_at_the_byte(self):
        complaint = self.refused("offset 2", "check", "--profile", "cde", stdin=b"\x82\x00\x18\x01")
        _, shown, pointer = complaint.splitlines()
        self.assertEqual(shown[pointer.index("^^"):], "18 01 (end)")

    def test_a_sequence_has_any_number_of_items(self):
        self.run_tool("check", "--seq", stdin=b"")
        self.run_tool("check", "--seq", stdin=b"\x80\x18\x01")
        self.refused("offset 1", "check", "--seq", "--profile", "cde", stdin=b"\x80\x18\x01")


class Normalize(ToolTest):
    def normalized(self, item, *args):
        return self.text("normalize", *HEX, "--out", "hex", *args, stdin=item)

    def test_the_profile_decides_the_form(self):
        item = "bf 20 fa3fc00000 190064 c24101 00 7f61616162ff ff"
        self.assertEqual(self.normalized(item), "a30062616218640120f93e00")
        for profile, expected in [("length-first", "a30062616220f93e00186401"),
                                  ("preferred-plus", "a320f93e0018640100626162"),
                                  ("deterministic-indefinite", "bf0062616218640120f93e00ff")]:
            self.assertEqual(self.normalized(item, "--profile", profile), expected)

    def test_a_nan_is_never_changed(self):
        self.assertEqual(self.normalized("fa7fc02000", "--profile", "cde"), "f97e01")
        self.refused("NaN", "normalize", *HEX, stdin="f97e01")

    def test_a_byte_string_is_not_entered(self):
        self.assertEqual(self.normalized("d818421801"), "d818421801")

    def test_duplicates_are_refused(self):
        self.refused("duplicate", "normalize", *HEX, stdin="a20100180100")

    def test_a_sequence(self):
        self.assertEqual(self.normalized("1801 9fff", "--seq"), "0180")


class Notation(ToolTest):
    def test_diag_and_encode_undo_each_other(self):
        for item, notation in [
            ("3bffffffffffffffff", "-18446744073709551616"),
            ("c249010000000000000000", "18446744073709551616"),
            ("fb3ff199999999999a", "1.1"),
            ("f9fc00", "-Infinity"),
            ("1801", "1_0"),
            ("fa3fc00000", "1.5_2"),
            ("a26161016162820203", '{"a": 1, "b": [2, 3]}'),
            ("9f01ff", "[_ 1]"),
            ("5f42010243030405ff", "(_ h'0102', h'030405')"),
            ("c11a514b67b0", "1(1363896240)"),
            ("83f6f7f0", "[null, undefined, simple(16)]"),
            ("63e6b0b4", '"\u6c34"'),
        ]:
            with self.subTest(notation):
                self.assertEqual(self.diag(bytes.fromhex(item)), notation)
                self.assertEqual(self.encode(notation).hex(), item)

    def test_encode_reads_the_extended_notation(self):
        notation = "[0x10, / a comment / 'a', b64'AQI', <<1, 2>>] # another"
        self.assertEqual(self.encode(notation).hex(), "84104161420102420102")

    def test_encode_keeps_the_written_form_unless_given_a_profile(self):
        notation = '{"b": 1_0, "a": 2}'
        self.assertEqual(self.encode(notation).hex(), "a261621801616102")
        self.assertEqual(self.output("encode", "--profile", "cde", stdin=notation).hex(),
                         "a2616102616201")

    def test_sequences(self):
        cbor = self.output("encode", "--seq", stdin="1, [2]\n{}")
        self.assertEqual(cbor.hex(), "018102a0")
        self.assertEqual(self.output("encode", "--seq", stdin=self.output(
            "diag", "--seq", stdin=cbor)), cbor)
        self.refused("line 1", "encode", stdin="1, [2]")

    def test_bad_notation_is_placed_by_line_and_column(self):
        self.refused("unexpected character, at line 2, column 3", "encode", stdin="[1,\n  ?]")
        self.refused("ends too soon", "encode", stdin="[1,")
        self.refused("odd number", "encode", stdin="h'123'")

    def test_diag_escapes_control_codes(self):
        self.assertEqual(self.diag(b"\x64\x1b\x7f\xc2\x9b"), r'"\u001b\u007f\u009b"')


if __name__ == "__main__":
    unittest.main()
