"""Compiles and runs the examples in the README and the manual, and follows their links.

usage: check.py BUILD_DIRECTORY

A C block is a whole program, which has to exit with 0, or else a file of functions. The sh blocks
of a page are one script, run in an empty directory.
"""
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[2]
BUILD = Path(sys.argv[1]).resolve()
COMPILER = ["cc", "-std=c11", "-Wall", "-Wextra", "-Werror", f"-I{SOURCE / 'include'}"]
LIBRARIES = [f"-L{BUILD}", "-lcorbel-openssl", "-lcorbel-cose", "-lcorbel-cddl", "-lcorbel-cbor",
             "-lmbedx509", "-lmbedcrypto", "-lcrypto"]
ENVIRONMENT = dict(os.environ, PATH=f"{BUILD}:{os.environ['PATH']}", CORBEL_SOURCE=str(SOURCE))


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```$", page.read_text(), re.M | re.S)


def run(page, directory, *command):
    done = subprocess.run(command, cwd=directory, env=ENVIRONMENT, stdin=subprocess.DEVNULL,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    if done.returncode != 0:
        sys.exit(f"{done.stdout.decode(errors='replace')}\n{page.name}: an example failed")


def check_c(page, block, directory):
    if re.search(r"\bassert\(", block):
        sys.exit(f"{page.name}: an example has assert(), which NDEBUG would take away")
    Path(directory, "example.c").write_text(block)
    if "int main(" in block:
        for flags in ([], ["-DNDEBUG"]):
            run(page, directory, *COMPILER, *flags, "example.c", *LIBRARIES, "-o", "example")
            run(page, directory, "./example")
    else:
        run(page, directory, *COMPILER, "-c", "example.c")


def check_names(page, declared):
    for name in re.findall(r"`((?:corbel|CORBEL)_\w*[a-zA-Z0-9])[`(]", page.read_text()):
        if not re.search(rf"\b{name}\b", declared):
            sys.exit(f"{page.name}: there is no {name}")


def check_links(page):
    prose = re.sub(r"```.*?```|`[^`]*`", "", page.read_text(), flags=re.S)
    for target in re.findall(r"\]\((?!https?:)([^)#]+)", prose):
        if not (page.parent / target).exists():
            sys.exit(f"{page.name}: there is no {target}")


def main():
    sources = [SOURCE / "CMakeLists.txt", SOURCE / "cli/CMakeLists.txt",
               *SOURCE.glob("include/corbel/*.h"),
               *SOURCE.glob("cose/**/*.h"), *SOURCE.glob("cmake/*.*")]
    declared = "".join(path.read_text() for path in sources)
    count = 0
    for page in [SOURCE / "README.md", *sorted(SOURCE.glob("docs/*.md"))]:
        check_links(page)
        check_names(page, declared)
        programs, commands = blocks(page, "c"), blocks(page, "sh")
        with tempfile.TemporaryDirectory() as directory:
            run(page, directory, "bash", "-e", "-x", "-o", "pipefail", "-c", "".join(commands))
            for block in programs:
                check_c(page, block, directory)
        count += len(programs) + len(commands)
    print(f"docs: {count} examples ran")


main()
