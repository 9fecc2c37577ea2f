"""Help, wrong usage, and the manual's account of the options."""
import hashlib
import re
import unittest

from support import KEY, PAYLOAD, PUBLIC_KEY, SOURCE, VERIFY, VERIFY_TOKEN, ToolTest

COMMANDS = ["keygen", "key", "sign", "verify", "countersign", "receipt", "inspect", "token sign",
            "token verify", "check", "normalize", "validate", "diag", "encode"]


def options_in(text):
    return set(re.findall(r"(?<![\w-])(?:--[a-z][a-z0-9-]*|-o\b)", text))


class Help(ToolTest):
    def test_the_overview_lists_every_command(self):
        for word in ("--help", "-h", "help"):
            self.assertEqual(re.findall(r"(?m)^  (\w+(?: \w+)?)  ", self.text(word)), COMMANDS)

    def test_help_on_a_command_is_its_own_help(self):
        for command in COMMANDS:
            self.assertEqual(self.text("help", *command.split()),
                             self.text(*command.split(), "--help"))
        self.assertIn('no command "sing"', self.run_tool("help", "sing").stderr)

    def test_the_examples_in_the_help_work_one_after_the_other(self):
        self.file("command.txt", PAYLOAD)
        self.file("claims.json", '{"aud": "fleet"}')
        self.file("token.cddl", "token = #6.18([bstr, {* int => any}, bstr, bstr])")
        self.run_tool("keygen", "-o", "notary.pem")
        # In a log of one entry, the root is the hash of that leaf (RFC 9162, 2.1.1).
        self.file("log.pub.pem", PUBLIC_KEY.read_bytes())
        entry = hashlib.sha256(self.file("statement.cose", self.sign()).read_bytes()).digest()
        root = hashlib.sha256(b"\0" + entry).digest()
        headers = ("--protected", "{395: 1}", "--unprotected", "{396: {-1: [<<[1, 0, []]>>]}}")
        self.file("receipt.cose", self.sign("--detached", *headers, payload=root))
        for command in COMMANDS:
            text = self.text("help", *command.split())
            self.run_tool(*re.search(f"Example: corbel ({command} .*)", text)[1].split())

    def test_the_manual_and_the_man_page_have_the_commands_that_help_does(self):
        section = (SOURCE / "cli/corbel.1").read_text().split(".SH COMMANDS")[1].split(".SH")[0]
        self.assertEqual(re.findall(r"(?m)^\.B (.*)", section), COMMANDS)
        page = (SOURCE / "docs/command-line.md").read_text()
        table = page.split("| command |")[1].split("\n\n")[0]
        self.assertEqual(re.findall("`(.*?)`", table), COMMANDS)

    def test_the_version_is_that_of_the_headers(self):
        headers = "".join(path.read_text() for path in SOURCE.glob("include/corbel/*.h"))
        version = re.search(r'#define CORBEL_VERSION +"(.+)"', headers)[1]
        self.assertEqual(self.text("--version"), f"corbel {version}")

    def test_the_manual_and_the_man_page_name_the_options_that_help_does(self):
        offered = {"--version"}
        for command in COMMANDS:
            text = self.text(*command.split(), "--help")
            self.assertRegex(text, f"^usage: corbel {command} ")
            offered |= options_in(text)
        for page in ("docs/command-line.md", "cli/corbel.1"):
            with self.subTest(page):
                text = (SOURCE / page).read_text().replace("\\-", "-")
                self.assertEqual(options_in(re.sub(r"\\f[BIRP]", " ", text)), offered)


class Usage(ToolTest):
    def test_wrong_usage_is_named(self):
        sign = ("sign", "--key", KEY)
        for cause, *args in [
            ("no command given",),
            ('no command "sing"', "sing"),
            ("sign or verify", "token"),
            ("sign or verify", "token", "check"),
            ("diag has no option --key", "diag", "--key", KEY),
            ("has no option --ke;", "sign", "--ke", KEY),
            ("--profile needs a value", "check", "--profile"),
            ("--seq takes no value", "check", "--seq=yes"),
            ("--in is given twice", "check", "--in", "hex", "--in", "hex"),
            ("one input", "check", "a", "b"),
            ("use -o", "keygen", "key.pem"),
            ('no profile "canonical"', "check", "--profile", "canonical"),
            ('--in takes .*"octal"', "diag", "--in", "octal"),
            ('--out takes .*"octal"', "encode", "--out", "octal"),
            ('--format takes .*"ssh"', "keygen", "--format", "ssh"),
            ('--crypto takes .*"rot13"', "keygen", "--crypto", "rot13"),
            ("ES257.*unknown", "keygen", "--alg", "ES257"),
            ("--alg 4294967289.*unknown", "keygen", "--alg", "4294967289"),
            ("do not go together", "key", "--thumbprint", "--format", "jwk", KEY),
            ("no key given", "sign"),
            ("no key given", "verify"),
            ("do not go together", *sign, "--secret", KEY),
            ("do not go together", *sign, "--untagged", "--cwt-tag"),
            ("once for each key", *sign, "--kid", "a", "--kid", "b"),
            ("do not go together", *VERIFY, "--trust", KEY),
            ("--crl needs --trust", *VERIFY, "--crl", KEY),
            ("--require-covered needs --trust", *VERIFY, "--require-covered"),
            ("--jobs needs --seq", *VERIFY, "--jobs", "2"),
            ("--jobs takes .* 1 to 256", *VERIFY, "--seq", "--jobs", "0"),
            ("--jobs takes .* 1 to 256", *VERIFY, "--seq", "--jobs", "257"),
            ("do not go together", *VERIFY, "--seq", "--payload", KEY),
            ("do not go together", *VERIFY_TOKEN, "--aud", "a", "--any-aud"),
            ("--nonce takes hex", *VERIFY_TOKEN, "--nonce", "a?c"),
            ("--nonce takes hex", *VERIFY_TOKEN, "--nonce", ""),
            ("--leeway takes", *VERIFY_TOKEN, "--leeway", "-1"),
            ("--profile takes", *VERIFY_TOKEN, "--profile", "jwt"),
        ]:
            with self.subTest(args):
                self.misused(cause, *args)

    def test_a_file_that_cannot_be_read_is_named(self):
        self.misused("cannot read absent: No such file", "diag", "absent")
        self.misused("cannot read absent: No such file", "sign", "--key", "absent")
        self.misused(r"cannot read \.: Is a directory", "diag", ".")

    def test_a_value_may_follow_an_equals_sign(self):
        self.assertEqual(self.text("encode", "--out=hex", stdin="[1]"), "8101")

    def test_options_may_follow_the_input(self):
        self.assertEqual(self.text("encode", self.file("in", "[1]"), "--out", "hex"), "8101")

    def test_two_dashes_end_the_options(self):
        self.file("--seq", b"\x81\x01")
        self.assertEqual(self.text("diag", "--", "--seq"), "[1]")

    def test_a_dash_is_standard_input_for_one_file_only(self):
        message = self.output("sign", "--key", "-", self.file("in", PAYLOAD),
                              stdin=KEY.read_bytes())
        self.assertEqual(self.output(*VERIFY, "-", "-o", "-", stdin=message), PAYLOAD)
        self.misused("only one file", "sign", "--key", "-", stdin=KEY.read_bytes())


if __name__ == "__main__":
    unittest.main()
