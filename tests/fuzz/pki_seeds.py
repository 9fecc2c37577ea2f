"""First inputs for fuzz_paths.c: unsigned certificates and CRLs, in its spelling of DER."""


def element(tag, *content):
    return f"[{', '.join([str(tag), *content])}]"


def sequence(*content):
    return element(0x30, *content)


def primitive(tag, digits):
    return element(tag, f"h'{digits}'")


def name(text):
    return sequence(element(0x31, sequence(primitive(6, "550403"), element(0x0c, f"'{text}'"))))


def date(year):
    return element(0x17, f"'{year}0101000000Z'")


def extension(number, value, critical=False):
    """One of the arc 2.5.29."""
    flag = [primitive(1, "ff")] if critical else []
    return sequence(primitive(6, f"551d{number:02x}"), *flag, element(4, value))


ALGORITHM = sequence(primitive(6, "2a864886f70d01010b"), element(5))
AUTHORITY_KEY = extension(35, sequence(element(0x80, "'id'")))
CA = [extension(19, sequence(primitive(1, "ff"), primitive(2, "01")), True),
      extension(15, primitive(3, "0106"), True), extension(14, element(4, "'id'"))]
POINT = element(0xa0, element(0xa0, element(0x86, "'http://crl.example'")))
SIGNER = [extension(15, primitive(3, "0780"), True), AUTHORITY_KEY,
          extension(37, sequence(primitive(6, "2b06010505070303"))),
          extension(17, sequence(element(0x82, "'a.example'"))),
          extension(31, sequence(sequence(POINT)))]
CONSTRAINTS = [extension(30, sequence(element(0xa0, sequence(element(0x82, "'example'")))), True),
               extension(32, sequence(sequence(primitive(6, "551d2000")))),
               extension(36, sequence(primitive(0x80, "02")))]


def certificate(subject, issuer, key, extensions):
    return sequence(element(0xa0, primitive(2, "02")), primitive(2, "05"), ALGORITHM, name(issuer),
                    sequence(date(20), date(40)), name(subject), f"h'{key.hex()}'",
                    element(0xa3, sequence(*extensions)))


def crl(issuer, serial, *extensions):
    entry = sequence(primitive(2, serial), date(21), sequence(extension(21, primitive(10, "01"))))
    return sequence(primitive(2, "01"), ALGORITHM, name(issuer), date(29), date(31),
                    sequence(entry),
                    element(0xa0, sequence(extension(20, primitive(2, "07")), *extensions)))


def pkis(der):
    rsa = der("rsa.pub.pem")
    root = certificate("root", "root", rsa, CA)
    issuer = certificate("issuer", "root", rsa, CA)
    constrained = certificate("issuer", "root", rsa, CA + CONSTRAINTS)
    leaf = certificate("leaf", "issuer", der("p256.pub.pem"), SIGNER)
    edwards = certificate("leaf", "root", der("ed25519.pub.pem"), SIGNER)
    scoped = crl("issuer", "06", AUTHORITY_KEY, extension(28, sequence(POINT), True))
    for lists in [([root], [leaf, issuer], []), ([root], [leaf, constrained], []),
                  ([root], [edwards], []), ([leaf], [leaf], [crl("issuer", "06")]),
                  ([issuer], [leaf], [scoped]), ([root, issuer], [leaf], [crl("root", "05")])]:
        yield "[%s]" % ", ".join(f"[{', '.join(objects)}]" for objects in lists)
