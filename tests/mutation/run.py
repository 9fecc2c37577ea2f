"""Usage: run.py BUILD sample | all | survivors | PATTERN

Tests the cmocka tests: drops one check of the verifying code at a time, and counts how often a test
fails for it. All mutants are compiled once, behind a switch. One run of the tests without any tells
which tests each mutant could change. Only those are run for it, the cheapest first, until one
fails.
"""
import collections
import concurrent.futures
import hashlib
import json
import math
import os
import pathlib
import re
import subprocess
import sys
import threading

import mutants as finder

HERE = pathlib.Path(__file__).resolve().parent
TOP = HERE.parent.parent
JOBS = len(os.sched_getaffinity(0))
SEED, SAMPLE_SIZE, LEAST_PERCENT = "1", 100, 95
# A mutant that is listed as changing nothing is tried for this long, in case the list is wrong.
SECONDS_FOR_EQUIVALENT = 0.5

# The verifying code, by how a mutant's key begins: with its file, and then its function.
AREAS = {
    "checker": r"src/(check|duplicates|grammar|scan|utf8)\.",
    "messages": r"cose/(?!sign\.|sign_many|header_write|alg_names)\w+\."
                r"|cose/crypto/(?!mbedtls/v3|\w+/x509|\w+/signature_alg)\S+ \w*verify",
    "certificates": r"cose/(cert/|key/der\.|crypto/\w+/(x509|signature_algorithms)\.)",
    "tokens": r"cose/token/(?!sign\.|cwt_sign|names)\w+\.",
    "evidence": r"cose/evidence/(?!dice_json)",
    "transparency": r"cose/transparency/",
}

Test = collections.namedtuple("Test", "seconds program index name")
# For each file, how many of its mutants each test has caught: such tests are tried sooner.
CATCHES = collections.defaultdict(collections.Counter)


def area_of(mutant):
    return next((area for area, pattern in AREAS.items() if re.match(pattern, mutant.key)), None)


def copy_with_switches(copy):
    """Returns the mutants. A file that is as it was is left alone, and so is not compiled again."""
    found = []
    paths = [TOP / "CMakeLists.txt"]
    for folder in ("cmake", "include", "src", "cose"):
        paths += sorted(path for path in (TOP / folder).rglob("*") if path.is_file())
    stale = {path for path in copy.rglob("*") if path.is_file()}
    for path in paths:
        name, text = str(path.relative_to(TOP)), path.read_text()
        if name.startswith(("src/", "cose/")) and path.suffix in (".c", ".h"):
            mutants = list(filter(area_of, finder.mutants_of(name, text)))
            text = finder.with_switches(text, mutants)
            found += mutants
        stale.discard(copy / name)
        if not (copy / name).exists() or (copy / name).read_text() != text:
            (copy / name).parent.mkdir(parents=True, exist_ok=True)
            (copy / name).write_text(text)
    for path in stale:
        path.unlink()
    if len({mutant.number for mutant in found}) != len(found):
        sys.exit("two mutants have one number: change how Mutant.number is worked out")
    return found


def output_of(*command, **options):
    result = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True,
                            errors="replace", **options)
    if result.returncode != 0:
        sys.exit(f"{result.stdout}failed: {' '.join(map(str, command))}")
    return result.stdout


class Program:
    """A test program, running as the server of switch.c."""

    # All that is wanted of ASan is to notice an access out of bounds.
    SANITIZER = ("symbolize=0:malloc_context_size=0:detect_leaks=0:quarantine_size_mb=0:"
                 "thread_local_quarantine_size_kb=0:allocator_release_to_os_interval_ms=-1")

    def __init__(self, listing):
        settings = dict(setting.split("=", 1) for p in listing["properties"]
                        if p["name"] == "ENVIRONMENT" for setting in p["value"])
        self.name = listing["name"]
        self.lock = threading.Lock()
        self.server = subprocess.Popen(
            listing["command"], env={**os.environ, "ASAN_OPTIONS": self.SANITIZER, **settings},
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True)
        self.test_names = self.read_words()

    def read_words(self):
        return self.server.stdout.readline().split() or sys.exit(f"{self.name} has ended")

    def run(self, number, index, limit):
        """Whether the test passed, its processor time, and the mutants that it listed."""
        listed = []
        with self.lock:
            print(number, index, limit, file=self.server.stdin, flush=True)
            while (words := self.read_words())[0] != "done":
                listed.append(int(words[0]))
        return words[1] == "0", int(words[2]) / 1e6, listed


def build_programs(build):
    output_of("cmake", "-G", "Ninja", "-S", HERE, "-B", build, "-DCMAKE_C_COMPILER=gcc")
    output_of("ninja", "-j", str(JOBS), "-C", build)
    return json.loads(output_of("ctest", "--show-only=json-v1", cwd=build))["tests"]


