import { once } from "../../system/collections.js";
import { escapeExpression } from "../../text/expressions.js";
import { keyPrefixes, readPrivateKey } from "./private-keys.js";
import { isPlaceholder, providers } from "./providers.js";

export interface Secret {
  name: string;
  /** Where it begins, prefix or header included. */
  offset: number;
  /** The part that must never be shown. */
  start: number;
  end: number;
  value: string;
}

const byPrefix = once(
  () => new Map(providers.flatMap((one) => one.prefixes.map((prefix) => [prefix, one]))),
);

// One pass finds every literal; the longest comes first, as `sk-` begins `sk-ant-`.
const literals = once(() => {
  const prefixes = [...keyPrefixes, ...byPrefix().keys()].sort((a, b) => b.length - a.length);
  return new RegExp(prefixes.map(escapeExpression).join("|"), "g");
});

export function* findSecrets(text: string): Generator<Secret> {
  const search = literals();
  for (let from = 0; ;) {
    search.lastIndex = from;
    const match = search.exec(text);
    if (!match) return;
    const secret = secretAt(text, match.index, match[0]);
    from = secret?.end ?? match.index + 1;
    if (secret) yield secret;
  }
}

/** The same text, at the same length, with stars for every secret. */
export function maskSecrets(text: string): string {
  const pieces: string[] = [];
  let copied = 0;
  for (const { start, end } of findSecrets(text)) {
    pieces.push(text.slice(copied, start), text.slice(start, end).replace(/[!-~]/g, "*"));
    copied = end;
  }
  return copied === 0 ? text : pieces.join("") + text.slice(copied);
}

function secretAt(text: string, offset: number, prefix: string): Secret | undefined {
  const provider = byPrefix().get(prefix);
  if (!provider) {
    const key = readPrivateKey(text, offset);
    return key && { name: "private key", offset, ...key };
  }
  // Within a longer word or Base64 data it is chance. After an escape such as \n or %3D it is not.
  const before = text.slice(Math.max(0, offset - 16), offset);
  if (/[A-Za-z0-9]$/.test(before) && !/(\\[nrt]|%[0-9A-F]{2})$/.test(before)) return undefined;
  if (/^[A-Za-z0-9+/]{15}[+/]$/.test(before) && /^[A-Za-z]+$/.test(prefix)) {
    if (/^[A-Za-z0-9+/]{60}/.test(text.slice(offset, offset + 60))) return undefined;
  }
  // A presigned URL names its key in public by design.
  if (/(Credential|KeyId)=$/.test(before)) return undefined;

  const start = offset + prefix.length;
  provider.rest.lastIndex = start;
  const rest = provider.rest.exec(text)?.[0];
  if (!rest || /[A-Za-z0-9]/.test(text.charAt(start + rest.length)) || isPlaceholder(rest))
    return undefined;
  return { name: provider.name, offset, start, end: start + rest.length, value: prefix + rest };
}
