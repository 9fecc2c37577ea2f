"""diag's --pretty, --json and --partial, inspect's remarks and --json, and colour."""
import json
import os
import re
import ssl
import unittest

from support import DATA, KEY, NOW, REFUSED, ToolTest, base64url, bstr, head

DIAG = ("diag", "--in", "hex")
LEAF, ISSUER = (ssl.PEM_cert_to_DER_cert((DATA / name).read_text())
                for name in ("leaf.crt", "issuer.crt"))


def message(payload="''", protected="", unprotected="{}"):
    return f"18([<<{protected}>>, {unprotected}, {payload}, h'00'])"


class Diag(ToolTest):
    def partly(self, digits, *args):
        done = self.run_tool(*DIAG, "--partial", *args, stdin=digits, status=REFUSED)
        return done.stdout.decode(), done.stderr

    def test_pretty_opens_wrapped_cbor_and_reads_back(self):
        self.assertEqual(self.text(*DIAG, "--pretty", stdin="a101d81843a10102"),
                         "{\n  1: 24(<< {\n    1: 2\n  } >>)\n}")
        items = self.sign_claims('{"iss": "me"}') + b"\x9f\x59\x00\x01\x80\xff"
        shown = self.output("diag", "--pretty", "--seq", stdin=items)
        self.assertEqual(self.output("encode", "--seq", stdin=shown), items)

    def test_json_with_each_other_option(self):
        self.assertEqual(self.text(*DIAG, "--json", stdin="a2616141ff0182f6f5"),
                         '{"a":"_w","1":[null,true]}')
        self.assertEqual(self.text(*DIAG, "--json", "--pretty", stdin="a161618101"),
                         json.dumps({"a": [1]}, indent=2))
        self.assertEqual(self.text(*DIAG, "--json", "--seq", stdin="01 8102"), "1\n[2]")
        self.assertEqual(self.text(*DIAG, "--json", "--at", "/1", stdin="a1018102"), "[2]")

    def test_keys_that_collide_get_a_note(self):
        done = self.run_tool(*DIAG, "--json", stdin="a2 0100 613101")
        self.assertEqual(done.stdout, b'{"1":0,"1":1}\n')
        self.assertRegex(done.stderr, "note: .*collide.* offset 3 ")
        self.assertEqual(self.run_tool(*DIAG, "--json", stdin="a2 0100 613201").stderr, "")

    def test_a_large_map_is_searched_for_collisions(self):
        count = 100000
        pairs = b"".join(head(0, i) + b"\0" for i in range(count))
        done = self.run_tool("diag", "--json", stdin=head(5, count + 1) + pairs + b"\x617\0")
        self.assertIn("(1 in all)", done.stderr)

    def test_partial_prints_what_precedes_the_fault_and_then_the_usual_error(self):
        damaged = "a2016470756d7002830102"
        error = self.refused("offset 8", *DIAG, stdin=damaged)
        self.assertEqual(self.partly(damaged), ('{1: "pump", 2: [1, 2\n', error))
        self.assertEqual(self.partly(damaged, "--json")[0], '{"1":"pump","2":[1,2]}\n')
        self.assertEqual(self.partly("8241a0", "--pretty")[0], "[\n  << {} >>\n")
        self.assertEqual(self.partly("01 8201", "--seq")[0], "1,\n[1\n")
        self.assertEqual(self.partly("a1 01 820161ff", "--at", "/1")[0], '[1, "\n')
        self.assertEqual(self.partly("1c")[0], "")

    def test_partial_shows_all_of_an_input_too_damaged_for_a_path(self):
        shown, error = self.partly("a1 01 8201", "--at", "/1")
        self.assertEqual(shown, "{1: [1\n")
        self.assertRegex(error, "(?s)note: --at needs well-formed input.*offset 2")
        shown, error = self.partly("a1 01 43830101", "--at", "/1/0")
        self.assertEqual(shown, "{1: h'830101'}\n")
        self.assertRegex(error, "(?s)note: --at needs well-formed input.*/1/0: .*truncated")
        self.refused("there is no 2", *DIAG, "--partial", "--at", "/2", stdin="a10102")

    def test_partial_text_reaches_a_file(self):
        self.partly("8201", "-o", "out")
        self.assertEqual((self.dir / "out").read_text(), "[1\n")

    def test_a_sequence_longer_than_the_window_keeps_its_lines_and_offsets(self):
        item = bstr(bytes(3000))
        done = self.run_tool("diag", "--seq", "--json", "--partial", status=REFUSED,
                             stdin=item * 800 + b"\xa2\x01\x00\x01\x00\x82\x01")
        self.assertEqual(done.stdout.decode().splitlines(),
                         [f'"{"A" * 4000}"'] * 800 + ['{"1":0,"1":0}', "[1]"])
        start = 800 * len(item)
        self.assertRegex(done.stderr, f"(?s)offset {start + 3} .*offset {start + 5}")


