// ML-DSA by @noble/post-quantum. Reads one request as JSON, and prints the answer. Bytes are hex.
import { readFileSync } from "node:fs";
import * as mlDsa from "@noble/post-quantum/ml-dsa.js";

const request = JSON.parse(readFileSync(0, "utf8"));
const scheme = mlDsa[`ml_dsa${request.level}`];
const bytes = (name) => Buffer.from(request[name], "hex");
const hex = (content) => Buffer.from(content).toString("hex");
const keys = scheme.keygen(bytes("seed"));

console.log(JSON.stringify({
  pub: hex(keys.publicKey),
  verifies: scheme.verify(bytes("signature"), bytes("signed"), keys.publicKey),
  signature: hex(scheme.sign(bytes("signed"), keys.secretKey)),
}));
