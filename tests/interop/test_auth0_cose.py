"""@auth0/cose verifies what we sign, and we verify what it signs."""
import json
import subprocess
from collections import namedtuple
from pathlib import Path

from support import DATA, KEY, PAYLOAD, PUBLIC_KEY, ToolTest, tampered

SECRET = bytes(range(64))
PROVIDERS = ("mbedtls", "openssl")
PAYLOADS = (b"", bytes(range(256)) * 260)  # heads of one and of five bytes

Case = namedtuple("Case", "type names algs providers", defaults=[PROVIDERS])
CASES = [
    Case("Sign1", ["p256"], ["ES256"]),
    Case("Sign1", ["p384"], ["ES384"]),
    Case("Sign1", ["p521"], ["ES512"]),
    *(Case("Sign1", ["rsa"], [alg]) for alg in ("PS256", "PS384", "PS512", "RS256")),
    *(Case("Sign1", [name], ["EdDSA"], ["openssl"]) for name in ("ed25519", "ed448")),
    *(Case("Mac0", [], [alg]) for alg in ("HS256", "HS384", "HS512")),
    Case("Sign", ["p256", "p521", "rsa"], ["ES256", "ES512", "PS256"]),
]


def peer(requests):
    script = Path(__file__).with_name("peer.cjs")
    return json.loads(subprocess.check_output(["node", script], input=json.dumps(requests),
                                              text=True, timeout=600))


def request(case, suffix, **fields):
    keys = [(DATA / f"{name}{suffix}").read_text() for name in case.names] or [SECRET.hex()]
    return {"type": case.type, "algs": case.algs, "keys": keys, **fields}


class Auth0Cose(ToolTest):
    def keys(self, case, suffix, provider):
        files = [f"--key={DATA / name}{suffix}" for name in case.names]
        alg = ["--alg", *case.algs] if len(case.algs) == 1 else []
        return [*(files or ["--secret", self.file("secret", SECRET)]), *alg, "--crypto", provider]

    def test_it_verifies_what_we_sign(self):
        signed = [(case, payload, self.output("sign", *self.keys(case, ".pem", provider),
                                              "--kid", provider, stdin=payload))
                  for case in CASES for provider in case.providers for payload in PAYLOADS]
        answers = peer([request(case, ".pub.pem", message=form.hex())
                        for case, _, message in signed for form in (message, tampered(message))])
        self.assertEqual(len(answers), 2 * len(signed))
        for (case, payload, _), good, bad in zip(signed, answers[::2], answers[1::2]):
            self.assertEqual((good, bad), (payload.hex(), None), case)

    def test_we_verify_what_it_signs(self):
        jobs = [(case, payload) for case in CASES for payload in PAYLOADS]
        answers = peer([request(case, ".pem", payload=payload.hex()) for case, payload in jobs])
        self.assertEqual(len(answers), len(jobs))
        for (case, payload), message in zip(jobs, map(bytes.fromhex, answers)):
            for provider in case.providers:
                verify = ("verify", "--all", *self.keys(case, ".pub.pem", provider))
                self.assertEqual(self.output(*verify, stdin=message), payload)
                self.refused("does not verify", *verify, stdin=tampered(message))

    def test_it_verifies_a_detached_payload_with_external_data(self):
        message = self.output("sign", "--key", KEY, "--detached", "--aad", self.file("aad", b"\1"),
                              stdin=PAYLOAD)
        common = {"type": "Sign1", "keys": [PUBLIC_KEY.read_text()], "message": message.hex(),
                  "detached": PAYLOAD.hex()}
        self.assertEqual(peer([{**common, "aad": "01"}, {**common, "aad": "02"}]),
                         [PAYLOAD.hex(), None])
