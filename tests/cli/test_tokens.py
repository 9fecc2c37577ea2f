"""token sign and token verify."""
import hashlib
import json
import unittest

from support import (DATA, KEY, NOW, PUBLIC_KEY, VERIFY, VERIFY_TOKEN, ToolTest, base64url, bstr,
                     tampered)

SIGN_TOKEN = ("token", "sign", "--key", KEY)
NONCE = bytes(range(32))
PSA_CLAIMS = {
    "eat_profile": "tag:psacertified.org,2023:psa#tfm",
    "eat_nonce": base64url(NONCE),
    "ueid": base64url(b"\1" + bytes(32)),
    "psa-client-id": 1,
    "psa-security-lifecycle": 0x3000,
    "psa-implementation-id": base64url(bytes(32)),
    "psa-software-components": [{"measurement-value": base64url(bytes(32)),
                                 "signer-id": base64url(bytes(32))}],
}


class Claims(ToolTest):
    def payload_of(self, claims):
        return self.diag(self.output(*VERIFY, stdin=self.sign_claims(claims)))

    def token_of(self, notation):
        """Signed as any payload is, so nothing has looked at the claims."""
        return self.sign(payload=self.encode(notation))

    def test_just_the_given_claims_are_signed_in_deterministic_order(self):
        for claims in ['{"cti": "AQI", "x": 1.5, "iss": "me", "-70000": true}',
                       '{7: h\'0102\', "x": 1.5_3, "iss": "me", -70000: true}']:
            self.assertEqual(self.payload_of(claims),
                             '{1: "me", 7: h\'0102\', -70000: true, "x": 1.5}')

    def test_printed_claims_are_read_back(self):
        claims = {"iss": "\u00e9\"\\", "sub": "s", "iat": 1, "cti": "_-8", "eat_nonce": "A" * 11,
                  "ueid": "AQIDBAUGBw", "oemid": 76543, "oemboot": True, "dbgstat": 3,
                  "swversion": ["1.2", 1], "eat_profile": "1.3.6.1.4.1", "-70000": [None],
                  "location": {"latitude": 1.5, "longitude": -2},
                  "submods": {"iss": {"bootseed": "AAE"}}, "own": {"a": 1}}
        self.assertEqual(self.verified_claims(self.sign_claims(json.dumps(claims))), claims)

    def test_bytes_that_could_be_text_come_back_as_text(self):
        printed = self.verified_claims(self.token_of('{274: [["s", [[h\'0102\', 1]]]]}'))
        self.assertEqual(self.payload_of(json.dumps(printed)), '{274: [["s", [["AQI", 1]]]]}')

    def test_a_text_key_cannot_pose_as_a_claim(self):
        token = self.token_of('{"iss": "evil", 1: "me", "-9": 0, -9: 1, "exp": 0}')
        claims = self.verified_claims(token)
        self.assertEqual(claims, {'"iss"': "evil", "iss": "me", '"-9"': 0, "-9": 1, '"exp"': 0})
        self.assertEqual(self.verified_claims(self.sign_claims(json.dumps(claims))), claims)
        self.refused("iss", *VERIFY_TOKEN, "--iss", "evil", stdin=self.token_of('{"iss": "evil"}'))

    def test_no_text_breaks_out_of_its_string_or_reaches_the_terminal(self):
        text = '","admin":true,"\\\0\x1b[2J\n\x7f\x9b\u2028\u202e'
        token = self.token_of(f"{{1: {json.dumps(text)}, {json.dumps(text)}: 0}}")
        printed = self.text(*VERIFY_TOKEN, stdin=token)
        self.assertRegex(printed, r"\A[ -~]+\Z")
        self.assertEqual(list(json.loads(printed).values()), [text, 0])
        complaint = self.refused("issuer", *VERIFY_TOKEN, "--iss", "me", stdin=token)
        self.assertRegex(complaint, r"\A[ -~]+\n\Z")

    def test_what_json_lacks_still_prints_as_json(self):
        token = self.token_of("{-1: NaN, -2: -Infinity, -3: undefined, -4: {[1]: 99(h'00')}}")
        claims = json.loads(self.output(*VERIFY_TOKEN, stdin=token), parse_constant=self.fail)
        self.assertEqual(list(claims), ["-1", "-2", "-3", "-4"])

    def test_bad_claims_are_not_signed(self):
        for cause, claims in [("not a map", "[1]"),
                              ("line 1, column 9", '{"iss": me}'),
                              ("duplicate", '{"iss": "a", 1: "b"}'),
                              ("claim exp", '{"exp": "tomorrow"}'),
                              ("claim eat_nonce must be 8 to 64", '{"eat_nonce": "AQI"}'),
                              ("base64", '{"cti": "?"}')]:
            with self.subTest(claims):
                self.refused(cause, *SIGN_TOKEN, stdin=claims)

    def test_bad_claims_are_not_accepted(self):
        for cause, claims in [("not a map of claims", "[1]"),
                              ("duplicate", '{1: "a", 1_0: "b"}'),
                              ("claim exp", "{4: NaN}"),
                              ("claim ueid", "{256: h'01'}")]:
            with self.subTest(claims):
                self.refused(cause, *VERIFY_TOKEN, stdin=self.token_of(claims))
        self.refused("UCCS", *VERIFY_TOKEN, stdin=self.encode('601({1: "me"})'))


