"""Builds the API reference, and fails if a public name is missing from it or has no description.

To show that it would notice, it builds the reference with one more header, whose names have no
comments, and expects to find exactly those.
"""
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from xml.etree import ElementTree

SOURCE = Path(__file__).resolve().parents[2]

# Exported only because macros and inline functions refer to them.
PRIVATE_EXPORTS = r"corbel_(field_\w+|map_sorter|writer_start|writer_wrap)"

# Each bare name follows one with a comment, which must not count for both.
CANARY = """/* A header with names that lack comments. */
#define CANARY_GOOD_MACRO 1 /* described */
#define CANARY_MACRO 2
/* Described. */
void canary_good_function(void);
void canary_function(void);
static inline void canary_inline(void) {}
extern const int canary_variable;

/* A heading. */

typedef int canary_typedef;
typedef struct {
    int good_field; /* described */
    int field;
    int first, second;
} canary_struct;
typedef enum {
    CANARY_GOOD_ENUMERATOR, /* described */
    CANARY_ENUMERATOR
} canary_enum;
/* Described. */
enum { CANARY_CONSTANT };
"""
BARE = {f"canary.h: {name}" for name in (
    "CANARY_MACRO canary_function canary_inline canary_variable canary_typedef canary_struct field "
    "first second CANARY_ENUMERATOR canary_enum CANARY_CONSTANT").split()}


def is_described(element):
    return any("".join(element.find(part).itertext()).strip()
               for part in ("briefdescription", "detaileddescription"))


def entries(xml):
    """The header, name and element of each file, struct, member and enumerator."""
    for path in xml.glob("*.xml"):
        compound = ElementTree.parse(path).find("compounddef")
        if compound is None or compound.get("kind") in ("dir", "page"):
            continue
        header = Path(compound.find("location").get("file")).name
        yield header, compound.findtext("compoundname"), compound
        for member in [*compound.iter("memberdef"), *compound.iter("enumvalue")]:
            name = member.findtext("name")
            if name and not name.startswith("@"):  # an enum with no name
                yield header, name, member


def main():
    with tempfile.TemporaryDirectory() as directory:
        headers = Path(directory, "corbel")
        shutil.copytree(SOURCE / "include/corbel", headers)
        (headers / "canary.h").write_text(CANARY)
        subprocess.run([SOURCE / "docs/reference/generate", directory, headers], check=True,
                       stdout=subprocess.DEVNULL)
        found = list(entries(Path(directory, "xml")))

    bare = {f"{header}: {name}" for header, name, element in found if not is_described(element)}
    faults = [f"{name} has no comment" for name in sorted(bare - BARE)]
    faults += [f"{name} has no comment, and the check missed it" for name in sorted(BARE - bare)]

    # A filter that hid too much would pass the check above.
    names = {name for _, name, _ in found}
    exported = "".join(path.read_text() for path in SOURCE.glob("cmake/*.symbols")).split()
    faults += [f"{name} is exported, but is not in the reference" for name in exported
               if name not in names and not re.fullmatch(PRIVATE_EXPORTS, name)]
    if faults:
        sys.exit("\n".join(faults))
    print(f"reference: {sum(header != 'canary.h' for header, _, _ in found)} names are described")


main()
