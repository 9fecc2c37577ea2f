"""Makes the keys and certificates in this folder anew. They are for tests, and guard nothing.

It needs python3-cryptography and the openssl command.
"""
import os
import subprocess
from datetime import datetime
from pathlib import Path

from cryptography import x509
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.serialization import (
    Encoding, load_pem_private_key, load_pem_public_key)

os.chdir(Path(__file__).parent)
KEYS = {
    "p256": "EC -pkeyopt ec_paramgen_curve:P-256",
    "p384": "EC -pkeyopt ec_paramgen_curve:P-384",
    "p521": "EC -pkeyopt ec_paramgen_curve:P-521",
    "k256": "EC -pkeyopt ec_paramgen_curve:secp256k1",
    "p224": "EC -pkeyopt ec_paramgen_curve:P-224",
    "brainpool": "EC -pkeyopt ec_paramgen_curve:brainpoolP256r1",
    "rsa": "RSA -pkeyopt rsa_keygen_bits:2048",
    "rsa2047": "RSA -pkeyopt rsa_keygen_bits:2047",
    "pss": "RSA-PSS -pkeyopt rsa_keygen_bits:2048 -pkeyopt rsa_pss_keygen_md:sha384",
    "ed25519": "Ed25519",
    "ed448": "Ed448",
    "x25519": "X25519",
}
OTHER_FORMS = [
    "pkey -in p256.pem -traditional -out p256.sec1.pem",
    "pkey -in rsa.pem -traditional -out rsa.pkcs1.pem",
    "rsa -in rsa.pem -RSAPublicKey_out -out rsa.pkcs1.pub.pem",
    "pkey -in p256.pem -aes128 -passout pass:test -out p256.encrypted.pem",
    "pkey -in p256.pem -traditional -aes128 -passout pass:test -out p256.encrypted.sec1.pem",
    "pkcs8 -topk8 -in p256.pem -passout pass:test -v2 des3 -v2prf hmacWithSHA1"
    " -out p256.encrypted.des3.pem",
    "pkcs8 -topk8 -in p256.pem -passout pass:test -scrypt -out p256.encrypted.scrypt.pem",
    "pkcs8 -topk8 -in ed25519.pem -passout pass:test -out ed25519.encrypted.pem",
    "pkey -in rsa.pem -traditional -des3 -passout pass:test -out rsa.encrypted.pkcs1.pem",
    "pkey -in p256.pem -pubout -ec_conv_form compressed -out p256.compressed.pub.pem",
]


def openssl(words):
    subprocess.run(["openssl", *words.split()], check=True, capture_output=True)


def name(text):
    return x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, text)])


def private(key):
    return load_pem_private_key(Path(f"{key}.pem").read_bytes(), None)


def certify(subject, key, issuer, issuer_key, years, ca=False, signs=True, file=None):
    usage = x509.KeyUsage(signs and not ca, False, False, False, not signs, ca, ca, False, False)
    made = (x509.CertificateBuilder().subject_name(name(subject)).issuer_name(name(issuer))
            .public_key(load_pem_public_key(Path(f"{key}.pub.pem").read_bytes()))
            .serial_number(sum(subject.encode()))
            .not_valid_before(datetime(years[0], 1, 1)).not_valid_after(datetime(years[1], 1, 1))
            .add_extension(x509.BasicConstraints(ca, None), True).add_extension(usage, True)
            .sign(private(issuer_key), hashes.SHA256()))
    Path(f"{file or subject}.crt").write_bytes(made.public_bytes(Encoding.PEM))


def revoke(file, subject, key):
    entry = (x509.RevokedCertificateBuilder().serial_number(sum(subject.encode()))
             .revocation_date(datetime(2029, 1, 1)).build())
    made = (x509.CertificateRevocationListBuilder().issuer_name(name("issuer"))
            .last_update(datetime(2029, 1, 1)).next_update(datetime(2031, 1, 1))
            .add_revoked_certificate(entry).sign(private(key), hashes.SHA256()))
    Path(file).write_bytes(made.public_bytes(Encoding.PEM))


for key, kind in KEYS.items():
    openssl(f"genpkey -algorithm {kind} -out {key}.pem")
    openssl(f"pkey -in {key}.pem -pubout -out {key}.pub.pem")
for words in OTHER_FORMS:
    openssl(words)

certify("root", "p521", "root", "p521", (2020, 2060), ca=True)
certify("stranger", "rsa", "stranger", "rsa", (2020, 2060), ca=True)
certify("issuer", "p384", "root", "p521", (2020, 2050), ca=True)
certify("issuer", "p384", "stranger", "rsa", (2020, 2050), ca=True, file="namesake")
certify("leaf", "p256", "issuer", "p384", (2025, 2035))
certify("cousin", "rsa", "issuer", "p384", (2025, 2035))
certify("edwards", "ed25519", "issuer", "p384", (2025, 2035))
certify("agreement", "p256", "issuer", "p384", (2025, 2035), signs=False)
certify("impostor", "rsa", "leaf", "p256", (2025, 2035))
openssl("x509 -new -subj /CN=pss -force_pubkey pss.pub.pem -CA issuer.crt -CAkey p384.pem "
        "-set_serial 1 -days 7300 -out pss.crt")
revoke("leaf-revoked.crl", "leaf", "p384")
revoke("cousin-revoked.crl", "cousin", "p384")
revoke("forged.crl", "cousin", "p256")
