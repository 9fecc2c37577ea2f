"""token verify in batches, and among many keys."""
import hashlib
import json
import subprocess
import unittest

from support import (COMMAND, KEY, MB, PUBLIC_KEY, REFUSED, VERIFY, VERIFY_TOKEN, ToolTest,
                     base64url, providers, tampered)

LINES = (*VERIFY_TOKEN, "--lines")


def outcomes(output):
    return [json.loads(line).get("code", "ok") for line in output.splitlines()]


class Batches(ToolTest):
    def setUp(self):
        super().setUp()
        self.good = self.sign_claims("{1: \"a\", 10: h'0001020304050607'}")
        self.old = self.sign_claims('{"exp": 5}')

    def test_each_token_gets_its_claims_or_a_code_in_order(self):
        tokens = [self.good, self.old, tampered(self.good)] * 20
        for jobs in (1, 3):
            for mode, given in (("--seq", b"".join(tokens)),
                                ("--lines", "\n".join(token.hex() for token in tokens))):
                printed = self.output(*VERIFY_TOKEN, mode, "--jobs", jobs, stdin=given,
                                      status=REFUSED)
                self.assertEqual(outcomes(printed), ["ok", "expired", "signature"] * 20)
                lines = [json.loads(line) for line in printed.splitlines()]
                self.assertEqual([line["index"] for line in lines], list(range(60)))
                self.assertEqual(lines[57]["claims"], {"iss": "a", "eat_nonce": "AAECAwQFBgc"})
                self.assertNotIn("claims", lines[58])

    def test_messages_get_a_code_too(self):
        printed = self.output(*VERIFY, "--seq", stdin=self.old + tampered(self.old), status=REFUSED)
        self.assertEqual(outcomes(printed), ["ok", "signature"])

    def test_a_request_brings_its_nonce_and_gets_its_id_back(self):
        token = base64url(self.good)
        requests = [{"token": token, "nonce": "AAECAwQFBgc", "id": {"a": [1, "\x1b"]}},
                    {"token": token, "nonce": "AAECAwQFBgg", "id": {"1": 2, "(a": 1.5}},
                    {"token": token, "nonce": "AAECAwQFBgd", "id": "with spare bits"},
                    {"token": token, "nonse": "AAECAwQFBgg", "id": "three"},
                    {"token": token, "nonce": "", "id": None}]
        printed = self.output(*LINES, stdin="\r\n".join(map(json.dumps, requests)), status=REFUSED)
        self.assertEqual(outcomes(printed), ["ok", "nonce", "base64", "syntax", "base64"])
        self.assertEqual([json.loads(line)["id"] for line in printed.splitlines()],
                         [request["id"] for request in requests])

    def test_a_bad_line_costs_one_verdict(self):
        good = self.good.hex().encode()
        for bad in (b"", b"\xff\0!", b'{"token": ', b'{"id": ' + b"[" * 5000, b"a" * (80 * MB)):
            printed = self.output(*LINES, stdin=b"\n".join([good, bad, good, b""]), status=REFUSED,
                                  memory=160 * MB)
            self.assertEqual([code == "ok" for code in outcomes(printed)], [True, False, True])

    def test_utf16_is_named(self):
        printed = self.output(*LINES, stdin=self.good.hex().encode("utf-16"), status=REFUSED)
        self.assertIn("UTF-16", json.loads(printed)["error"])

    def test_each_line_is_answered_before_the_next_is_sent(self):
        for jobs in ("1", "2"):
            with subprocess.Popen([*COMMAND, *map(str, LINES), "--jobs", jobs], text=True,
                                  stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                                  stderr=subprocess.DEVNULL) as tool:
                for token, expected in ((self.good, "ok"), (self.old, "expired")) * 2:
                    print(token.hex(), file=tool.stdin, flush=True)
                    self.assertEqual(outcomes(tool.stdout.readline()), [expected])

    def test_need_and_format(self):
        self.assertIn("iss", self.verified_claims(self.good, "--need", "iss", "--need", "10"))
        self.refused("missing.*sub", *VERIFY_TOKEN, "--need", "sub", stdin=self.good)
        scoped = self.sign_claims('{"scope": "x"}')
        self.refused("missing", *VERIFY_TOKEN, "--need", "scope", stdin=scoped)
        self.assertIn("scope", self.verified_claims(scoped, "--need", '"scope"'))
        printed = self.text(*VERIFY_TOKEN, "--format", "edn", stdin=self.good)
        self.assertEqual(self.encode(printed), self.encode("{1: \"a\", 10: h'0001020304050607'}"))


