// Finds private keys by their header (PEM, OpenSSH, PGP, PuTTY, OpenVPN), and WireGuard keys.
import { isPlaceholder } from "./placeholders.js";
import { matchAt, searchSecrets, createSecret, type Secret } from "./secret.js";

const keyStart = /----[- ]BEGIN |Private-Lines: |Pr(?:ivate|eshared)Key/g;
// Every match of `keyStart` contains one of these parts. For text of up to six characters, V8 jumps
// from one capital to the next, which is many times faster than running the expression.
const startParts = ["BEGIN ", "Privat", "Presha"];
const wireGuard = /(Pr(?:ivate|eshared)Key[ \t]{0,16}=[ \t]{0,16}"?)([A-Za-z0-9+/]{43}=)/y;

const header =
  /(?:-----BEGIN|---- BEGIN) (?:[A-Z0-9 ]{0,20}PRIVATE KEY(?: BLOCK)?|OpenVPN (?:Static key V1|tls-crypt-v2 (?:client|server) key))(?:-----| ----)|Private-Lines: \d{1,4}/y;
const bodyEnd = /---- ?(?:END|BEGIN) |Private-(?:MAC|Hash|Lines):/g;
const longestKey = 32 * 1024;

interface KeyBody {
  start: number;
  end: number;
  /** Only the Base64 text, so that a key has the same value however it is quoted or wrapped. */
  value: string;
}

export function findPrivateKeys(text: string): Iterable<Secret> {
  if (!startParts.some((part) => text.includes(part))) return [];
  return searchSecrets(text, keyStart, ({ index: offset }) => {
    const key = readPrivateKey(text, offset);
    if (key) return { kind: "key", name: "private key", offset, ...key };
    const [, lead = "", value] = matchAt(text, offset, wireGuard) ?? [];
    if (!value || isPlaceholder(value)) return undefined;
    return createSecret("key", "private key", offset + lead.length, value);
  });
}

/** Reads the key whose header is at this offset, if a plausible body follows. */
function readPrivateKey(text: string, offset: number): KeyBody | undefined {
  header.lastIndex = offset;
  if (!header.test(text)) return undefined;
  const start = header.lastIndex;
  // The next header ends a body too, so no text is looked at twice.
  const window = text.slice(start, start + longestKey);
  bodyEnd.lastIndex = 0;
  const length = bodyEnd.exec(window)?.index ?? window.search(/\n\s*\n\s*\n|$/);
  const body = window
    .slice(0, length)
    .replace(/\\+[rn]|&#(?:x[ad]|1[03]);/gi, "\n")
    .replace(/\\+\//g, "/")
    .replace(/\b(?:Proc-Type|DEK-Info|Version|Comment|Charset): [^\n]*/g, "");

  // Only quotes, string concatenation and comment marks may come between the header and the body.
  const first = /^(?:[^A-Za-z0-9]|\b[bru](?=["'])){0,200}?([A-Za-z0-9+/]{24,})/.exec(body)?.[1];
  if (!first) return undefined;
  const isPlausible = text.startsWith("-----BEGIN OpenVPN Static", offset)
    ? /^[\da-f]+$/i.test(first) && !isPlaceholder(first)
    : /[a-z]/.test(first) && /[A-Z]/.test(first);
  if (!isPlausible) return undefined;
  const value = (body.match(/[A-Za-z0-9+/=]{4,}/g) ?? []).join("");
  const isAbridged = value.length < 256 && /\.\.\.|\xe2\x80\xa6|…/.test(body);
  const shortest = text.startsWith("Private-Lines", offset) ? 40 : 60;
  return value.length >= shortest && !isAbridged
    ? { start, end: start + length, value }
    : undefined;
}
