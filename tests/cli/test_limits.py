"""Each limit on both sides, and input far past it in little memory."""
import unittest

from support import (KEY, MB, PAYLOAD, VERIFY, VERIFY_MAC, VERIFY_TOKEN, ToolTest, bstr, head,
                     is_native, providers)

GIB = 1024 * MB
READERS = [("check",), ("normalize",), ("diag",)]
MESSAGE_READERS = [VERIFY_MAC, ("token", *VERIFY_MAC), ("inspect",)]


def nested(depth):
    return b"\x81" * depth + b"\0"


def parameters(count):
    return head(5, count) + b"".join(head(0, 1000 + i) + b"\0" for i in range(count))


class LimitTest(ToolTest):
    def run_tool(self, *args, memory=512 * MB, **options):
        return super().run_tool(*args, memory=memory, **options)

    def sparse(self, name, start, size):
        with open(self.dir / name, "wb") as file:
            file.write(start)
            file.truncate(size)
        return name


class Limits(LimitTest):
    def test_nesting(self):
        for command in READERS:
            self.run_tool(*command, stdin=nested(1024))
            self.refused("too deep.*1,024", *command, stdin=nested(1025))
        self.assertEqual(self.encode("[" * 1024 + "0" + "]" * 1024), nested(1024))
        self.refused("too deep.*1,024", "encode", stdin="[" * 1025 + "0" + "]" * 1025)

    def test_deep_headers_and_claims_within_the_limit(self):
        deep = b"\xa1\x20" + nested(1000)
        for command in MESSAGE_READERS:
            self.run_tool(*command, stdin=self.mac0(unprotected=deep, payload=deep))

    def test_parameters_in_a_bucket(self):
        for bucket in ("protected", "unprotected"):
            self.run_tool(*VERIFY_MAC, stdin=self.mac0(**{bucket: parameters(128)}))
            self.refused("limit is 128", *VERIFY_MAC, stdin=self.mac0(**{bucket: parameters(129)}))
        for option, room in [("--protected", 127), ("--unprotected", 128)]:  # alg takes one
            self.run_tool(*VERIFY, stdin=self.sign(option, self.diag(parameters(room))))
            self.misused("limit is 128", "sign", "--key", KEY, option,
                         self.diag(parameters(room + 1)))

    def test_signers(self):
        fast = ("--crypto", providers()[-1])
        message = self.sign(*fast, *["--key", KEY] * 31)
        self.run_tool(*VERIFY, *fast, "--all", stdin=message)
        self.misused("limit is 32", "sign", *["--key", KEY] * 33)
        start, signers = message.split(PAYLOAD + head(4, 32))
        one_more = start + PAYLOAD + head(4, 33) + signers + signers[:len(signers) // 32]
        self.refused("limit is 32", *VERIFY, stdin=one_more)

    def test_tokens_in_tokens(self):
        token = self.mac0(payload=b"\xa0")
        for _ in range(16):
            token = self.mac0(payload=token)
        self.assertEqual(self.text("token", *VERIFY_MAC, stdin=token), "{}")
        self.refused("limit is 16", "token", *VERIFY_MAC, stdin=self.mac0(payload=token))

    def test_submodules(self):
        def claims(depth):
            return '{266: {"a": ' * depth + "{}" + "}}" * depth
        self.run_tool(*VERIFY_TOKEN, stdin=self.sign_claims(claims(16)))
        self.refused("limit is 16", "token", "sign", "--key", KEY, stdin=claims(17))
        self.refused("limit is 16", *VERIFY_TOKEN, stdin=self.sign(payload=self.encode(claims(17))))

    def test_bignums_as_decimal_text(self):
        largest, larger = b"\xc2" + bstr(b"\xff" * 4096), b"\xc2" + bstr(b"\1" + bytes(4096))
        decimal = self.diag(largest)
        self.assertEqual((len(decimal), int(decimal[-20:])), (9865, (256 ** 4096 - 1) % 10 ** 20))
        self.assertEqual(self.encode(decimal), largest)
        self.refused("limit is 4,096", "encode", stdin=decimal[:-1] + "6")
        self.assertEqual(self.diag(larger), f"2(h'01{'00' * 4096}')")
        self.assertEqual(self.encode(self.diag(larger)), larger)

    def test_a_protected_header_has_no_size_limit(self):
        message = self.mac0(protected=b"\xa1\x20" + bstr(bytes(MB)))
        self.assertEqual(self.output(*VERIFY_MAC, stdin=message), PAYLOAD)

    def test_input_over_1_gib(self):
        self.file("secret", bytes(32))
        self.sparse("large", head(2, GIB - 4), GIB + 1)
        for command in (("check",), ("encode",), ("sign", "--key", KEY), VERIFY_MAC):
            self.refused("limit is 1 GiB", *command, "large")


class Hostile(LimitTest):
    def test_a_million_levels(self):
        for opener in (b"\x81", b"\x9f", b"\xa1\x00"):
            item = opener * 10 ** 6 + b"\0"
            for command in READERS:
                self.refused("too deep", *command, stdin=item)
            for command in MESSAGE_READERS:
                self.refused("too deep", *command, stdin=self.mac0(unprotected=b"\xa1\x20" + item))
        for opener in ("[", "{1:", "<<"):
            for command in (("encode",), ("token", "sign", "--key", KEY)):
                self.refused("too deep", *command, stdin=opener * 10 ** 6)

    def test_a_length_of_2_to_the_64_less_1(self):
        for major in (2, 3, 4, 5):
            item = head(major, 2 ** 64 - 1) + b"\0"
            for command in READERS:
                self.refused("truncated", *command, "--in", "binary", stdin=item)
            for command in MESSAGE_READERS:
                self.refused("truncated", *command, stdin=self.mac0(unprotected=b"\xa1\x20" + item))

    def test_100000_header_parameters(self):
        for bucket in ("protected", "unprotected"):
            message = self.mac0(**{bucket: parameters(100_000)})
            for command in MESSAGE_READERS:
                self.refused("limit is 128", *command, stdin=message)

    def test_a_number_of_ten_million_digits(self):
        claims = '{"n": ' + "7" * 10 ** 7 + "}"
        for command in (("encode",), ("token", "sign", "--key", KEY)):
            self.refused("limit is 4,096", *command, stdin=claims)


@unittest.skipUnless(is_native(), "is about address space")
class Large(LimitTest):
    def test_input_of_1_gib(self):
        self.run_tool("check", self.sparse("large", head(2, GIB - 5), GIB), memory=GIB + 256 * MB)

    def test_a_detached_payload_over_1_gib_in_256_mb(self):
        fast = ("--crypto", providers()[-1])
        self.sparse("image", b"", GIB + 1)
        message = self.output("sign", "--key", KEY, *fast, "--detached", "image", memory=256 * MB)
        self.run_tool(*VERIFY, *fast, "--payload", "image", stdin=message, memory=256 * MB)

    def test_a_sequence_larger_than_memory(self):
        stream = self.mac0(payload=bytes(MB)) * 80
        verdicts = self.output(*VERIFY_MAC, "--seq", stdin=stream, memory=64 * MB)
        self.assertEqual(verdicts.count(b'"ok":true'), 80)


if __name__ == "__main__":
    unittest.main()
