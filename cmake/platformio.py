"""Tells PlatformIO which files to compile. A project picks the parts of sources.txt by
`custom_corbel_parts`; the default is the codec, and messages and tokens with PSA keys."""
from pathlib import Path

Import("env")  # noqa: F821 (PlatformIO defines both names)
build = env  # noqa: F821

parts = build.GetProjectOption("custom_corbel_parts", "cbor psa").split()
listing = Path(build.Dir(".").srcnode().abspath, "sources.txt").read_text()
rows = [line.split() for line in listing.splitlines()]
folders = [folder for row in rows if row and row[0] in parts for folder in row[1:]]
build.Replace(SRC_FILTER=["-<*>"] + [f"+<{folder}/*.c>" for folder in folders])