def trace(listing):
    """Each test of a program, with the numbers of the mutants that it could catch."""
    program = Program(listing)
    tests = []
    for index, name in enumerate(program.test_names):
        passed, seconds, numbers = program.run(0, index, 600)
        if not passed:
            sys.exit(f"{program.name}: {name} fails with no mutant, when run alone under ASan")
        tests.append((Test(seconds, program, index, name), numbers))
    return tests


def find_catcher(mutant, tests, last_catcher, patience):
    """The name of a test that fails with the mutant, or None."""
    catches = CATCHES[mutant.key.split()[0]]
    for test in sorted(tests, key=lambda test: (test.name != last_catcher,
                                                test.seconds / (1 + 10 * catches[test.name]))):
        passed, seconds, _ = test.program.run(mutant.number, test.index, 2 + int(5 * test.seconds))
        if not passed:
            catches[test.name] += 1
            return test.name
        patience -= seconds
        if patience < 0:
            break
    return None


def read_equivalents():
    """Keys, each group of which is followed by its reason, indented."""
    text = re.sub(r"(?m)^#.*\n", "", (HERE / "equivalent.txt").read_text())
    keys = set()
    for entry in filter(None, text.strip().split("\n\n")):
        if not re.fullmatch(r"(\S.*\n)+( .*\n)+", entry + "\n"):
            sys.exit(f"equivalent.txt: this is not keys and then a reason:\n{entry}")
        keys.update(line for line in entry.splitlines() if not line.startswith(" "))
    return keys


def choose(mutants, which, equivalents, catchers):
    if which == "sample":
        # Each mutant draws its own lot, so a change to the code leaves most of the sample as it is.
        others = [m for m in mutants if m.key not in equivalents and "/openssl/" not in m.key]
        others.sort(key=lambda mutant: hashlib.sha256((SEED + mutant.key).encode()).digest())
        return others[:SAMPLE_SIZE]
    if which == "survivors":
        return [m for m in mutants if m.key not in equivalents and not catchers.get(m.key)]
    return [mutant for mutant in mutants if which == "all" or re.search(which, mutant.key)]


def score(name, mutants, equivalents, catchers):
    counted = [mutant for mutant in mutants if mutant.key not in equivalents]
    caught = sum(bool(catchers[mutant.key]) for mutant in counted)
    percent = 100 * caught / len(counted) if counted else 100
    listed = len(mutants) - len(counted)
    print(f"{name}: caught {caught} of {len(counted)} ({percent:.1f}%)"
          + (f", and {listed} more change no behaviour" if listed else ""))
    return percent


def main(build, which):
    mutants = copy_with_switches(build / "source")
    equivalents = read_equivalents()
    record = build / "catchers.json"
    catchers = json.loads(record.read_text()) if record.exists() else {}
    chosen = choose(mutants, which, equivalents, catchers)
    if not chosen and which != "survivors":
        sys.exit(f"no mutant's key matches {which}")
    tests_for = collections.defaultdict(list)

    def judge(mutant):
        patience = SECONDS_FOR_EQUIVALENT if mutant.key in equivalents else math.inf
        return find_catcher(mutant, tests_for[mutant.number], catchers.get(mutant.key), patience)

    listings = build_programs(build)
    if which == "sample":  # for time, it leaves out the OpenSSL provider and the runs with it
        listings = [listing for listing in listings if not listing["name"].endswith("_openssl")]
    with concurrent.futures.ThreadPoolExecutor(JOBS) as pool:
        for tests in pool.map(trace, listings):
            for test, numbers in tests:
                for number in numbers:
                    tests_for[number].append(test)
        verdicts = list(pool.map(judge, chosen))
    catchers.update(zip((mutant.key for mutant in chosen), verdicts))
    record.write_text(json.dumps(catchers, indent=0))

    faults = []
    for mutant, catcher in zip(chosen, verdicts):
        if catcher and mutant.key in equivalents:
            faults.append(f"is in equivalent.txt, but {catcher} catches it: {mutant.key}")
        elif not catcher and mutant.key not in equivalents:
            how = "survived" if tests_for[mutant.number] else "never mattered"
            print(f"{how}, line {mutant.line}: {mutant.key}")
    if which in ("all", "survivors"):
        chosen = [m for m in mutants if m.key in catchers or m.key in equivalents]
        for key in sorted(equivalents - {mutant.key for mutant in mutants}):
            faults.append(f"is in equivalent.txt, but not in the code: {key}")
        for area in AREAS:
            score(area, [m for m in chosen if area_of(m) == area], equivalents, catchers)
    if score("mutants", chosen, equivalents, catchers) < LEAST_PERCENT:
        faults.append(f"the tests caught less than {LEAST_PERCENT}%")
    sys.exit("\n".join(faults) or None)


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(pathlib.Path(sys.argv[1]).resolve(), sys.argv[2])