class Policy(ToolTest):
    def assert_boundary(self, claims, accepting, refusing, cause):
        token = self.sign_claims(json.dumps(claims))
        self.assertEqual(self.verified_claims(token, *accepting.split()), claims)
        self.refused(cause, *VERIFY_TOKEN, *refusing.split(), stdin=token)

    def test_each_rule_on_both_sides(self):
        for rule in [
            ({"exp": 1634040192}, "--now 1634040191", "--now 1634040192",
             "claim exp: expired 2021-10-12T12:03:12Z"),
            ({"exp": 100}, "--now 109 --leeway 10", "--now 110 --leeway 10", "expired"),
            ({"exp": 100}, "--now 0", "", "expired"),
            ({"nbf": 100}, "--now 100", "--now 99", "not before 1970-01-01T00:01:40Z"),
            ({"nbf": 100}, "--now 90 --leeway 10", "--now 89 --leeway 10", "not yet valid"),
            ({"iat": 100}, "--now 99", "--now 99 --check-iat", "in the future"),
            ({"iat": 100}, "--now 100 --check-iat", "--now 99 --check-iat", "in the future"),
            ({"iss": "me"}, "--iss me", "--iss m", "issuer"),
            ({}, "", "--iss me", "iss"),
            ({"aud": "you"}, "--aud you", "--aud yo", "not for this audience"),
            ({"aud": ["a", "b"]}, "--aud b", "--aud c", "not for this audience"),
            ({"aud": "you"}, "--any-aud", "", "--aud or --any-aud"),
            ({"eat_nonce": base64url(NONCE)}, f"--nonce {NONCE.hex()}",
             f"--nonce {NONCE[:-1].hex()}", "nonce"),
        ]:
            with self.subTest(rule):
                self.assert_boundary(*rule)

    def test_times_in_rfc_3339(self):
        leap_day = {"exp": 1709164800}
        for before, at in [("2024-02-28T23:59:59Z", "2024-02-29T00:00:00Z"),
                           ("2024-02-28t23:59:59.999z", "2024-02-28T23:59:60Z"),
                           ("2024-02-29T05:29:59+05:30", "2024-02-28T16:00:00-08:00")]:
            self.assert_boundary(leap_day, f"--now {before}", f"--now {at}", "2024-02-29T00:00:00Z")

    def test_what_is_no_time_is_wrong_usage(self):
        for time in ["", "today", "1e9", "9" * 20, "2023-02-29", "2024-02-29T00:00:00",
                     "2023-02-29T00:00:00Z", "2024-00-01T00:00:00Z", "2024-01-00T00:00:00Z",
                     "2024-01-01T24:00:00Z", "2024-01-01T00:00:00.Z", "2024-01-01T00:00:00+01"]:
            with self.subTest(time):
                self.misused("--now takes", *VERIFY_TOKEN, "--now", time)

    def test_typ(self):
        for notation, typ in [('"application/eat+cwt"', "application/eat+cwt"), ("61", "61")]:
            token = self.sign_claims("{}", "--protected", f"{{16: {notation}}}")
            self.run_tool(*VERIFY_TOKEN, "--typ", typ, stdin=token)
            self.refused("typ", *VERIFY_TOKEN, "--typ", "0", stdin=token)


