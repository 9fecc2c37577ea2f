"""The bare proofs of the Certificate Transparency library's tests, by the verdicts of RFC 9162."""
import json
import subprocess

from corpus import CORPUS
from support import SOURCE, TOOL, ToolTest

FIELDS = {"inclusion": ("tree_size", "leaf_index", "leaf_hash"),
          "consistency": ("size2", "size1", "old_root")}


class MerkleProofs(ToolTest):
    def test_only_the_good_ones_lead_to_their_root(self):
        program = self.dir / "follow_proof"
        subprocess.run(["cc", f"-I{SOURCE}/include", SOURCE / "tests/corpus/follow_proof.c",
                        f"-L{TOOL.parent}", "-lcorbel-cose", "-lcorbel-cbor", "-lmbedcrypto",
                        "-o", program], check=True)
        lines = (CORPUS / "signing/receipts/merkle-proofs.jsonl").read_text().splitlines()
        self.assertGreaterEqual(len(lines), 196)
        for case in map(json.loads, lines):
            with self.subTest(case["name"]):
                words = [str(case[name]) for name in FIELDS[case["kind"]]]
                root = subprocess.check_output([program, case["kind"], *words, *case["path"]])
                self.assertEqual(root.decode() == case["root"], case["expect"] == "ok", root)
