"""Usage: seeds.py CORBEL DIRECTORY. Has the tool make each fuzz target's first inputs."""
import base64
import itertools
import pathlib
import subprocess
import sys

import pki_seeds
import signing_seeds

DATA = pathlib.Path(__file__).resolve().parent.parent / "data"
TOOL, DIRECTORY = sys.argv[1:]


def corbel(*arguments, given=b""):
    return subprocess.run([TOOL, *arguments], input=given, stdout=subprocess.PIPE,
                          check=True).stdout


def encode(text):
    return corbel("encode", given=text.encode())


def ones(size):
    return f"h'{'01' * size}'"


def sign1(payload, protected="1: -7", unprotected="4: 'kid'", size=64):
    """The lenient provider takes any signature of the right size."""
    return f"18([<<{{{protected}}}>>, {{{unprotected}}}, {payload}, {ones(size)}])"


ITEMS = [
    "[0, 23, 24, -300, 65536, 4294967296, -18446744073709551616, 1_3, true, null, simple(99)]",
    "[1.5, -0.0, 1e300, 5.960464477539063e-8, 0.1, 1.0_3, NaN, -Infinity, 0x1.8p3, 0b11, 0o17]",
    "[18446744073709551616, -340282366920938463463374607431768211457, 2(h'0001'), 3((_ h'01'))]",
    r"""["a\u00e9\ud83d\ude00\n", 'ab', b64'AQI', (_ "a", "b"), (_ 'a', 'b'), ''_, "a"_1]""",
    """[0("2026-01-01T00:00:00Z"), 1(1.5), 4([-2, 27315]), 24(<<1, [2]>>)] / comment / # too""",
    """{_ "a": 1, 1: [_ 2], -300: {}, 'ab': 0, 1.0: 0, [1]: 0, {2: 0, 1: 0}: 0, 9(1): 0}""",
    "{" + ", ".join(f"{key * 37 % 41}: 0" for key in range(40)) + "}",
    "{" + ", ".join(f"[{ones(70)}, {key}]: 0" for key in (2, 1, 3)) + "}",
    "[{1: " * 9 + "0" + "}]" * 9,
]

SIGNER = f"[<<{{1: -7}}>>, {{}}, {ones(64)}]"
MESSAGES = [
    sign1("'payload'"),
    sign1("null", "1: -35", size=96),
    sign1("<<[1]>>", "1: -8, 2: [99, \"a\"], 99: [{}], \"a\": 0", "3: 0"),
    "61(" + sign1("'payload'", "1: -37", size=256) + ")",
    f"[_ (_ h'a1', h'0126'), {{_ 4: (_ 'k', 'id')}}, (_ 'pay', 'load'), (_ {ones(64)}, '')]",
    f"17([<<{{1: 5}}>>, {{}}, 'payload', {ones(32)}])",
    f"[h'a0', {{1: 4}}, 'payload', {ones(8)}]",
    f"98([<<{{3: 0}}>>, {{}}, 'payload', [{SIGNER}, [h'', {{1: -36}}, h'ff'], {SIGNER}]])",
]

CWT = """{1: "issuer", 2: "s", 3: ["audience"], 4: 2000, 5: 1(1.5), 6: 1, 7: 'id', 10: 'nonce...',
    8: {1: {1: 2, -1: 1, -2: 'x', -3: 'y'}}, "a": [null, 1.5, {'b': 2(h'01')}], -70000: 0}"""
EAT = f"""{{10: ['nonce...', {ones(8)}], 256: {ones(7)}, 257: {{"a": {ones(7)}}}, 258: 'oem',
    259: 'm', 260: ["1", 1], 261: 1, 262: true, 263: 2, 264: {{1: 1, 2: 2.5}}, 265: h'2a8648',
    267: 1, 268: 's', 269: [["a", "b"]], 270: "n", 271: ["1"], 272: [[258, 'm']],
    273: [[0, 'm']], 274: [["s", [["id", 1]]]], 275: 1}}"""
SUBMODS = f"""{{10: 'nonce...', 266: {{"a": [-16, {ones(32)}], "b": {{266: {{"c": {{263: 0}}}}}},
    "d": <<61(18([]))>>, "e": "[\\"JWT\\", \\"\\"]"}}}}"""
