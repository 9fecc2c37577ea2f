"""verify --seq."""
import json
import unittest

from support import REFUSED, VERIFY, VERIFY_MAC, ToolTest, tampered


class Sequences(ToolTest):
    def verdicts(self, *args, **options):
        return [json.loads(line) for line in self.output(*args, "--seq", **options).splitlines()]

    def test_each_message_gets_a_line(self):
        self.assertEqual(self.output(*VERIFY, "--seq", stdin=self.sign() * 2),
                         b'{"index":0,"ok":true}\n{"index":1,"ok":true}\n')

    def test_an_empty_sequence_has_no_failure(self):
        self.assertEqual(self.verdicts(*VERIFY), [])

    def test_verdicts_keep_their_order_with_any_number_of_jobs(self):
        good = self.mac0()
        expected = [(i, i % 7 != 3) for i in range(9000)]  # more than two batches
        stream = b"".join(good if ok else tampered(good) for _, ok in expected)
        for jobs in (1, 2, 5):
            with self.subTest(jobs=jobs):
                verdicts = self.verdicts(*VERIFY_MAC, "--jobs", jobs, stdin=stream, status=REFUSED)
                self.assertEqual([(v["index"], v["ok"]) for v in verdicts], expected)

    def test_a_failure_has_its_cause_and_does_not_end_the_run(self):
        good = self.sign()
        critical = self.sign("--protected", r'{2: ["\"\n"], "\"\n": 0}')
        verdicts = self.verdicts(*VERIFY, "--jobs", 2, status=REFUSED,
                                 stdin=tampered(good) + b"\x80" + critical + good)
        self.assertEqual([v["ok"] for v in verdicts], [False, False, False, True])
        for verdict, cause in zip(verdicts, ["does not verify", "not a COSE", "not understood"]):
            self.assertIn(cause, verdict["error"])

    def test_bad_cbor_ends_the_run(self):
        good = self.mac0()
        for rest, cause in [(good[:-1], "truncated"), (b"\x1c" + good, "reserved")]:
            first, last = self.verdicts(*VERIFY_MAC, stdin=good + rest, status=REFUSED)
            self.assertEqual((first["ok"], last["ok"]), (True, False))
            self.assertIn(cause, last["error"])

    def test_a_message_may_be_longer_than_one_read(self):
        stream = self.mac0() + self.mac0(payload=bytes(3_000_000)) + self.mac0()
        self.assertEqual([v["ok"] for v in self.verdicts(*VERIFY_MAC, stdin=stream)], [True] * 3)

    def test_hex_with_one_message_on_each_line(self):
        lines = f"{self.mac0().hex()}\n" * 3
        self.assertEqual([v["ok"] for v in self.verdicts(*VERIFY_MAC, stdin=lines)], [True] * 3)

    def test_the_verdicts_are_written_even_if_some_failed(self):
        stream = self.mac0() + tampered(self.mac0())
        self.refused("1 of 2", *VERIFY_MAC, "--seq", "-o", "out", stdin=stream)
        self.assertEqual(len((self.dir / "out").read_text().splitlines()), 2)

    def test_progress_shows_on_a_terminal_only(self):
        stream = self.mac0() * 2
        shown = self.on_terminal(*VERIFY_MAC, "--seq", stream="stderr", stdin=stream)
        self.assertIn(b"2 messages, 0 failed", shown)
        self.assertEqual(self.run_tool(*VERIFY_MAC, "--seq", stdin=stream).stderr, "")


if __name__ == "__main__":
    unittest.main()
