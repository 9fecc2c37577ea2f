"""Runs the examples of the README and the manual, and checks their links, names and statuses.

usage: check.py BUILD_DIRECTORY [PAGE]...

Each page gets a directory that looks like the checkout after examples/demo. Its fenced blocks are:

  c       a program, which has to exit with 0, or a file of functions, which has to compile. One
          that starts with "/* NAME.c:" or "/* NAME.h:" is saved for the page's commands to use.
  sh      commands; those of a page are one script.
  output  lines that the script has to print, in that order.
"""
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[2]
BUILD = Path(sys.argv[1]).resolve()
WARNINGS = ["-std=c11", "-Wall", "-Wextra", "-Werror"]
LIBRARIES = [f"-L{BUILD}", "-lcorbel-openssl", "-lcorbel-cose", "-lcorbel-cddl", "-lcorbel-cbor",
             "-lmbedx509", "-lmbedcrypto", "-lcrypto"]
DEMO_BUILDS = ["corbel", "libcorbel-cbor.a", "libcorbel-cose.a"]
# A newcomer types these pages' commands first, and has no corbel on the PATH.
FIRST_PAGES = ["README.md", "docs/getting-started.md"]


class Fault(Exception):
    pass


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```$", page.read_text(), re.M | re.S)


def without_blocks(page):
    return re.sub(r"^```.*?^```$", "", page.read_text(), flags=re.M | re.S)


def run(directory, *command, path=os.environ["PATH"]):
    done = subprocess.run(command, cwd=directory, env=dict(os.environ, PATH=path),
                          stdin=subprocess.DEVNULL, capture_output=True, text=True,
                          errors="replace")
    if done.returncode != 0:
        raise Fault(f"an example failed\n{done.stdout}{done.stderr}")
    return done.stdout


def imitate_checkout(directory):
    (directory / "include").symlink_to(SOURCE / "include")
    (directory / "build").mkdir()
    for name in DEMO_BUILDS:
        (directory / "build" / name).symlink_to(BUILD / name)


def path_for(page, directory):
    if page.relative_to(SOURCE).as_posix() not in FIRST_PAGES:
        return f"{BUILD}:{os.environ['PATH']}"
    # A corbel that happens to be installed must not make the commands work.
    absent = directory / "absent/corbel"
    absent.parent.mkdir()
    absent.write_text("#!/bin/sh\necho 'corbel is not on the PATH' >&2\nexit 127\n")
    absent.chmod(0o755)
    return f"{absent.parent}:{os.environ['PATH']}"


def file_name(block):
    named = re.match(r"/\* (\w+\.[ch]):", block)
    return named and named[1]


def check_commands(page, directory):
    """Runs the sh blocks, saving each named C block wherever the script then is."""
    script = ""
    for language, block in re.findall(r"^```(c|sh)\n(.*?)^```$", page.read_text(), re.M | re.S):
        if language == "sh":
            script += block
        elif name := file_name(block):
            script += f"cat >{name} <<'END_OF_FILE'\n{block}END_OF_FILE\n"
            if name.endswith(".c"):
                script += f"cc {' '.join(WARNINGS)} -I'{SOURCE}/include' -fsyntax-only {name}\n"
    printed = run(directory, "bash", "-e", "-x", "-o", "pipefail", "-c", script,
                  path=path_for(page, directory))
    rest = iter(printed.splitlines())
    for line in "".join(blocks(page, "output")).splitlines():
        if line not in rest:
            raise Fault(f"the commands did not print: {line}\nThey printed:\n{printed}")


def check_c(block, directory):
    if re.search(r"\bassert\(", block):
        raise Fault("an example has assert(), which NDEBUG would take away")
    if file_name(block):
        return
    (directory / "example.c").write_text(block)
    compiler = ["cc", *WARNINGS, "-Iinclude", "example.c"]
    if "int main(" in block:
        run(directory, *compiler, *LIBRARIES, "-o", "example")
        run(directory, "./example")
    else:
        run(directory, *compiler, "-c")


def check_examples(page):
    with tempfile.TemporaryDirectory() as name:
        directory = Path(name)
        imitate_checkout(directory)
        check_commands(page, directory)
        for block in blocks(page, "c"):
            check_c(block, directory)


def check_names(page):
    sources = ["CMakeLists.txt", "cli/CMakeLists.txt", "include/corbel/*.h", "cose/**/*.h",
               "cmake/*.*", ".ci/fuzz"]
    declared = "".join(path.read_text() for pattern in sources for path in SOURCE.glob(pattern))
    used = re.findall(r"`((?:corbel|CORBEL)_\w*[a-zA-Z0-9])[`(]", page.read_text())
    if unknown := set(used) - set(re.findall(r"\w+", declared)):
        raise Fault(f"there is no {', '.join(sorted(unknown))}")


def anchors(page):
    headings = re.findall(r"^#+ (.*)", without_blocks(page), re.M)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


def links(page):
    prose = re.sub(r"`[^`]*`", "", without_blocks(page))
    return [((page.parent / file).resolve() if file else page, anchor)
            for file, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose)]


def check_links(page):
    broken = [f"{os.path.relpath(target, SOURCE)}#{anchor}" for target, anchor in links(page)
              if not target.exists() or (anchor and anchor not in anchors(target))]
    if broken:
        raise Fault(f"links lead nowhere: {', '.join(broken)}")


def check_listed(page):
    readme = SOURCE / "README.md"
    if page != readme and page not in dict(links(readme)):
        raise Fault("the README does not link to this page")


def check_statuses(page):
    header = (SOURCE / "include/corbel/status.h").read_text()
    statuses = re.findall(r"^ +(CORBEL_OK|CORBEL_ERR_\w+)", header, re.M)
    rows = re.findall(r"^\| `(\w+)` \| [^|]+ \| [^|]+ \|$", page.read_text(), re.M)
    if wrong := [name for name in statuses + rows if rows.count(name) != statuses.count(name)]:
        raise Fault(f"each status needs one row, with a cause and a remedy: {', '.join(wrong)}")


def main():
    pages = [Path(name).resolve() for name in sys.argv[2:]]
    pages = pages or [SOURCE / "README.md", *sorted(SOURCE.glob("docs/**/*.md"))]
    checks = [(check, page) for page in pages
              for check in (check_listed, check_links, check_names, check_examples)]
    faults = []
    for check, page in [(check_statuses, SOURCE / "docs/statuses.md"), *checks]:
        try:
            check(page)
        except Fault as fault:
            faults.append(f"{page.relative_to(SOURCE)}: {fault}")
    if faults:
        sys.exit("\n".join(faults))
    count = sum(len(blocks(page, "(?:c|sh)")) for page in pages)
    print(f"docs: {count} examples ran")


main()
