// Signs and verifies with @auth0/cose. Reads a JSON array of requests and prints one of answers;
// bytes are in hex. A key is the text of a PEM file or, for a Mac0, the secret.
const crypto = require("node:crypto");
const { json } = require("node:stream/consumers");
const { Algorithms, Headers, Mac0, MacAlgorithms, Sign, Sign1, errors } = require("@auth0/cose");

const bytes = (hex) => Buffer.from(hex, "hex");
const naming = (alg) => [[Headers.Algorithm, Algorithms[alg] ?? MacAlgorithms[alg]]];

async function sign({ type, keys, algs, payload }) {
  if (type === "Mac0") {
    return Mac0.create(naming(algs[0]), [], bytes(payload), bytes(keys[0]));
  }
  if (type === "Sign1") {
    return Sign1.sign(naming(algs[0]), [], bytes(payload), crypto.createPrivateKey(keys[0]));
  }
  const signers = keys.map((key, i) => ({
    key: crypto.createPrivateKey(key),
    protectedHeaders: naming(algs[i]),
    unprotectedHeaders: [],
  }));
  const message = await Sign.sign([[Headers.ContentType, 0]], [], bytes(payload), signers);
  // Version 1.0.2 signs a signer's protected header as a byte string, but would send it as a bare
  // map, which RFC 9052, 4.1 does not allow. This makes it send what it signed.
  for (const signer of message.signatures) {
    Object.defineProperty(signer, "protectedHeaders", { value: signer.encodedProtectedHeaders });
  }
  return message;
}

// The payload, or null if a signature is wrong. Any other trouble ends the program.
async function verify({ type, keys, message, aad, detached }) {
  const decoded = { Mac0, Sign, Sign1 }[type].decode(bytes(message));
  const options = { externalAAD: aad && bytes(aad), detachedPayload: detached && bytes(detached) };
  try {
    for (const key of keys) {
      await decoded.verify(type === "Mac0" ? bytes(key) : crypto.createPublicKey(key), options);
    }
  } catch (error) {
    if (error instanceof errors.COSESignatureVerificationFailed) {
      return null;
    }
    throw error;
  }
  return detached ?? Buffer.from(decoded.payload).toString("hex");
}

async function answer(request) {
  return request.message ? verify(request) : (await sign(request)).encode().toString("hex");
}

json(process.stdin)
  .then((requests) => Promise.all(requests.map(answer)))
  .then((answers) => console.log(JSON.stringify(answers)));