class Schemas(ToolTest):
    def setUp(self):
        super().setUp()
        self.schema = ("--schema", self.file("s.cddl", 'a = {1: "a", ? 6: 0..9}\nb = {1: gone}'))

    def test_claims_that_do_not_match_are_not_printed(self):
        good, bad = self.sign_claims('{1: "a"}'), self.sign_claims('{1: "a", 6: 10}')
        self.assertEqual(self.verified_claims(good, *self.schema), {"iss": "a"})
        self.refused("/6", *VERIFY_TOKEN, *self.schema, stdin=bad)
        self.misused("gone", *VERIFY_TOKEN, *self.schema, "--rule", "b", stdin=good)
        self.misused("--schema", *VERIFY_TOKEN, "--rule", "b", stdin=good)
        printed = self.output(*VERIFY_TOKEN, *self.schema, "--seq", "--jobs", 2,
                              stdin=good + bad + good, status=REFUSED)
        self.assertEqual(["claims" in json.loads(line) for line in printed.splitlines()],
                         [True, False, True])

    def test_claims_in_the_header_count_too(self):
        good = self.sign_claims("{6: 1}", "--protected", '{15: {1: "a"}}')
        self.assertEqual(self.verified_claims(good, *self.schema), {"iss": "a", "iat": 1})
        bad = self.sign_claims('{1: "a"}', "--protected", "{15: {6: 10}}")
        self.refused("/6", *VERIFY_TOKEN, *self.schema, stdin=bad)

    def test_a_bundles_sets_are_matched_in_place_of_their_digests(self):
        schema = self.file("b.cddl", 'a = {? 1: tstr, 266: {* tstr => {261: 0..9}}}')

        def bundle(*uptimes, header="{}"):
            sets = {f"m{i}": self.encode(f"{{261: {n}}}") for i, n in enumerate(uptimes)}
            digests = ", ".join(f"\"{name}\": [-16, h'{hashlib.sha256(cbor).hexdigest()}']"
                                for name, cbor in sets.items())
            token = self.sign_claims(f"{{266: {{{digests}}}}}", "--protected", header)
            chunked = ", ".join(f"\"{name}\": (_ h'{cbor.hex()}')" for name, cbor in sets.items())
            return self.encode(f"602([h'{token.hex()}', {{{chunked}}}])")

        self.verified_claims(bundle(1, 2), "--schema", schema)
        self.verified_claims(bundle(1, 2, header='{15: {1: "a"}}'), "--schema", schema)
        self.refused("/266/m1/261", *VERIFY_TOKEN, "--schema", schema, stdin=bundle(1, 10))


class ManyKeys(ToolTest):
    def setUp(self):
        super().setUp()
        stranger = self.output("key", "--public", "--format", "jwk", stdin=self.output("keygen"))
        keys = [{**json.loads(stranger), "kid": f"device-{i}"} for i in range(5000)]
        ours = self.output("key", "--format", "jwk", PUBLIC_KEY)
        keys[4000] = {**json.loads(ours), "kid": "ours"}
        self.verify = ("token", "verify", "--key", self.file("all", json.dumps({"keys": keys})))

    def test_a_kid_finds_its_key(self):
        for crypto in providers():
            token = self.sign_claims('{"iss": "a"}', "--kid", "ours")
            self.assertIn(b'"iss":"a"', self.output(*self.verify, "--crypto", crypto, stdin=token))
        self.refused("signature", *self.verify, stdin=self.sign_claims("{}", "--kid", "device-7"))

    def test_with_no_kid_the_refusal_names_the_way_out(self):
        self.refused("--key-by", *self.verify, stdin=self.sign_claims('{"iss": "ours"}'))

    def test_a_claim_finds_its_key_and_no_other(self):
        by_issuer = (*self.verify, "--key-by", "iss")
        self.assertIn(b"ours", self.output(*by_issuer, stdin=self.sign_claims('{"iss": "ours"}')))
        posing = self.sign_claims('{"iss": "device-7"}', "--kid", "ours")
        self.refused("signature", *by_issuer, stdin=posing)
        header = '{3: "text/plain", 15: {1: "device-7"}}'
        posing = self.sign("--protected", header, payload=self.encode('{1: "ours"}'))
        self.refused('signature.*by --key-by, is "device-7"', *by_issuer, stdin=posing)
        self.refused("--key-by iss", *by_issuer, stdin=self.sign_claims("{}", "--kid", "ours"))


class Embedded(ToolTest):
    def test_a_path_leads_through_tags_and_wrapping(self):
        message = self.diag(self.sign())
        outer = self.encode(f'107({{"docs": [0, 24(<<{{-2: <<{message}>>}}>>)]}})')
        self.assertEqual(self.text(*VERIFY, "--at", "/docs/1/-2", stdin=outer), "open the valve")
        self.assertIn("ES256", self.text("inspect", "--at", "/docs/1/-2", stdin=outer))
        self.refused("no 5 in /docs/", *VERIFY, "--at", "/docs/5/-2", stdin=outer)
        self.refused("neither an array nor a map", *VERIFY, "--at", "/docs/0/0", stdin=outer)
        self.misused("slashes", *VERIFY, "--at", "docs", stdin=outer)
        self.refused("107.*--at", *VERIFY, stdin=outer)

    def test_each_item_of_a_batch_is_entered(self):
        token = self.diag(self.output("token", "sign", "--key", KEY, stdin="{}"))
        items = self.encode(f'{{"t": {token}}}') + self.encode("{}")
        printed = self.output(*VERIFY_TOKEN, "--seq", "--at", "/t", stdin=items, status=REFUSED)
        self.assertEqual(outcomes(printed), ["ok", "not_found"])


if __name__ == "__main__":
    unittest.main()
