import { generateKeyPairSync } from "node:crypto";
import { expect, test } from "vitest";
import { findSecrets } from "../../src/checks/secrets/find.js";
import { armoured, base64, hex, noise, privateKey } from "../support/secrets.js";

const namesIn = (text: string) => Array.from(findSecrets(text), ({ name }) => name);
const pem = privateKey();
const der = { type: "pkcs8", format: "der" } as const;
const rsa = generateKeyPairSync("rsa", { modulusLength: 1024 }).privateKey;
const bare = rsa.export(der).toString("base64");

test.each([
  ["OpenVPN's static key", armoured("OpenVPN Static key V1", noise(512, hex))],
  ["OpenVPN's client key", armoured("OpenVPN tls-crypt-v2 client key", noise(400))],
  ["WireGuard's key", `[Interface]\nPrivateKey = ${noise(43)}=\n`],
  ["WireGuard's shared key", `PresharedKey=${noise(43)}=\n`],
  ["a kubeconfig's key", `client-key-data: ${base64(pem)}\nuser: me\n`],
  ["a key in wrapped Base64", `tls.key: |\n${base64(pem).replace(/.{1,76}/g, "  $&\n")}`],
  ["a key after one byte", base64(`\n${pem}`)],
  ["a key after two bytes", base64(`\r\n${pem}`)],
  ["a service account in Base64", base64(JSON.stringify({ private_key: pem }))],
  ["PKCS #8 without a header", `"${bare}"`],
  ["PKCS #1 without a header", rsa.export({ ...der, type: "pkcs1" }).toString("base64")],
  ["P-256 without a header", pem.replace(/-----.*-----/g, "")],
  [
    "Ed25519 without a header",
    generateKeyPairSync("ed25519").privateKey.export(der).toString("base64"),
  ],
])("finds %s", (_, text) => {
  expect(namesIn(text)).toEqual(["private key"]);
});

test.each([
  ["a certificate in Base64", base64(armoured("CERTIFICATE", noise(400)))],
  ["a stand-in for a key in Base64", base64(armoured("PRIVATE KEY", "..."))],
  ["the start of a key without a header", `${bare.slice(0, 200)}...`],
  ["a static key of zeros", armoured("OpenVPN Static key V1", "0".repeat(512))],
  ["WireGuard's public key", `PublicKey = ${noise(43)}=\n`],
])("passes %s", (_, text) => {
  expect(namesIn(text)).toEqual([]);
});

test("a key has the same fingerprint in Base64", () => {
  const [plain, encoded] = findSecrets(`${pem}\n${base64(pem)}`);
  expect(encoded.value).toBe(plain.value);
});