COMPONENTS = f"""[{{1: "BL", 2: {ones(32)}, 4: "1", 5: {ones(32)}, 6: "sha-256"}}]"""
PLATFORM = f"10: {ones(32)}, 256: {ones(33)}, 2395: 12288, 2396: {ones(32)}, 2399: {COMPONENTS}"
PSA = f"""{{{PLATFORM}, 265: "tag:psacertified.org,2023:psa#tfm", 268: {ones(8)}, 2394: -1,
    2398: "0604565272829-10010", 2400: "here"}}"""
OLD_PSA = f"""{{-75001: 2, -75002: 16384, -75003: {ones(32)}, -75004: {ones(32)},
    -75006: {COMPONENTS}, -75008: {ones(32)}, -75009: {ones(33)}}}"""
CCA_PLATFORM = f"""{{{PLATFORM}, 265: "tag:arm.com,2023:cca_platform#1.0.0", 2401: 'c',
    2402: "sha-256"}}"""


def cca(collection, key):
    realm = f"""{{10: {ones(64)}, 44235: {ones(64)}, 44236: "sha-256", 44237: {key},
        44238: {ones(32)}, 44239: [{", ".join([ones(32)] * 4)}], 44240: "sha-256"}}"""
    return collection % (sign1(f"<<{CCA_PLATFORM}>>"), sign1(f"<<{realm}>>"))


def tokens():
    """The settings are the kind of input, plus five times the rules."""
    for claims, rules in [(CWT, 0), (CWT, 1), (EAT, 0), (EAT, 2), (SUBMODS, 0), (SUBMODS, 3),
                          (PSA, 4), (OLD_PSA, 4)]:
        token = corbel("token", "sign", "--key", DATA / "p256.pem", given=claims.encode())
        json = corbel("token", "verify", "--key", DATA / "p256.pem", "--now", "1000", "--any-aud",
                      given=token)
        yield encode(sign1(f"<<{claims}>>")), [5 * rules, 5 * rules + 75]
        yield encode(claims), [5 * rules + 3]
        yield claims.encode(), [5 * rules + 4]
        yield json, [5 * rules + 4]
    yield encode(sign1("<<" + sign1(f"<<{CWT}>>") + ">>", "1: -7, 15: {1: \"issuer\"}")), [0]
    yield encode(sign1("<<{2: \"s\"}>>", f"1: -7, 15: {CWT}, 16: 61")), [0, 100]
    yield encode('602([<<%s>>, {"a": <<{263: 1}>>}])' % sign1(f"<<{SUBMODS}>>")), [1]
    yield encode(cca("399({44234: <<%s>>, 44241: <<%s>>})", f"h'04{'01' * 64}'")), [2]
    yield encode(cca("907({44234: [263, <<%s>>], 44241: [263, <<%s>>]})",
                     f"<<{{1: 2, -1: 1, -2: {ones(32)}, -3: {ones(32)}}}>>")), [2]


def der(name):
    return base64.b64decode((DATA / name).read_text().split("-----")[2])


def messages():
    """Odd settings trust certificates."""
    for text in MESSAGES:
        yield encode(text), [0, 2, 32]
    chain = f"[h'{der('leaf.crt').hex()}', h'{der('issuer.crt').hex()}']"
    yield encode(sign1("'payload'", f"1: -7, 33: {chain}")), [1]
    yield encode(sign1("'payload'", f"1: -7, 34: [-16, {ones(32)}]", f"32: {chain}")), [1]


def keys():
    """The settings are the format to convert to, plus 4 for the public part and 8 for mbedTLS."""
    for path in sorted([*DATA.glob("*.pem"), DATA / "leaf.crt", DATA / "pss.crt"]):
        yield path.read_bytes(), [2]
        if "encrypted" not in path.name:
            yield der(path.name), [3, 12]
    for name, form in itertools.product(["p256", "ed25519", "rsa.pub"], ["cose", "jwk"]):
        key = corbel("key", "--format", form, DATA / f"{name}.pem")
        yield key, range(4)
        yield b"\x82" + key + key if form == "cose" else b'{"keys": [%s, {}]}' % key, [2, 3]
    yield encode("{1: 4, 2: 'kid', 3: 5, 4: [9, 10], -1: 'secret'}"), [2, 3]
    yield b'{"kty": "oct", "kid": "a", "alg": "HS256", "use": "sig", "k": "AQID"}', [2, 3]


