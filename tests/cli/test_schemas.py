"""validate, the rules above the serialization, and what encode says of its input."""
import json
import unicodedata
import unittest

from support import ToolTest, head


def text_item(text):
    return head(3, len(text.encode())) + text.encode()


class Validate(ToolTest):
    def command(self, schema, *args):
        return ("validate", "--in", "binary", "--schema", self.file("s.cddl", schema), *args)

    def test_a_mismatch_has_its_path_rule_and_line(self):
        command = self.command("a = {1: [* b]}\nb = 0..9")
        self.assertEqual(self.output(*command, stdin=self.encode("{1: [9]}")), b"")
        self.refused(r"at /1/1, offset 4: expected 0\.\.9 \(rule b, line 2 of .*\), found 10",
                     *command, stdin=self.encode("{1: [9, 10]}"))

    def test_files_are_read_as_one(self):
        command = self.command("a = [$b]", "--schema", self.file("t.cddl", "$b /= 1"))
        self.output(*command, stdin=b"\x81\x01")
        self.output(*command, "--rule", "$b", stdin=b"\x01")
        self.output(*command, "--rule", "$b", "--at", "/0", stdin=b"\x81\x01")
        self.misused("not defined.*`c`", *command, "--rule", "c", stdin=b"\x01")

    def test_each_item_of_a_sequence_has_to_match(self):
        command = self.command("a = uint", "--seq")
        self.output(*command, stdin=b"\x01\x02")
        self.refused("item 2: .*found -1", *command, stdin=b"\x01\x02\x20")
        self.refused("truncated", *command, stdin=b"\x01\x18")

    def test_the_schemas_faults_are_not_the_inputs(self):
        self.misused("needs --schema", "validate")
        self.misused("line 2, column 9", *self.command("a = int\nb = {x: }"))
        self.misused("not defined.*`b`", *self.command("a = [b]"), stdin=b"\x81\x01")

    def test_an_unknown_operator_gets_a_note(self):
        done = self.run_tool(*self.command('a = tstr .abnf "x"'), stdin=b"\x60")
        self.assertRegex(done.stderr, r"note: .*not implemented.*\.abnf")

    def test_a_long_path_keeps_its_ends(self):
        self.refused(r"at /0/0.* \.\.\. .*found null", *self.command("a = [a]"),
                     stdin=b"\x81" * 1000 + b"\xf6")

    def pattern(self, pattern):
        return self.command(f"a = tstr .regexp {json.dumps(pattern)}")

    def test_patterns_have_the_meaning_of_xsd(self):
        if self.run_tool(*self.pattern(""), stdin=b"\x60").stderr:
            self.skipTest("built without PCRE2")
        for pattern, matching, others in [
            ("a|ab", ["a", "ab"], ["abc", "ba", "a\n"]),
            ("^a$", ["^a$"], ["a"]),
            ("a.", ["aé", "a\u2028"], ["a\r", "a\n"]),
            (r"\d{2}\s\w", ["1٢ é", "12\t+"], ["12\u00a0a", "12 _"]),
            (r"[a-z-[aeiou-[e]]]+", ["bce"], ["ba"]),
            (r"[^\d^-][\S ]", ["a ", "ab"], ["1a", "^a", "-a", "a\t"]),
            (r"[-a][\w-]\i\c*\p{Lu}", ["--_a.É"], ["--1É"]),
            ("[ -~]*", ["", "a" * 100000], ["é"]),
        ]:
            for text in matching:
                self.output(*self.pattern(pattern), stdin=text_item(text))
            for text in others:
                self.refused("does not match", *self.pattern(pattern), stdin=text_item(text))
        for pattern in ["(", "(?i)a", "(*UTF)a", r"(a)\1", r"\ba", "a*?", "[]", "[a", "a{x}"]:
            self.misused("regular expression", *self.pattern(pattern), stdin=b"\x60")
        self.refused("match limit", *self.pattern("(a*)*[bc]"), stdin=text_item("a" * 60))


class Rules(ToolTest):
    DCBOR = ("--in", "binary", "--profile", "dcbor")

    def test_numbers_and_tags(self):
        self.refused("as an integer, at offset 1", "check", *self.DCBOR, stdin=b"\x81\xf9\x4a\x00")
        self.assertEqual(self.output("encode", "--profile", "dcbor", stdin="12.0"), b"\x0c")
        scaled = self.encode("4([0, 10])")
        self.output("check", "--in", "binary", stdin=scaled)
        self.refused("trailing zeros", "check", "--in", "binary", "--tag-rules", stdin=scaled)
        self.assertEqual(self.output("normalize", "--in", "binary", "--tag-rules", stdin=scaled),
                         self.encode("4([1, 1])"))

    def test_text_is_normalized_as_python_does_it(self):
        if "normalizer" in self.run_tool("check", *self.DCBOR, stdin=text_item("e\u0301"),
                                         status=1).stderr:
            self.skipTest("built without utf8proc")
        for text in ["e\u0301", "\u212b\0\u0958", "\u1112\u1161\u11ab", "q\u0307\u0323",
                     "\u1100\u1161\u11a7", "\u11a7e\u0301\uac00\u11a7\u11a7\u0301",
                     "\u0301a" + "\u0301\u0323\u0300" * 50]:
            nfc = text_item(unicodedata.normalize("NFC", text))
            self.refused("Form C", "check", *self.DCBOR, stdin=text_item(text))
            self.assertEqual(self.output("normalize", *self.DCBOR, stdin=text_item(text)), nfc)
            self.output("check", *self.DCBOR, stdin=nfc)


class Encode(ToolTest):
    def test_duplicate_keys_are_written_with_a_note(self):
        done = self.run_tool("encode", stdin="{1: 0,\n 1: 0}")
        self.assertEqual(done.stdout, bytes.fromhex("a201000100"))
        self.assertRegex(done.stderr, "note: .*duplicate map key, at line 2, column 2")

    def test_an_unknown_prefix_is_named(self):
        self.refused("cri'.*unknown prefix", "encode", stdin="[cri'x']")


if __name__ == "__main__":
    unittest.main()
