"""Claims, header parameters and times as people type them."""
import unittest

from support import DATA, KEY, VERIFY, VERIFY_TOKEN, ToolTest


class Typed(ToolTest):
    def signed(self, claims, *args):
        """The claims in notation, and the notes."""
        done = self.run_tool("token", "sign", "--key", KEY, *args, stdin=claims)
        return self.diag(self.output(*VERIFY, stdin=done.stdout)), done.stderr

    def test_dates_and_words_become_numbers(self):
        claims = ('{"iat": "now", "nbf": "-5m", "exp": "2030-01-01T02:00:00+02:00",'
                  ' "dbgstat": "disabled"}')
        self.assertEqual(self.signed(claims, "--now", "1970-01-02"),
                         ("{4: 1893456000, 5: 86100, 6: 86400, 263: 1}", ""))
        self.refused(r'claim exp .*"\+30m"', "token", "sign", "--key", KEY,
                     stdin='{"exp": "2030-01-01T00:00:00"}')

    def test_slips_keep_their_reading_and_get_one_note(self):
        for claims, read, note in [
                ('{"Exp": 1}', '{"Exp": 1}', '"Exp" .* not the claim exp'),
                ('{"exp": 1700000000000}', "{4: 1700000000000}", "exp: .*milliseconds"),
                ('{"cti": "token-0001"}', "{7: h'b6891e9fed34d3'}", "cti: .* loses part"),
                ('{"cti": "ab yz"}', "{7: h'69bcb3'}", "cti: .* loses part"),
                ('{"cti": "0b71"}', "{7: h'd1bef5'}", "cti: .* like hex")]:
            signed, notes = self.signed(claims)
            self.assertEqual(signed, read)
            self.assertRegex(notes, f"^corbel: note: .*{note}.*\n$")

    def test_names_in_headers_get_a_note(self):
        for header, note in [('{"kid": "a"}', "parameter kid, write 4"),
                             ('{"Content-Type": 0}', "content type, write 3"),
                             ('{"3": 0}', "for the integer"),
                             ('{15: {"iss": "a"}}', "claim iss, write 1"),
                             ('{"colour": 1, 3: 0}', "^$")]:
            for option in "--protected", "--unprotected":
                self.assertRegex(self.run_tool("sign", "--key", KEY, option, header).stderr, note)

    def test_times_in_options(self):
        token = self.sign_claims('{"exp": "2030-01-02"}')
        self.output(*VERIFY_TOKEN, "--now", "2030-01-01", stdin=token)
        self.refused("expired", *VERIFY_TOKEN, "--now", "2030-01-02", stdin=token)
        self.refused("milliseconds", *VERIFY_TOKEN, "--now", "1700000000000", stdin=token)
        done = self.run_tool(*VERIFY_TOKEN, "--now", "20310101", stdin=token)
        self.assertRegex(done.stderr, "1970-08-24T01:41:41Z; for the day, write 2031-01-01")
        self.misused("--cert-time takes iat, .* a day", "verify", "--trust", DATA / "root.crt",
                     "--cert-time", "2030-02-30")


if __name__ == "__main__":
    unittest.main()
