"""First inputs with countersignatures, hash envelopes, receipts and ML-DSA keys."""
HASH = f"h'{'01' * 32}'"
SIGNATURE = f"h'{'01' * 64}'"


def signature(unprotected=""):
    return f"[<<{{1: -7}}>>, {{{unprotected}}}, {SIGNATURE}]"


def sign1(protected, unprotected, payload):
    return f"18([<<{{1: -7, {protected}}}>>, {{{unprotected}}}, {payload}, {SIGNATURE}])"


COUNTERSIGNED = [
    sign1("3: 0", "4: 'kid', 33: 0", "'payload'"),
    sign1("3: 0", f"9: {SIGNATURE}, 11: {signature('11: ' + signature())}", "null"),
    f"17([_ h'', {{_ 7: [_ {signature()}, {signature('4: 0')}]}}, (_ 'a', 'b'), (_ 'c', 'd')])",
    f"98([h'', {{11: [{signature()}]}}, 'payload', [{signature('12: ' + SIGNATURE)}]])",
    sign1("3: 0", f"11: [(_ h'a2', h'0126028101'), {{}}, (_ {SIGNATURE}, '')]", "'payload'"),
]

INCLUSION = sign1("395: 1", f"396: {{-1: [<<[3, 2, [{HASH}]]>>, (_ h'83', h'010080')]}}", "null")
CONSISTENCY = sign1("395: 1", f"396: {{-2: [<<[3, 4, [{HASH}, {HASH}, {HASH}]]>>]}}", HASH)
CCF = sign1("395: 2", f'396: {{-1: [<<{{1: [{HASH}, "e", {HASH}], 2: [[true, {HASH}]]}}>>]}}',
            "null")

# With the number of the call that each is for.
TRANSPARENT = [
    (INCLUSION, 0), (CCF, 0), (CONSISTENCY, 1),
    (sign1("3: 0", f"394: [<<{CONSISTENCY}>>, <<{CCF}>>]", "'payload'"), 2),
    (sign1("3: 0", f"394: [<<{INCLUSION}>>]", "null"), 2),
    (sign1('258: -16, 259: "a/b", 260: (_ "a", "b")', "", HASH), 3),
    (sign1("258: -44, 259: 50", "4: 'kid'", SIGNATURE), 3),
]


def ml_dsa_keys(corbel, encode):
    public = encode(f"{{1: 7, 3: -48, -1: h'{'01' * 1312}'}}")
    yield b"\xa4" + public[1:] + b"\x21" + encode(HASH), range(8)
    for form in ("der", "jwk"):
        yield corbel("key", "--format", form, given=public), range(4)
    yield bytes.fromhex("3034020100300b060960864801650304031104228020" + "01" * 32), [0, 2]
