// Made-up secrets are built here at run time, so that none sits in the repository.
import { createHash, generateKeyPairSync } from "node:crypto";

const letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789";
export const hex = "0123456789abcdef";

/** Random-looking text that is the same on every run. */
export function noise(length: number, alphabet = letters, seed = "") {
  const bytes = createHash("shake256", { outputLength: length })
    .update(`${seed}${length}`)
    .digest();
  return Array.from(bytes, (byte) => alphabet[byte % alphabet.length]).join("");
}

export const githubToken = (seed = "") => `ghp_${noise(36, letters, seed)}`;

export function privateKey() {
  const { privateKey: key } = generateKeyPairSync("ec", { namedCurve: "P-256" });
  return key.export({ type: "pkcs8", format: "pem" }).toString();
}

export function armoured(label: string, body: string) {
  return `-----BEGIN ${label}-----\n${body}\n-----END ${label}-----\n`;
}

export const base64 = (text: string) => Buffer.from(text).toString("base64");
