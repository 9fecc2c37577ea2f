"""Runs the proofs of proofs.toml with CBMC, and shows that each catches its planted faults.

usage: prove.py [--jobs N] [--only proofs|faults] [--build NAME] [--keep FOLDER] [PROOF]...

goto-cc, goto-instrument, cbmc and cadical have to be on the PATH; .ci/proofs sees to that.
"""
import argparse
import graphlib
import json
import os
import shutil
import subprocess
import sys
import tempfile
import tomllib
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
BUILDS = {
    "32-small": ["-DNARROW_SIZE_T", "-D__OPTIMIZE_SIZE__"],
    "32-fast": ["-DNARROW_SIZE_T"],
    "64-small": ["-D__OPTIMIZE_SIZE__"],
    "64-fast": [],
}
# Beside CBMC's default checks: bounds, pointers, shifts, signed overflow, division, unwinding.
# Contracts ask whether any pointer at all can be read, which the check of primitives would forbid.
CHECKS = ["--pointer-overflow-check", "--no-pointer-primitive-check"]
LIBC = {"memcpy", "memmove", "memset", "memcmp", "strlen"}
POSSIBLE = "possible: "
TIMED_OUT = 124
SECONDS_FOR_A_TOOL = int(os.environ.get("PROOF_TIMEOUT", 900))


class Failure(Exception):
    pass


class Job:
    """One run of CBMC, in a folder of its own."""

    def __init__(self, name, proof, build, folder):
        self.name, self.proof, self.build, self.folder = name, proof, build, Path(folder)
        self.program = self.folder / "program.goto"
        self.seconds = 0

    def run(self, *command, statuses=(0,)):
        with tempfile.TemporaryFile("w+", dir=self.folder) as log:
            child = subprocess.Popen(["timeout", str(SECONDS_FOR_A_TOOL), *command], stdout=log,
                                     stderr=subprocess.STDOUT,
                                     env=dict(os.environ, TMPDIR=str(self.folder)))
            _, status, usage = os.wait4(child.pid, 0)
            child.returncode = os.waitstatus_to_exitcode(status)
            self.seconds += usage.ru_utime + usage.ru_stime
            log.seek(0)
            output = log.read()
        if child.returncode == TIMED_OUT:
            raise Failure(f"{command[0]} took over {SECONDS_FOR_A_TOOL} s")
        if child.returncode not in statuses:
            raise Failure(f"{command[0]} ended with {child.returncode}:\n{output[-500:]}")
        return output

    def instrument(self, *options):
        self.run("goto-instrument", *options, self.program, self.program)

    def compile(self, root):
        self.run("goto-cc", "-DPROVING", *BUILDS[self.build], f"-I{root / 'include'}",
                 root / "tests/proofs" / self.proof["file"], "--function", f"prove_{self.name}",
                 "-o", self.program)
        calls = [use if ":" in use else f"{use}:contract_{use}" for use in self.proof["uses"]]
        if calls:
            self.instrument(*[word for call in calls for word in ("--replace-calls", call)])
        self.instrument("--drop-unused-functions")
        if self.proof.get("loops"):
            # That check takes the specification's functions for calls that may have side effects.
            self.instrument("--apply-loop-contracts", "--disable-loop-contracts-side-effect-check")

    def cbmc(self, *options):
        """CBMC's report: its JSON objects, merged."""
        output = self.run("cbmc", self.program, "--unwind", str(self.proof.get("unwind", 1)),
                          *CHECKS, "--json-ui", *options, statuses=(0, 10))
        messages = json.loads(output)
        if any("ignoring" in message.get("messageText", "") for message in messages):
            raise Failure("CBMC ignored a part of the program")
        return {key: value for message in messages for key, value in message.items()}

    def properties(self):
        return self.cbmc("--show-properties")["properties"]

    def solve(self, properties, solver_option, *options):
        """CBMC passes no options to an external solver, so a script does."""
        solver = self.folder / "solver"
        solver.write_text(f'#!/bin/sh\nexec cadical {solver_option} "$@"\n')
        solver.chmod(0o755)
        names = [word for p in properties for word in ("--property", p["name"])]
        return self.cbmc("--slice-formula", "--external-sat-solver", solver, *names, *options)

    def counterexample(self, properties, solver_option):
        """The last step of a run that breaks one of those properties, or None if all hold."""
        report = self.solve(properties, solver_option, "--stop-on-fail")
        if report["cProverStatus"] == "success":
            return None
        return next(step for step in reversed(report["trace"]) if step["stepType"] == "failure")

    def prove(self):
        """Every claim has to hold, and every POSSIBLE has to be met."""
        self.compile(ROOT)
        groups = {name: [] for name in [POSSIBLE, *self.proof.get("apart", []), ""]}
        for p in self.properties():
            next(group for name, group in groups.items() if name in p["description"]).append(p)
        if not all(groups.values()):
            raise Failure("it lacks a POSSIBLE, or a property that `apart` names")
        cases = groups.pop(POSSIBLE)
        for group in groups.values():
            step = self.counterexample(group, "--unsat --reverse=1")
            if step:
                raise Failure(describe(step, step["reason"]))
        for case in cases:
            if not self.counterexample([case], "--plain"):
                raise Failure(f"vacuous: no run meets {describe(case, case['description'])}")
        return "proved"

    def catch(self, fault):
        """The named property has to fail in a copy of the source that has the fault."""
        copy = self.folder / "copy"
        for part in ("include", "src", "cose", "tests/proofs"):
            shutil.copytree(ROOT / part, copy / part)
        path = copy / fault["file"]
        text = path.read_text()
        if text.count(fault["old"]) != 1:
            raise Failure(f"{fault['file']} no longer has exactly one `{fault['old']}`")
        path.write_text(text.replace(fault["old"], fault["new"]))
        self.compile(copy)
        named = [p for p in self.properties() if fault["breaks"] in p["description"]]
        if not named:
            raise Failure(f"no property is called \"{fault['breaks']}\"")
        step = self.counterexample(named, "--plain")
        if not step or fault["breaks"] not in step["reason"]:
            raise Failure(f"\"{fault['breaks']}\" holds in spite of `{fault['new']}`")
        return f"caught a fault in {fault['file']} by \"{fault['breaks']}\""


