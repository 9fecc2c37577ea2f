"""usage: judge.py CTEST_LOG LIST

Holds the failures in a log of ctest --output-on-failure to a list: the tests in it have to fail,
and no others.
"""
import re
import sys
from pathlib import Path


def failures(log):
    """Each as "program test". A program that fails with no test to blame is named alone."""
    found = set()
    for part in re.split(r"(?m)^ *\d+/\d+ Test +#\d+: ", log)[1:]:
        program, verdict = part.split("\n", 1)[0].split(" ", 1)
        if " Passed " in verdict:
            continue
        tests = re.findall(r"(?m)^(?:\[  FAILED  \]|FAIL:|ERROR:) ([a-z]\w+)(?:$| \()", part)
        has_ended = re.search(r"\d+ test\(s\) run|Ran \d+ test", part)
        program = program.removesuffix("_openssl")
        found |= {f"{program} {test}" for test in tests} if tests and has_ended else {program}
    return found


def main():
    log, listing = (Path(name).read_text(errors="replace") for name in sys.argv[1:])
    total = re.search(r"tests failed out of (\d+)", log)
    listed = {line for line in listing.splitlines() if line and not line.startswith("#")}
    failed = failures(log)
    if not total or failed - listed:
        sys.exit(f"{log}\nThese tests of the last release fail: {sorted(failed - listed)}")
    if listed - failed:
        sys.exit(f"These are listed, but do not fail: {sorted(listed - failed)}")
    print(f"the last release's {total[1]} test programs pass, but for {len(listed)} listed tests")


main()
