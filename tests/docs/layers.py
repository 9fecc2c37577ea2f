"""Holds the code to docs/architecture.md: outside src/, only its five inner headers are included,
and no two files depend on each other, however indirectly. A header counts with its C file."""
import graphlib
import os
import re
import sys
from pathlib import Path

os.chdir(Path(__file__).resolve().parents[2])
if len(list(Path("src/inner").iterdir())) > 5:
    sys.exit("src/inner has more than five headers")

needs = {}
for file in [f for top in ("src", "cose", "cli") for f in Path(top).rglob("*.[ch]")]:
    for name in re.findall(r'^#include "(?!corbel/)(.*)"', file.read_text(), re.M):
        header = Path(os.path.normpath(file.parent / name))
        if file.parts[0] != "src" and header.parts[0] == "src" and header.parts[1] != "inner":
            sys.exit(f"{file}: {header} is private to the codec")
        if header.with_suffix("") != file.with_suffix(""):
            needs.setdefault(file.with_suffix(""), set()).add(header.with_suffix(""))
try:
    graphlib.TopologicalSorter(needs).prepare()
except graphlib.CycleError as circle:
    sys.exit("a circle: " + " <- ".join(map(str, circle.args[1])))