class Inspect(ToolTest):
    def views(self, notation, now=NOW):
        """Both forms. The notation has to read back to the same bytes."""
        cbor = self.encode(notation)
        text = self.text("inspect", "--now", now, stdin=cbor)
        self.assertEqual(self.encode(text), cbor)
        self.assertRegex(text, r"\A[ -~\n]+\Z")
        return text, json.loads(self.output("inspect", "--json", "--now", now, stdin=cbor))

    def flags(self, notation, now=100):
        text, report = self.views(notation, now)
        self.assertEqual("the token expired" in text, report["expired"])
        self.assertEqual("the token is not yet valid" in text, report["not_yet_valid"])
        return report["expired"], report["not_yet_valid"]

    def test_a_token_is_good_from_nbf_and_before_exp(self):
        for claims, flags in [("{4: 101, 5: 100, 6: 200}", (False, False)),
                              ("{4: 100}", (True, False)), ("{5: 101}", (False, True)),
                              ("{4: 100.5, 5: 100.5}", (False, True)), ("{4: 0}", (True, False)),
                              ("{4: 1(-5)}", (True, False)), ('{4: "1", 5: NaN}', (False, False)),
                              (f"{{4: {2 ** 64 - 1}}}", (False, False))]:
            with self.subTest(claims):
                self.assertEqual(self.flags(message(f"<<{claims}>>")), flags)

    def test_the_clock_is_the_default(self):
        self.assertIn("/ 1970-01-02T00:00:00Z / / WARNING: expired /",
                      self.text("inspect", stdin=self.encode("{4: 86400}")))
        self.assertNotIn("WARNING", self.text("inspect", stdin=self.encode("{4: 99999999999}")))
        self.misused("--now takes", "inspect", "--now", "soon", stdin=b"\xa0")

    def test_only_the_tokens_own_dates_flag_it(self):
        old = message("<<{4: 1}>>")
        deep = old
        for _ in range(15):
            deep = message(f"<<61({deep})>>")
        for notation in [message(protected="{15: {4: 1}}"), deep, "601({4: 1})",
                         f"602([<<{old}>>, {{}}])", f"399({{44234: <<{old}>>}})"]:
            self.assertEqual(self.flags(notation), (True, False), notation)
        for notation in [message('<<{266: {"a": {4: 1}}}>>'), message(unprotected="{15: {4: 1}}"),
                         message(protected=f"{{394: [<<{old}>>]}}")]:
            self.assertEqual(self.flags(notation), (False, False), notation)
            self.assertIn("/ WARNING: expired /", self.views(notation)[0])

    def test_certificates_are_described_wherever_they_are_carried(self):
        leaf, issuer = f"h'{LEAF.hex()}'", f"h'{ISSUER.hex()}'"
        for notation, holders in [
                (message(protected=f"{{33: [{leaf}, {issuer}]}}"), ["x5chain", "x5chain"]),
                (message(unprotected=f'{{32: {leaf}, "x5chain": [{issuer}]}}'),
                 ["x5bag", "x5chain"]),
                (f"98([h'', {{}}, '', [[h'', {{32: [{leaf}, {issuer}]}}, '']]])", ["x5bag"] * 2),
                (message(f'<<{{"certificate": {leaf}, "cabundle": [{issuer}]}}>>'),
                 ["certificate", "cabundle"])]:
            text, report = self.views(notation, "2035-01-01T00:00:01Z")
            self.assertRegex(text, "# subject: CN=leaf\n +# issuer: CN=issuer\n"
                                   " +# valid: 2025-01-01T00:00:00Z to 2035-01-01T00:00:00Z\n"
                                   " +# WARNING: this certificate has expired\n")
            self.assertEqual(text.count("WARNING"), 1)
            self.assertEqual([cert["in"] for cert in report["certificates"]], holders)
            self.assertEqual(report["certificates"][1], {
                "in": holders[1], "subject": "CN=issuer", "issuer": "CN=root",
                "not_before": "2020-01-01T00:00:00Z", "not_after": "2050-01-01T00:00:00Z",
                "expired": False, "not_yet_valid": False})

    def test_a_certificate_is_valid_through_both_its_dates(self):
        notation = message(unprotected=f"{{33: h'{LEAF.hex()}'}}")
        for now in ("2025-01-01T00:00:00Z", "2035-01-01T00:00:00Z"):
            self.assertNotIn("WARNING", self.views(notation, now)[0])
        self.assertIn("is not yet valid", self.views(notation, "2024-12-31T23:59:59Z")[0])

    def test_a_name_cannot_leave_its_comment(self):
        hostile = LEAF.replace(b"issuer", b'*/\n\x1b"\r')
        text, report = self.views(message(unprotected=f"{{33: [h'{hostile.hex()}', h'00']}}"))
        self.assertIn("not an X.509 certificate", text)
        self.assertEqual(report["certificates"][0]["issuer"], 'CN=*/\n\x1b"\r')
        self.assertIn("unreadable", report["certificates"][1])

    def test_json_says_that_nothing_was_verified_and_names_claims_as_token_verify_does(self):
        token = self.sign_claims('{"iss": "a", "ueid": "AQIDBAUGBwg", "x": {1: 2}}', "--kid", "k")
        report = json.loads(self.output("inspect", "--json", stdin=token))
        self.assertIs(report["verified"], False)
        self.assertIn("UNVERIFIED", report["warning"])
        self.assertEqual(report["claims"], self.verified_claims(token))
        self.assertEqual((report["type"], report["tags"]), ("COSE_Sign1", [18]))
        self.assertEqual({**report["protected"], **report["unprotected"]},
                         {"alg": "ES256", "kid": "aw"})
        self.assertEqual(report["signature"], base64url(token[-64:]))

    def test_json_of_each_kind(self):
        signed = self.diag(self.sign("--key", DATA / "p384.pem"))
        report = self.views(signed)[1]
        self.assertEqual(report["text"], "open the valve")
        self.assertEqual([s["protected"]["alg"] for s in report["signatures"]], ["ES256", "ES384"])
        self.assertIsNone(self.views(message("null"))[1]["payload"])
        self.assertEqual(self.views(message("<<501([1])>>"))[1]["content"], [1])
        token, claims = message('<<{1: "a"}>>'), {"iss": "a"}
        self.assertEqual(self.views(message(f"<<{token}>>"))[1]["nested"]["claims"], claims)
        bundle = self.views(f'602([<<{token}>>, {{"m": <<{{261: 5}}>>}}])')[1]
        self.assertEqual((bundle["token"]["claims"], bundle["detached"]),
                         (claims, {"m": {"uptime": 5}}))
        self.assertEqual(self.views(f'[<<{token}>>, {{"m": <<{{261: 5}}>>}}]')[1],
                         {**bundle, "tags": []})
        self.assertIs(self.views(message("<<{2(h'04'): 1}>>"))[1]["expired"], True)
        tokens = self.views(f"907({{44234: [263, <<{token}>>]}})")[1]["tokens"]
        self.assertEqual(tokens["cca-platform-token"]["claims"], claims)
        for odd in ("602(1)", "602([1, 2])", "399([])", "399({[]: 1})", "601(1)"):
            self.assertIs(self.views(odd)[1]["verified"], False)

    def test_a_text_label_cannot_pass_for_another(self):
        report = self.views(message(unprotected='{"alg": 1, "99": 2, 99: 3, "mine": 4}'))[1]
        self.assertEqual(report["unprotected"], {'"alg"': 1, '"99"': 2, "99": 3, "mine": 4})

    def test_what_json_cannot_hold_is_given_as_its_bytes(self):
        report = json.loads(self.output("inspect", "--json", stdin=b"\xa1\x01\x61\xff"))
        self.assertRegex(report["claims"]["unreadable"], "UTF-8")
        self.assertEqual(report["claims"]["cbor"], "oQFh_w")


class Colour(ToolTest):
    def test_only_a_terminal_gets_colour_and_it_changes_no_text(self):
        token = self.output("token", "sign", "--key", KEY, stdin=r'{"iss": "\u001b[2J", "exp": 1}')
        env = {**os.environ, "TERM": "xterm", "NO_COLOR": ""}
        for command in [("diag",), ("diag", "--pretty"), ("diag", "--json"), ("inspect",),
                        ("inspect", "--json")]:
            with self.subTest(command):
                plain = self.output(*command, stdin=token, env=env)
                self.assertNotIn(b"\x1b", plain)
                coloured = self.on_terminal(*command, stdin=token, env=env)
                self.assertNotEqual(coloured, plain)
                self.assertEqual(re.sub(rb"\x1b\[[0-9;]+m", b"", coloured), plain)
                self.assertEqual(
                    self.on_terminal(*command, stdin=token, env={**env, "NO_COLOR": "1"}), plain)
                self.on_terminal(*command, "-o", "out", stdin=token, env=env)
                self.assertEqual((self.dir / "out").read_bytes(), plain)


if __name__ == "__main__":
    unittest.main()
