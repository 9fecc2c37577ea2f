"""token verify on real tokens, whose claims are compared with what cbor2 finds in them."""
import json

import cbor2

from corpus import cases
from support import VERIFY_TOKEN, ToolTest, base64url, tampered

NONCE, LEGACY_NONCE, UEID, LEGACY_UEID, REALM_KEY = 10, -75008, 256, -75009, 44237
# Their signatures are good, but they are test data of a parser, and no PSA tokens.
NOT_PSA = {"iat-p_header_off": "claim .* is missing", "iat-correct_tagging": "not a map of claims"}
# Claims sets that are well-formed, but break a rule of RFC 9711.
NOT_EAT = {"eat-submods": "claim swversion"}


def content(case, field="message"):
    return (case["folder"] / case[field]).read_bytes()


def claims_in(token):
    return cbor2.loads(cbor2.loads(token).value[2])


def registered(claims):
    return {label: claims[label] for label in claims if isinstance(label, int) and label > 0}


def verify(case, *args):
    option = "--secret" if case["type"] == "mac0" else "--key"
    return ("token", "verify", option, case["folder"] / case["key"], *args)


class Tokens(ToolTest):
    def claims(self, command, token):
        return json.loads(self.output(*command, stdin=token))

    def test_dgc(self):
        tokens = cases("dgc")
        self.assertGreaterEqual(len(tokens), 50)
        for case in tokens:
            with self.subTest(case["name"]):
                token = content(case)
                if case["expect"] != "ok":
                    cause = "signature" if case["expect"] == "bad-signature" else "CBOR"
                    self.refused(cause, *verify(case), stdin=token)
                    continue
                command = verify(case, "--now", case["now"])
                if case["claims_expect"] == "expired":
                    self.refused("expired", *command, stdin=token)
                    continue
                if case["claims_expect"] == "issued-in-future":
                    self.refused("in the future", *command, "--check-iat", stdin=token)
                claims = self.claims(command, token)
                for name in ("iss", "iat", "exp"):
                    self.assertEqual(claims.get(name), case.get(name))
                self.assertIn("1", claims["-260"])  # the health certificate
                self.refused("expired", *verify(case, "--now", int(case["exp"]) + 1), stdin=token)

    def test_psa(self):
        tokens = [case for case in cases("psa") if case["key"]]
        self.assertGreaterEqual(len(tokens), 11)
        for case in tokens:
            with self.subTest(case["name"]):
                command, token = verify(case, "--profile", "psa"), content(case)
                if case["expect"] != "ok" or case["name"] in NOT_PSA:
                    self.refused(NOT_PSA.get(case["name"], "CBOR"), *command, stdin=token)
                    continue
                theirs = claims_in(token)
                nonce = theirs.get(NONCE) or theirs[LEGACY_NONCE]
                ours = self.claims((*command, "--nonce", nonce.hex()), token)
                self.assertEqual(len(ours), len(theirs))
                self.assertEqual(ours.get("ueid") or ours["arm_psa_UEID"],
                                 base64url(theirs.get(UEID) or theirs[LEGACY_UEID]))
                self.refused("nonce", *command, "--nonce", tampered(nonce).hex(), stdin=token)

    def test_cca(self):
        named = {case["name"]: case for case in cases("cca")}
        platforms = [case for name, case in named.items() if name.endswith("-platform")]
        self.assertGreaterEqual(len(platforms), 4)
        for case in platforms:
            with self.subTest(case["name"]):
                token = content(case, "container")
                realm_case = named[case["name"].replace("-platform", "-realm")]
                parts = content(case), content(realm_case)
                platform, realm = map(claims_in, parts)
                ours = self.claims(verify(case, "--nonce", realm[NONCE].hex()), token)
                self.assertEqual(ours["cca-platform-token"]["ueid"], base64url(platform[UEID]))
                self.assertEqual(ours["cca-realm-delegated-token"]["cca-realm-public-key"],
                                 base64url(realm[REALM_KEY]))
                self.refused("nonce", *verify(case, "--nonce", tampered(realm[NONCE]).hex()),
                             stdin=token)
                for part in parts:
                    self.refused("does not verify", *verify(case, "--profile", "cca"),
                                 stdin=token.replace(part, tampered(part)))


class ClaimsSets(ToolTest):
    def test_each_is_shown(self):
        for case in cases("eat-claims"):
            with self.subTest(case["name"]):
                shown = self.output("inspect", stdin=content(case))
                self.assertEqual(self.encode(shown), content(case))

    def test_their_registered_claims_pass_through_json_unchanged(self):
        """None is signed, so we sign them."""
        sets = [case for case in cases("eat-claims") if case["type"] == "claims"]
        self.assertGreaterEqual(len(sets), 13)
        command = (*VERIFY_TOKEN, "--profile", "eat", "--any-aud", "--now", "2015-10-05T00:00:00Z")
        for case in sets:
            with self.subTest(case["name"]):
                token = self.sign(payload=content(case))
                if case["name"] in NOT_EAT:
                    self.refused(NOT_EAT[case["name"]], *command, stdin=token)
                    continue
                printed = self.output(*command, stdin=token)
                self.assertEqual(len(json.loads(printed)), len(case["labels"]))
                self.assertEqual(registered(claims_in(self.sign_claims(printed))),
                                 registered(cbor2.loads(content(case))))

    def test_an_unprotected_one_never_verifies(self):
        case, = (case for case in cases("eat-claims") if case["type"] == "uccs")
        self.refused("UCCS", *VERIFY_TOKEN, stdin=content(case))
