// Finds private keys that have no readable header: a whole PEM file encoded in Base64, or a key's
// Base64 body on its own.
import { findPrivateKeys } from "./private-keys.js";
import { matchAt, type Secret } from "./secret.js";

// "PRIVATE KEY-" in each of the three alignments that it can have in Base64, then OpenVPN's header.
const encodedHeader =
  /UFJJVkFURSBLRVkt|BSSVZBVEUgS0VZLS|QUklWQVRFIEtFWS0|QkVHSU4gT3Blbl|CRUdJTiBPcGVuVlBO/;
// The start of a key without its header: RSA in PKCS #8 and #1, then P-256, then Ed25519.
const headerlessStart =
  /MII[A-J][\w+/][AQgw]IBA(?:DANBgkqhkiG9w0BAQ|AK[BC])|MIG[HT]AgEAMBMGByqG|MHcCAQEEI|MC4CAQAwBQYDK2V/;
// Fixed parts of those starts, which are far quicker to search for than the starts themselves.
const marker = new RegExp(
  `${encodedHeader.source}|IBADANBgk|IBAAK[BC][AgQ]..|AgEAMBMGB|MHcCAQEEI|MC4CAQAwB`,
  "g",
);
const data = /[A-Za-z0-9+/]{0,65536}={0,2}/y;
const nextLine = /(?:\r?\n|\\n)[ \t]{0,40}[A-Za-z0-9+/]{1,100}={0,2}(?=["'\r\n]|\\n|$)/y;

/** Finds keys in Base64, as kubeconfig files, Kubernetes secrets and variables hold them. */
export function* findEncodedKeys(text: string): Generator<Secret> {
  for (let from = 0; ;) {
    marker.lastIndex = from;
    const match = marker.exec(text);
    if (!match) return;
    let start = match.index;
    while (start > from && /[A-Za-z0-9+/]/.test(text.charAt(start - 1))) start--;
    if (text.charAt(start - 1) === "\\" && start < match.index) start++;
    const end = endOfData(text, match.index);
    from = end;
    const encoded = text.slice(start, end).replace(/\\n|\s/g, "");
    const value = encodedHeader.test(match[0]) ? keyWithin(encoded) : headerlessKey(encoded);
    if (value) yield { kind: "key", name: "private key", offset: start, start, end, value };
  }
}

function endOfData(text: string, offset: number): number {
  let end = offset + (matchAt(text, offset, data)?.[0].length ?? 0);
  while (text.charAt(end - 1) !== "=") {
    const line = matchAt(text, end, nextLine);
    if (!line) break;
    end += line[0].length;
  }
  return end;
}

/** The value of the key inside the Base64, so that a key has one fingerprint, encoded or not. */
function keyWithin(encoded: string): string | undefined {
  const [key] = findPrivateKeys(Buffer.from(encoded, "base64").toString("latin1"));
  return key?.value;
}

function headerlessKey(encoded: string): string | undefined {
  if (headerlessStart.exec(encoded)?.index !== 0) return undefined;
  const bytes = Buffer.from(encoded, "base64");
  // A key in DER states its own length. A shortened example has fewer bytes than it states.
  const size = bytes.readUInt8(1);
  const length = size < 0x80 ? 2 + size : 2 + size - 0x80 + bytes.readUIntBE(2, size - 0x80);
  return bytes.length >= length ? bytes.toString("base64", 0, length) : undefined;
}
