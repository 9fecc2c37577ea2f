"""What only a person at a terminal sees: progress, and the colour of messages."""
import os
import subprocess
import unittest

from support import KEY, REFUSED, ToolTest

ERASE = b"\r\x1b[K"


def environment(**more):
    return {**os.environ, "TERM": "xterm", "NO_COLOR": "", **more}


class Progress(ToolTest):
    def slow_pipe(self):
        """It has more than a pipe holds, so the pause starts only once the tool is reading."""
        feeder = subprocess.Popen(["sh", "-c", "head -c 2000000 /dev/zero; sleep 1.2; echo"],
                                  stdout=subprocess.PIPE)
        self.addCleanup(feeder.communicate)
        return feeder.stdout

    def test_a_slow_payload_shows_progress_and_then_erases_it(self):
        for options in ((), ("--detached",), ("--hash", "SHA-256")):
            with self.subTest(options):
                shown = self.on_terminal("sign", "--key", KEY, *options, stream="stderr",
                                         stdin=self.slow_pipe(), env=environment())
                self.assertIn(b"2.0 MB", shown)
                self.assertTrue(shown.endswith(ERASE))

    def test_there_is_none_in_a_log(self):
        self.assertEqual(self.run_tool("sign", "--key", KEY, stdin=self.slow_pipe()).stderr, "")


class Colour(ToolTest):
    def complaint(self, **variables):
        return self.on_terminal("check", stream="stderr", stdin=b"\x81", status=REFUSED,
                                env=environment(**variables))

    def test_a_refusal_is_red_unless_that_is_forbidden(self):
        self.assertTrue(self.complaint().startswith(b"\x1b[31mcorbel:\x1b[0m "))
        self.assertTrue(self.complaint(NO_COLOR="1").startswith(b"corbel: "))
        self.assertTrue(self.complaint(TERM="dumb").startswith(b"corbel: "))


if __name__ == "__main__":
    unittest.main()
