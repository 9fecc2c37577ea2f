"""Prints a header with its plain comments marked up for Doxygen, and its private parts left out.

usage: filter.py HEADER

README.md in this folder has the rules. Every line keeps its number.
"""
import re
import sys
from pathlib import Path

DOCS = Path(__file__).resolve().parents[1]
TEXT = r"(?:(?!\*/).)*"  # the inside of a comment
PRIVATE_PARTS = [
    r"^(?P<hide>#define CORBEL_\w+_H)$",
    r"^(?P<hide>/\* The rest is private.*)^#endif",
    r"^(?P<hide>/\* Private:.*?)\n\n",
    r"^(?P<hide> +/\* private \*/\n.*?)^}",
    r"^(?P<hide>[^\n]*; +/\* private \*/)$",
    r"The[\s*]+fields[\s*]+are[\s*]+private\.\s*\*/\n[^\n]*{\n(?P<hide>.*?)^}",
]


def hide_private_parts(header):
    for pattern in PRIVATE_PARTS:
        header = re.sub(pattern, lambda m: m[0].replace(m["hide"], "\n" * m["hide"].count("\n")),
                        header, flags=re.M | re.S)
    return header


def describe_statuses(header):
    """Puts each status's row of statuses.md in place of the headings in its enum."""
    table = re.sub(r"\[([^]]*)\]\([^)]*\)", r"\1", (DOCS / "statuses.md").read_text())
    rows = {name: f" /* {cause} {remedy} */"
            for name, cause, remedy in re.findall(r"^\| `(\w+)` \| (.*) \| (.*) \|$", table, re.M)}
    header = re.sub(r"^ +/\*.*\*/(?=\n +CORBEL_ERR_)", "", header, flags=re.M)
    return re.sub(r"^( +(CORBEL_\w+)(?: = \d+)?,?).*", lambda m: m[1] + rows.get(m[2], ""), header,
                  flags=re.M)


def split_declarators(header):
    """Gives a comment on "size_t line, column;" to both fields; Doxygen would give it to one."""
    def split(m):
        comment = " ".join((m["above"] or m["after"] or "").split())
        fields = " ".join(f"{m['type']} {name}; {comment}" for name in m["names"].split(", "))
        return "\n" * m[0].count("\n") + "    " + fields

    return re.sub(rf"^(?P<above> +/\*{TEXT}\*/\n)? +(?P<type>\w+) (?P<names>\w+(?:, \w+)+);"
                  rf"(?P<after> +/\*{TEXT}\*/)?", split, header, flags=re.M | re.S)


def mark_up_comments(name, header):
    def mark_up(comment):
        text = re.sub(r"`[^`]*`|([\\@<>#%&])", lambda m: "\\" + m[1] if m[1] else m[0], comment[1])
        if comment.start() == 0:
            return f"/** @file {name} @brief{text}*/"
        if header[:comment.start()].rsplit("\n", 1)[-1].strip():
            return f"/**<{text}*/"
        is_heading = header.startswith(("\n\n", "\n#include"), comment.end())
        return comment[0] if is_heading else f"/**{text}*/"

    return re.sub(rf"/\*({TEXT})\*/", mark_up, header, flags=re.S)


def main_page():
    conventions = re.search(r"## Conventions(.*?)##", (DOCS / "reference/README.md").read_text(),
                            re.S)[1]
    return ("/** @mainpage\nBrowse the [headers](files.html), or search for a name. "
            + re.sub(r"\[([^]]*)\]\([^)]*\)", r"\1", conventions.strip()) + "\n*/\n")


def main(path):
    header = hide_private_parts(path.read_text())
    if path.name == "status.h":
        header = describe_statuses(header)
    print(mark_up_comments(path.name, split_declarators(header)), end="")
    if path.name == "corbel.h":
        print(main_page())


main(Path(sys.argv[1]))
