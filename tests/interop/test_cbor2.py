"""Our decoding and encoding against those of cbor2, on seeded random items.

Values reach the tool, and leave it, as diagnostic notation, which this file writes by itself.
"""
import io
import json
import math
import random
import struct

# The half of cbor2 that is written in Python: in 5.4, that in C makes no half float from 32,768 up.
from cbor2.decoder import load, loads
from cbor2.encoder import dumps
from cbor2.types import CBORTag, undefined

from support import ToolTest

COUNT = 3000
ALPHABET = "az09 \"\\/\n\0\x7f\u00e9\u6c34\ufffd\U0001f511"
FLOAT_NAMES = {"inf": "Infinity", "-inf": "-Infinity", "nan": "NaN"}


def random_integer(rng):
    bits = rng.choice([0, 4, 5, 8, 16, 32, 63, 64, 200])
    return rng.choice([1, -1]) * rng.choice([rng.getrandbits(bits), 2 ** bits + rng.randint(-1, 1)])


def random_float(rng):
    form = rng.choice("efd")
    number, = struct.unpack(form, rng.randbytes(struct.calcsize(form)))
    return math.nan if math.isnan(number) else number


def random_text(rng):
    return "".join(rng.choices(ALPHABET, k=rng.choice([0, 1, 5, 30])))


def random_bytes(rng):
    return rng.randbytes(rng.choice([0, 1, 23, 24, 256]))


def random_key(rng):
    return rng.choice([random_integer, random_text, random_bytes])(rng)


def random_item(rng, depth=0):
    kind = rng.randrange(7 if depth < 3 else 4)
    size = rng.choice([0, 1, 3, 6, 25 if depth == 0 else 2])
    if kind < 2:
        return random_key(rng)
    if kind == 2:
        return random_float(rng)
    if kind == 3:
        return rng.choice([None, True, False, undefined, math.inf, -0.0])
    if kind == 4:
        return [random_item(rng, depth + 1) for _ in range(size)]
    if kind == 5:
        return {random_key(rng): random_item(rng, depth + 1) for _ in range(size)}
    return CBORTag(rng.choice([6, 99, 7000, 2 ** 32]), random_item(rng, depth + 1))


def notation(item):
    if isinstance(item, list):
        return f"[{', '.join(map(notation, item))}]"
    if isinstance(item, dict):
        return "{" + ", ".join(f"{notation(k)}: {notation(v)}" for k, v in item.items()) + "}"
    if isinstance(item, CBORTag):
        return f"{item.tag}({notation(item.value)})"
    if isinstance(item, bytes):
        return f"h'{item.hex()}'"
    if isinstance(item, float):
        return FLOAT_NAMES.get(repr(item), repr(item))
    return "undefined" if item is undefined else json.dumps(item)


def encodings(items, **options):
    return [dumps(item, **options) for item in items]


class Cbor2(ToolTest):
    @classmethod
    def setUpClass(cls):
        rng = random.Random(8949)
        cls.items = [random_item(rng) for _ in range(COUNT)]
        cls.notations = [notation(item) for item in cls.items]

    def convert(self, command, content, *args):
        return self.output(command, "--seq", *args, stdin=content)

    def assert_bytes(self, sequence, expected):
        stream = io.BytesIO(sequence)
        for text, item in zip(self.notations, expected):
            self.assertEqual(stream.read(len(item)).hex(), item.hex(), text)
        self.assertEqual(stream.read(), b"")

    def assert_values(self, sequence):
        """By notation, which tells 1 from 1.0 and true, and 0.0 from -0.0."""
        stream = io.BytesIO(sequence)
        for text in self.notations:
            self.assertEqual(notation(load(stream)), text)
        self.assertEqual(stream.read(), b"")

    def test_it_decodes_what_we_encode(self):
        self.assert_values(self.convert("encode", ",\n".join(self.notations)))

    def test_we_rewrite_what_it_encodes_and_keep_the_values(self):
        theirs = b"".join(encodings(self.items))
        self.assert_values(self.convert("normalize", theirs, "--profile", "preferred-plus"))
        self.assertEqual(self.convert("encode", self.convert("diag", theirs)), theirs)

    def test_we_print_the_values_that_it_encodes(self):
        rng = random.Random(1)
        floats = filter(math.isfinite, (random_float(rng) for _ in range(COUNT)))
        values = [[random_integer(rng), random_text(rng), number] for number in floats]
        printed = self.diag(dumps(values, canonical=True))
        self.assertEqual(notation(json.loads(printed)), notation(values))

    def test_length_first_is_its_canonical_form(self):
        canonical = encodings(self.items, canonical=True)
        profile = ("--profile", "length-first")
        self.assert_bytes(self.convert("encode", ",\n".join(self.notations), *profile), canonical)
        for other in ("deterministic", "deterministic-indefinite"):
            ours = self.convert("normalize", b"".join(canonical), "--profile", other)
            self.refused("order|indefinite", "check", "--seq", *profile, stdin=ours)
            self.assert_bytes(self.convert("normalize", ours, *profile), canonical)
        self.convert("check", b"".join(canonical), *profile)

    def test_deterministic_order_is_that_of_its_encoded_keys(self):
        rng = random.Random(2)
        table = {random_key(rng): 0 for _ in range(COUNT)}
        ours = loads(self.output("normalize", stdin=dumps(table)))
        self.assertEqual(list(ours), sorted(table, key=dumps))
