"""Where other people's files are. None of them is part of the project."""
import json

from support import SOURCE

CORPUS = SOURCE.parent / "shared" / "corpus"


def cases(family):
    """What the family's listing says of each case, with `folder` added."""
    folder = CORPUS / "cose" / family
    lines = (folder / "cases.jsonl").read_text().splitlines()
    return [{**json.loads(line), "folder": folder} for line in lines]
