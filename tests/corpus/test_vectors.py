"""The test vectors of the IETF's CBOR working group."""
import io

import cbor2

from corpus import CORPUS
from support import ToolTest

FILES = sorted((CORPUS / "cbor").glob("*.cbor"))


def parts(container):
    """The encodings of the items in a definite-length array or map."""
    info = container[0] & 31
    stream = io.BytesIO(container)
    start = stream.seek(1 + (0 if info < 24 else 1 << info - 24))
    while start < len(container):
        cbor2.load(stream)
        yield container[start:stream.tell()]
        start = stream.tell()


def members(encoded_map):
    items = list(parts(encoded_map))
    return dict(zip(map(cbor2.loads, items[::2]), items[1::2]))


def vectors():
    """Each test with what its file says of all. `decoded` stays as it is encoded in the file."""
    for path in FILES:
        common = members(path.read_bytes())
        for test in parts(common.pop("tests")):
            yield {name: value if name == "decoded" else cbor2.loads(value)
                   for name, value in {**common, **members(test)}.items()}


def joined(tests, field):
    return b"".join(test[field] for test in tests)


class Vectors(ToolTest):
    def convert(self, command, content, *args):
        return self.output(command, "--seq", *args, stdin=content)

    def test_each_edn_file_encodes_to_its_cbor_file_and_back(self):
        self.assertGreaterEqual(len(FILES), 12)
        for path in FILES:
            with self.subTest(path.name):
                cbor = path.read_bytes()
                self.assertEqual(self.output("encode", path.with_suffix(".edn")), cbor)
                self.assertEqual(self.encode(self.output("diag", path)), cbor)

    def test_good_items_have_their_values(self):
        good = [vector for vector in vectors() if not vector.get("fail")]
        self.assertGreaterEqual(len(good), 169)
        items = joined(good, "encoded")
        self.convert("check", items)
        self.convert("check", joined((v for v in good if v.get("roundtrip", True)), "encoded"),
                     "--profile", "basic")
        self.assertEqual(self.output("encode", "--seq", stdin=self.convert("diag", items)), items)
        self.assertEqual(self.convert("normalize", items, "--profile", "cde"),
                         self.convert("normalize", joined(good, "decoded"), "--profile", "cde"))

    def test_bad_items_are_refused(self):
        bad = [vector for vector in vectors() if vector.get("fail")]
        self.assertGreaterEqual(len(bad), 47)
        for vector in bad:
            for command in ("check", "normalize"):
                with self.subTest(vector["description"], command=command):
                    self.refused("offset", command, "--in", "binary", stdin=vector["encoded"])
