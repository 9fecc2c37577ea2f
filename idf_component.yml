description: COSE messages, CWT and EAT tokens, and deterministic CBOR
version: "1.1.0"
dependencies:
  idf: ">=5.0"
