"""Over random PKIs, both providers give the verdict of `openssl verify -crl_check_all`.

Each PKI has a CRL from every CA, as openssl insists on that. $PKI_COUNT says how many to try.
"""
import os
import random
import subprocess
from datetime import datetime, timezone

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, ed25519, rsa

from support import COMMAND, NOW, ToolTest

PEM, DER = serialization.Encoding.PEM, serialization.Encoding.DER
RSA_KEYS = [rsa.generate_private_key(65537, 2048) for _ in range(3)]


def year(number):
    return datetime(number, 1, 1)


def name_of(text):
    return x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, text)])


def signed(builder, key):
    is_edwards = isinstance(key, ed25519.Ed25519PrivateKey)
    return builder.sign(key, None if is_edwards else hashes.SHA256())


def point(uri):
    return [x509.UniformResourceIdentifier(uri)]


class Pki:
    """A chain from a root down to a signer, in which anything may go wrong, though rarely."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.needs_openssl = False
        self.has_key_ids = self.random.random() < 0.7
        self.certificates, self.crls, self.decoys = [], [], []
        depth = self.random.randint(1, 4)
        issuer = None
        for level in range(depth + 1):
            subject = (f"level {level}", self.new_key(level))
            self.certificates.append(self.certificate(subject, issuer or subject, level, depth))
            if issuer:
                self.add_crls(issuer, level, level < depth)
            if 0 < level < depth and self.has_key_ids and self.chance(0.3):
                namesake = (subject[0], self.new_key(9))
                self.decoys.append(self.certificate(namesake, issuer, level + 50, 99))
                self.crls.append(self.crl(namesake, 2029, 2031, [level + 2]))
            issuer = subject
        self.key = issuer[1]

    def chance(self, probability=0.03):
        return self.random.random() < probability

    def new_key(self, level):
        if self.chance():
            self.needs_openssl = True
            return ed25519.Ed25519PrivateKey.from_private_bytes(self.random.randbytes(32))
        if level < len(RSA_KEYS) and self.chance(0.15):
            return RSA_KEYS[level]
        curve = ec.SECP384R1() if self.chance(0.1) else ec.SECP256R1()
        return ec.derive_private_key(self.random.getrandbits(200) + 1, curve)

    def issuer_name(self, issuer):
        return name_of(issuer[0].upper() if self.chance(0.1) else issuer[0])

    def extensions(self, subject, issuer, level, depth):
        is_ca = level < depth
        says_ca = is_ca and not self.chance()
        limit = self.random.randint(0, 2) if says_ca and self.chance(0.15) else None
        yield x509.BasicConstraints(says_ca, limit), True
        signs_certificates = is_ca and not self.chance()
        signs_crls = is_ca and not self.chance()
        yield x509.KeyUsage(True, False, False, False, False, signs_certificates, signs_crls,
                            False, False), True
        yield x509.CRLDistributionPoints([x509.DistributionPoint(point("a:a"), *[None] * 3)]), False
        if self.has_key_ids:
            yield x509.SubjectKeyIdentifier.from_public_key(subject[1].public_key()), False
            yield x509.AuthorityKeyIdentifier.from_issuer_public_key(issuer[1].public_key()), False
        if self.chance(0.06):
            unknown = x509.UnrecognizedExtension(x509.ObjectIdentifier("1.2.3"), b"\5\0")
            yield unknown, self.chance(.5)
        if not is_ca:
            host = "a.other.example" if self.chance(0.5) else "a.fleet.example"
            yield x509.SubjectAlternativeName([x509.DNSName(host)]), False
        elif self.chance(0.06):
            self.needs_openssl = True
            yield x509.NameConstraints([x509.DNSName("fleet.example")], None), self.chance(0.5)

    def certificate(self, subject, issuer, level, depth):
        invalid = [(2020, 2029), (2031, 2040)]
        start, end = self.random.choice(invalid) if self.chance() else (2020, 2055)
        builder = (x509.CertificateBuilder().subject_name(name_of(subject[0]))
                   .issuer_name(self.issuer_name(issuer)).public_key(subject[1].public_key())
                   .serial_number(level + 1)
                   .not_valid_before(year(start)).not_valid_after(year(end)))
        for extension, critical in self.extensions(subject, issuer, level, depth):
            builder = builder.add_extension(extension, critical)
        return signed(builder, self.new_key(9) if level > 0 and self.chance() else issuer[1])

    def crl(self, issuer, start, end, serials, scope=None, key=None):
        builder = (x509.CertificateRevocationListBuilder().issuer_name(self.issuer_name(issuer))
                   .last_update(year(start)).next_update(year(end)))
        for serial in [1000, *serials]:
            builder = builder.add_revoked_certificate(
                x509.RevokedCertificateBuilder().serial_number(serial)
                .revocation_date(year(2021)).build())
        if self.has_key_ids:
            builder = builder.add_extension(
                x509.AuthorityKeyIdentifier.from_issuer_public_key(issuer[1].public_key()), False)
        if scope:
            builder = builder.add_extension(scope, True)
        return signed(builder, key or issuer[1])

    def add_crls(self, issuer, level, subject_is_ca):
        scope = None
        # openssl also asks the root's CRL about the root itself, so that one is for all.
        if level > 1 and self.chance(0.25):
            for_cas = subject_is_ca != self.chance(0.15)
            uri = self.random.choice([None, point("a:a"), point("a:a"), point("a:b")])
            scope = x509.IssuingDistributionPoint(uri, None, not for_cas, for_cas, None,
                                                  False, False)
        stale = [(2027, 2029), (2031, 2032)]
        start, end = self.random.choice(stale) if self.chance() else (2029, 2031)
        self.crls.append(self.crl(issuer, start, end, [level + 1] if self.chance(0.05) else [],
                                  scope, self.new_key(9) if self.chance(0.02) else None))
        if self.chance(0.2):
            listed = [level + 1] if self.chance(0.5) else []
            self.crls.append(self.crl(issuer, 2025, 2026, listed, scope))


class RandomPkis(ToolTest):
    def openssl_accepts(self, pki):
        self.file("crls.pem", b"".join(crl.public_bytes(PEM) for crl in pki.crls))
        self.file("signer.pem", pki.certificates[-1].public_bytes(PEM))
        now = datetime.fromisoformat(NOW[:-1]).replace(tzinfo=timezone.utc).timestamp()
        words = ["openssl", "verify", "-crl_check_all", "-attime", str(int(now)), "-no-CApath",
                 "-no-CAstore", "-CAfile", "root.pem", "-CRLfile", "crls.pem",
                 "-untrusted", "chain.pem", "signer.pem"]
        return subprocess.run(words, cwd=self.dir, capture_output=True).returncode == 0

    def write_files(self, pki):
        others = pki.certificates[1:-1] + pki.decoys
        pki.random.shuffle(others)
        pki.random.shuffle(pki.crls)
        self.file("root.pem", pki.certificates[0].public_bytes(PEM))
        chain = [pki.certificates[-1], *others]
        self.file("chain.pem", b"".join(c.public_bytes(PEM) for c in chain))
        self.file("crls", b"".join(c.public_bytes(pki.random.choice([PEM, DER])) for c in pki.crls))
        self.file("key", pki.key.private_bytes(PEM, serialization.PrivateFormat.PKCS8,
                                               serialization.NoEncryption()))
        self.run_tool("sign", "--key", "key", "--x5chain", "chain.pem", "-o", "message", stdin="a")

    def test_all_agree(self):
        count = int(os.environ.get("PKI_COUNT", 300))
        accepted = 0
        for seed in range(count):
            pki = Pki(seed)
            self.write_files(pki)
            expected = self.openssl_accepts(pki)
            accepted += expected
            for crypto in [], ["--crypto", "openssl"], ["--crypto", "mbedtls"]:
                done = subprocess.run([*COMMAND, "verify", "--now", NOW, "--trust", "root.pem",
                                       "--crl", "crls", *crypto, "message"],
                                      cwd=self.dir, capture_output=True, text=True)
                may_decline = "mbedtls" in crypto and pki.needs_openssl
                if not (may_decline and done.returncode != 0):
                    self.assertEqual(done.returncode == 0, expected, (seed, crypto, done.stderr))
        self.assertTrue(count / 5 < accepted < count * 4 / 5, accepted)