def trust():
    """The settings say whether it is the anchors, the CRLs or the signer's certificate, plus 3
    for OpenSSL."""
    for role, name in enumerate(["issuer.crt", "leaf-revoked.crl", "leaf.crt"]):
        yield der(name), [role, role + 3]
        yield (DATA / name).read_bytes() + der(name), [role]


def providers():
    """Even settings are for a key, and odd ones for a message and the key that it is put to."""
    for path in sorted([*DATA.glob("*.pem"), DATA / "leaf.crt"]):
        if "encrypted" not in path.name:
            yield der(path.name), [0]
    for name in ["p256", "p384.pub", "k256", "ed25519", "rsa", "rsa.pub"]:
        yield corbel("key", "--format", "cose", DATA / f"{name}.pem"), [0]
    yield encode(f"{{1: 4, 2: 'kid', 3: 6, -1: {ones(48)}}}"), [0]
    for index, name in enumerate(["p256", "p384", "p521", "k256", "rsa", "ed25519", "ed448"]):
        yield corbel("sign", "--key", DATA / f"{name}.pem", given=b"payload"), [2 * index + 1]
    yield corbel("sign", "--key", DATA / "rsa.pem", "--alg", "RS512", given=b"payload"), [9]


def evidence():
    """The settings say whether it is a DICE chain, a Nitro document or a path."""
    def key(byte):
        return f"{{1: 2, 3: -7, -1: 1, -2: h'{byte * 32}', -3: h'{byte * 32}'}}"

    def layer(issuer, subject, byte):
        claims = f"""{{1: "{issuer}", 2: "{subject}", -4670545: 'code',
            -4670548: <<{{-70002: "a"}}>>,
            -4670549: 'auth', -4670551: h'01', -4670552: <<{key(byte)}>>, -4670553: h'20'}}"""
        return sign1(f"<<{claims}>>", unprotected="")[3:-1]

    yield encode(f"[{key('01')}, {layer('a', 'b', '02')}, {layer('b', 'c', '03')}]"), [0, 3]
    document = f"""<<{{"module_id": "m", "digest": "SHA384", "timestamp": 1, "nonce": null,
        "pcrs": {{0: {ones(48)}}}, "certificate": h'{der("leaf.crt").hex()}',
        "cabundle": ['ca']}}>>"""
    yield encode(sign1(document, "1: -35", "", 96)), [1, 4]
    yield b"/a/1/-2\0" + encode('7({"a": [0, 24(<<{-2: <<%s>>}>>)]})' % sign1("''")), [2, 5]


def fleet():
    """Odd settings are for tokens."""
    token = encode(sign1('<<{1: "issuer"}>>', "1: 5", size=32).replace("18(", "17("))
    yield token, [1, 3]
    for payload in '<<{1: "issuer"}>>', '<<{2: "issuer"}>>', f"h'{token.hex()}'":
        for header in '15: {1: "kid"}', '15: {2: "kid"}', '3: 0, 15: {1: "kid"}', "3: 0, 15: {}":
            yield encode(sign1(payload, f"1: 5, {header}", size=32).replace("18(", "17(")), [1, 3]
    yield token.hex().encode(), [0]
    yield b'{"token": "%s", "nonce": "AQI", "id": [1, {"a": 1.5}]}' % base64.b64encode(token), [0]


def schemas():
    """A schema, a NUL, and an item that it describes."""
    for schema, item in [
        ('a = {1: tstr .size (1..9), ? "k" ^ => b, * $$c} b = [* (int, #6.9(b)) // nil]\n'
         "$$c //= (int => float16 / 0.5..0x1p4)", '{1: "x", "k": [1, 9([])], 2: 1.5}'),
        ("a = [~g<uint>, &(x: 1, y: 2), 1*2 h] g<T> = [T, ? g<T>] h /= #7.<20..22> / #2.1",
         "[1, [2], 2, true, 'a']"),
        ("a = [bytes .cbor a, bytes .dtrmseq [* int]] / (any .serial prefp) .and uint",
         "[<<1>>, (_ h'01', h'02')]"),
        ("a = [bytes .cborseq [+ a], bstr .prefp a] / uint .bits (0..3)", "[<<1, 2>>, <<3>>]"),
        ("a = [1 .plus -2.5, \"a\\u{62}\" .det ' c', h'01 ; x\n' .cat b64'Ag', int .lt 9,"
         " any .ne [], u, tstr .abnf u]", '[-2, "abc", h\'0102\', 1, 2, 3, ""]'),
    ]:
        yield schema.encode() + b"\0" + encode(item), [63, 9000]