class Envelopes(ToolTest):
    CLAIMS = {"iss": "me"}

    def test_the_options_of_messages_apply(self):
        secret, aad = self.file("secret", bytes(32)), self.file("aad", "context")
        key, public = ("--key", KEY), ("--key", PUBLIC_KEY)
        for signing, verifying in [
            (("--secret", secret), ("--secret", secret)),
            ((*key, "--untagged", "--aad", aad), (*public, "--aad", aad)),
            ((*key, *key), (*public, "--all")),
            ((*key, "--protected", "{2: [99], 99: 0}"), (*public, "--understand", 99)),
            ((*key, "--x5chain", DATA / "leaf.crt"),
             ("--trust", DATA / "issuer.crt", "--now", NOW)),
        ]:
            with self.subTest(signing):
                token = self.output("token", "sign", *signing, stdin=json.dumps(self.CLAIMS))
                verify = ("token", "verify", *verifying)
                self.assertEqual(json.loads(self.output(*verify, stdin=token)), self.CLAIMS)
                self.refused("does not verify", *verify, stdin=tampered(token))

    def test_detached_claims(self):
        claims = self.encode('{1: "me"}')
        token = self.sign("--detached", payload=claims)
        self.assertEqual(self.verified_claims(token, "--payload", self.file("claims", claims)),
                         self.CLAIMS)

    def test_claims_in_the_header(self):
        token = self.sign_claims('{"sub": "s"}', "--protected", '{15: {1: "me"}}')
        self.assertEqual(self.verified_claims(token, "--iss", "me"), {"sub": "s", "iss": "me"})

    def test_header_claims_are_checked_however_many_keys_sign(self):
        for keys in ((), ("--key", DATA / "p384.pem")):
            self.refused("claim iss", *SIGN_TOKEN, *keys, "--protected", '{15: {1: "b"}}',
                         stdin='{"iss": "a"}')

    def test_claims_under_eats_content_type_are_read(self):
        header = '{3: "application/eat+cbor", 15: {1: "b"}}'
        self.refused("expired", *VERIFY_TOKEN,
                     stdin=self.sign_claims('{"exp": 1}', "--protected", header))

    def test_a_json_submodule_keeps_its_names(self):
        token = self.sign_claims('{"submods": {"a": ["BUNDLE", [["JWT", "x"], {"1": "AA"}]]}}')
        self.assertIn(b'["BUNDLE",[["JWT","x"],{"1":"AA"}]]', token)

    def test_a_bundle_shows_the_sets_that_match_their_digests(self):
        detached = self.encode('{270: "boot"}')
        digest = hashlib.sha256(detached).hexdigest()
        token = self.sign_claims(f"{{266: {{\"a\": [-16, h'{digest}']}}}}", "--cwt-tag")
        bundle = b"\xd9\x02\x5a\x82" + bstr(token) + b"\xa1\x61a" + bstr(detached)
        self.assertEqual(self.verified_claims(bundle), {"submods": {"a": {"swname": "boot"}}})
        self.assertEqual(self.verified_claims(bundle[3:]), self.verified_claims(bundle))
        self.refused("digest", *VERIFY_TOKEN, stdin=tampered(bundle))


class Profiles(ToolTest):
    def test_cwt_leaves_the_claims_of_eat_alone(self):
        token = self.sign_claims("{256: 1}", "--profile", "cwt")
        self.run_tool(*VERIFY_TOKEN, "--profile", "cwt", stdin=token)
        self.refused("claim ueid", *VERIFY_TOKEN, stdin=token)

    def test_eat_wants_a_whole_iat(self):
        self.refused("claim iat", *SIGN_TOKEN, "--profile", "eat", stdin="{6: 1.5}")
        token = self.sign_claims("{6: 1.5}")
        self.refused("claim iat", *VERIFY_TOKEN, "--profile", "eat", stdin=token)

    def test_the_constrained_profile_wants_a_nonce(self):
        profile = ("--profile", "eat-constrained")
        claims = {name: PSA_CLAIMS[name] for name in ("eat_nonce", "ueid")}
        self.assertEqual(self.verified_claims(self.sign_claims(json.dumps(claims), *profile),
                                              *profile), claims)
        self.refused("eat_nonce", *VERIFY_TOKEN, *profile, stdin=self.sign_claims("{}"))

    def test_psa(self):
        token = self.sign_claims(json.dumps(PSA_CLAIMS), "--profile", "psa")
        done = self.run_tool(*VERIFY_TOKEN, "--profile", "psa", "--nonce", NONCE.hex(), stdin=token)
        self.assertEqual((json.loads(done.stdout), done.stderr), (PSA_CLAIMS, ""))
        lacking = {name: value for name, value in PSA_CLAIMS.items() if name != "psa-client-id"}
        self.refused("psa-client-id", *SIGN_TOKEN, "--profile", "psa", stdin=json.dumps(lacking))

    def test_a_psa_device_in_a_debug_state_is_warned_about(self):
        token = self.sign_claims(json.dumps({**PSA_CLAIMS, "psa-security-lifecycle": 0x5000}))
        done = self.run_tool(*VERIFY_TOKEN, "--profile", "psa", stdin=token)
        self.assertIn("lifecycle state 0x5000", done.stderr)

    def test_cca_wants_its_own_envelope(self):
        self.refused("not a CCA token", *VERIFY_TOKEN, "--profile", "cca", stdin=self.sign())


if __name__ == "__main__":
    unittest.main()
