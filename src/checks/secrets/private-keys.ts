export const keyPrefixes = ["-----BEGIN ", "---- BEGIN ", "Private-Lines: "];

const header =
  /(?:-----BEGIN|---- BEGIN) [A-Z0-9 ]{0,20}PRIVATE KEY(?: BLOCK)?(?:-----| ----)|Private-Lines: \d{1,4}/y;
const bodyEnd = /---- ?(?:END|BEGIN) |Private-(?:MAC|Hash|Lines):/g;
const longestKey = 32 * 1024;

export interface KeyBody {
  start: number;
  end: number;
  /** The Base64 text alone, so that a key is the same however it is quoted or wrapped. */
  value: string;
}

/** The key whose header is at this offset, if a plausible body follows. */
export function readPrivateKey(text: string, offset: number): KeyBody | undefined {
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

  // Only quotes, joins and comment marks may stand between the header and the first line.
  const first = /^(?:[^A-Za-z0-9]|\b[bru](?=["'])){0,200}?([A-Za-z0-9+/]{24,})/.exec(body)?.[1];
  if (!first || !/[a-z]/.test(first) || !/[A-Z]/.test(first)) return undefined;
  const value = (body.match(/[A-Za-z0-9+/=]{4,}/g) ?? []).join("");
  const isAbridged = value.length < 256 && /\.\.\.|\xe2\x80\xa6|…/.test(body);
  const shortest = text.startsWith("Private-Lines", offset) ? 40 : 60;
  return value.length >= shortest && !isAbridged
    ? { start, end: start + length, value }
    : undefined;
}