def typed():
    """The setting picks what it is: a time, claims, a point or a key."""
    for text in "2030-01-31T12:00:00.5+01:00", "now-1w2d3h4m5s":
        yield text.encode(), [0]
    yield (b'{"exp": "+1h", "Nbf": 1, "iat": 1e12, "cti": "0b71", "submods": {"a": {"dbgstat":'
           b' "enabled", "measres": [["s", [["a", "fail"]]]], "location": {"lat": 1}}}}'), [1]
    yield b"\x02" + bytes(32), [6]
    yield b"// a\n```\n[{1: 4, -1: h'01'}]\n```\n", [3]
    data = pathlib.Path(__file__).parents[1] / "data"
    for path in sorted(data.glob("p256.encrypted*")):
        pem = path.read_bytes()
        yield pem.replace(b"\n", b"\\n"), [3]
        if b"DEK-Info" not in pem:
            yield base64.b64decode(b"".join(pem.splitlines()[1:-1])), [3]


def write(target, seeds):
    directory = pathlib.Path(DIRECTORY, target)
    directory.mkdir(parents=True, exist_ok=True)
    inputs = (data + number.to_bytes(2, "little") for data, numbers in seeds for number in numbers)
    for index, content in enumerate(inputs):
        (directory / f"{index:03}").write_bytes(content)


def main():
    items = [encode(text) for text in ITEMS]
    profiles = [0, 139, 284, 575]
    spellings = [b"0x83, 0x01 // one\n 02:03", b"h'8101'", b"{0x81, 01u};", b"gwECAw==",
                 b"eyJ.e30.", "\ufeff8101 # \U0001f600".encode("utf-16-le"),
                 b"00000000: 8201 02  ...\n", b"0000000 0144 0101\n*\n0000045\n",
                 b"0x1000 <a>:\t0x81\t0x01\n", b"[00:00:01.2] <inf> a: t\n  81 01  |..\n",
                 b"\x1b[0mI (3) a: 81 01\n", b"let a = [0x82u8, -1, 2];", b"82-01-02",
                 b"x = (b'\\x82a\\n' b'\\1')", b"a: Bearer gQE", b"T='hwECAwQFBgcICQoL'",
                 b"-----BEGIN A-----\ngQE=\n-----END A-----", b"HC1:6BF-P9000X50P0",
                 b"```\n\xc2\xa08101\n```", b"\x1f\x8b\x08", b"\x81\x01\r\n"]
    write("reader", [(item, [0]) for item in items])
    write("check", [(item, profiles) for item in items])
    write("normalize", [(item, profiles) for item in items])
    ruled = encode('[1(1.0), 4([0, 10]), 5([1, -0x10000000000000000]), (_ "e"), {1: 0, 2.0: 0}]')
    write("rules", [(item, [0, 1, 2]) for item in items + [ruled]])
    write("schema", schemas())
    texts = ITEMS + ["[DT'1969-07-21T02:56:16.5+01:00', IP'1::1.2.3.4/99', ``a`b``, h<<`01 #`>>]"]
    write("diag", [(item, [0]) for item in items] + [(text.encode(), [1, 9]) for text in texts])
    wrapping = encode("{22(h'01'): 24(<<[3(h'02'), <<{[]: 1}>>_1]>>), \"AQ==\": 23((_ h'03'))}")
    write("view", [(item, [1, 2, 7]) for item in items + [wrapping, der("leaf.crt")]])
    write("message", messages())
    write("countersign", [(encode(text), [0, 1, 2, 3]) for text in signing_seeds.COUNTERSIGNED])
    write("transparency", [(encode(text), [use]) for text, use in signing_seeds.TRANSPARENT])
    write("key", itertools.chain(keys(), signing_seeds.ml_dsa_keys(corbel, encode)))
    write("typed", typed())
    write("trust", trust())
    write("providers", providers())
    write("paths", [(encode(text), [0, 1]) for text in pki_seeds.pkis(der)])
    write("token", tokens())
    write("evidence", evidence())
    write("fleet", fleet())
    write("spelling", [(data, [0, 30, 101, 460, 655, 770]) for data in items[:6] + spellings])


main()