def describe(located, what):
    place = located.get("sourceLocation", {})
    return f"{Path(place.get('file', '')).name}:{place.get('line')}: {what}"


def builds_of(proof):
    return proof.get("builds", ["32-small"])


def check_table(proofs):
    """Each proof has a fault, and each contract that one uses has a proof that does not use it."""
    provers = {function: name for name, p in proofs.items() for function in p.get("proves", [])}
    needs = {}
    for name, proof in proofs.items():
        functions = {use.split(":")[0] for use in proof.setdefault("uses", [])} - LIBC
        if functions - provers.keys():
            sys.exit(f"{name}: nothing proves {', '.join(functions - provers.keys())}")
        if not proof.get("faults"):
            sys.exit(f"{name}: it has no planted fault")
        needs[name] = {provers[function] for function in functions}
    graphlib.TopologicalSorter(needs).prepare()


def perform(name, proof, build, fault, keep):
    with tempfile.TemporaryDirectory() as folder:
        job = Job(name, proof, build, folder)
        try:
            passed, verdict = True, job.catch(fault) if fault else job.prove()
        except Failure as failure:
            passed, verdict = False, f"FAILED: {failure}"
            if keep and job.program.exists():
                shutil.copy(job.program, keep / f"{name}-{build}.goto")
    print(f"{name:18} {build:8} {job.seconds:4.0f} s  {verdict}", flush=True)
    return passed, job.seconds


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("--only", choices=["proofs", "faults"])
    parser.add_argument("--build", choices=BUILDS, help="in place of each proof's own builds")
    parser.add_argument("--keep", type=Path, help="a folder for the programs that fail")
    parser.add_argument("names", nargs="*", metavar="PROOF")
    args = parser.parse_args()
    proofs = tomllib.loads((HERE / "proofs.toml").read_text())
    check_table(proofs)

    work = []
    for name in args.names or proofs:
        if name not in proofs:
            sys.exit(f"there is no proof {name}; there are: {' '.join(proofs)}")
        proof = proofs[name]
        if args.only != "faults":
            builds = [args.build] if args.build else builds_of(proof)
            work += [(name, proof, build, None) for build in builds]
        if args.only != "proofs":
            work += [(name, proof, fault.get("build", builds_of(proof)[0]), fault)
                     for fault in proof["faults"]]
    with ThreadPoolExecutor(args.jobs) as pool:
        outcomes = list(pool.map(lambda item: perform(*item, args.keep), work))
    failed = sum(not passed for passed, _ in outcomes)
    if failed:
        sys.exit(f"proofs: {failed} of {len(work)} runs failed")
    faults = sum(fault is not None for *_, fault in work)
    print(f"proofs: {len(work) - faults} runs proved and {faults} planted faults caught, "
          f"in {sum(seconds for _, seconds in outcomes):.0f} s of CPU")


main()
