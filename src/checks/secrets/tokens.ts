// Finds the tokens that providers.ts lists. For speed, it first looks for a run of characters that
// is long enough to be a token, and looks for prefixes only inside such a run.
import { groupBy, once } from "../../system/collections.js";
import { isPlaceholder } from "./placeholders.js";
import { providers, type Provider } from "./providers.js";
import { looksRandom } from "./randomness.js";
import { matchAt, type Secret } from "./secret.js";
import { compileSticky } from "./format-parts.js";

// The prefixes by their first character. Looking a prefix up costs less than compiling one
// expression for all of them at every start. The longest comes first, as `sk-` begins `sk-ant-`.
const byInitial = once(() =>
  groupBy(
    providers
      .flatMap((provider) => provider.prefixes.map((prefix) => ({ prefix, provider })))
      .sort((left, right) => right.prefix.length - left.prefix.length),
    ({ prefix }) => prefix.charAt(0),
  ),
);

const shortestToken = 20;
const tokenCharacters = String.raw`\w+/=~.:$-`;
const wholeRun = new RegExp(`[${tokenCharacters}]+`, "y");
// Skips text whose runs of token characters are too short for a token. Each hop goes to the last
// non-token character within `shortestToken` characters. The furthest position is tried first, and
// since the repeat is spelled out, the characters before that position are not even read. This
// takes a quarter of the time of searching for a long run. The limit of 1000 hops keeps the
// expression's stack small.
const shortRuns = once(() => {
  const hops = Array.from(
    { length: shortestToken },
    (_, skipped) => `${"[^]".repeat(skipped)}[^${tokenCharacters}]`,
  );
  return new RegExp(`(?:${hops.reverse().join("|")}){1,1000}`, "y");
});
// Where a prefix may start: at a word, after an escape, or at a fixed part inside a token.
const prefixStart =
  /(?<![A-Za-z0-9])\w|(?<=\\[nrt]|%[0-9A-F]{2})\w|\.(?=atlas|[\w-]{6}\.)|:A|-us|\/[aI]|Q~|JQQJ|\+A|A(?:z[CFS]|CDb|IoT|PIM|ZEG)/g;

/** Finds the tokens that are recognised by their format alone. */
export function* findTokens(text: string): Generator<Secret> {
  for (let from = 0; ;) {
    const run = nextLongRun(text, from);
    if (!run) return;
    from = run.index + run[0].length;
    // Names and paths seldom have a digit or two capitals in a row.
    if (/\d|[A-Z]{2}/.test(run[0])) yield* tokensIn(text, Math.max(0, run.index - 1), from);
  }
}

/** The next run of characters that is long enough to hold a token. */
function nextLongRun(text: string, from: number): RegExpExecArray | null {
  for (let at = from; at + shortestToken <= text.length;) {
    const skipped = matchAt(text, at, shortRuns());
    if (!skipped) return matchAt(text, at, wholeRun);
    at += skipped[0].length;
  }
  return null;
}

function* tokensIn(text: string, start: number, end: number): Generator<Secret> {
  const stretch = text.slice(start, end);
  for (let from = 0; ;) {
    const match = matchAt(stretch, from, prefixStart);
    if (!match) return;
    const token = anyTokenAt(text, start + match.index);
    from = token ? token.end - start : match.index + 1;
    if (token) yield token;
  }
}

function anyTokenAt(text: string, at: number): Secret | undefined {
  for (const { prefix, provider } of byInitial().get(text.charAt(at)) ?? []) {
    const token = text.startsWith(prefix, at) && tokenAt(text, at, prefix, provider);
    if (token) return token;
  }
  return undefined;
}

function tokenAt(text: string, at: number, prefix: string, provider: Provider): Secret | undefined {
  const lead = provider.lead
    ? matchAt(text, at, compileSticky(`(?<=(${provider.lead}))`))?.[1]
    : "";
  if (lead === undefined) return undefined;
  const offset = at - lead.length;
  if (!prefix.startsWith("/") && isFalseMatch(text, offset, lead + prefix)) return undefined;

  const rest = matchAt(text, at + prefix.length, compileSticky(provider.rest))?.[0];
  if (!rest) return undefined;
  const end = at + prefix.length + rest.length;
  if (/[A-Za-z0-9]/.test(text.charAt(end)) || isPlaceholder(lead + rest)) return undefined;
  // These short prefixes also begin ordinary names, and a long name can have the length of a token.
  if (
    /^(?:cio|fw_|re_|r8_|rnd_|aio_|phx_|tfp_|vc[aikpr]_|fig\w+|secret_|key-|sl\.|AQ\.|\.)$/.test(
      prefix,
    ) &&
    !looksRandom(rest)
  )
    return undefined;
  // Image palettes and protein sequences are long runs of capitals, which may hold these prefixes.
  if (/^(?:EAAA?|AKID|LTAI|ABSK|AQVN)$/.test(prefix) && !(/[a-z]/.test(rest) && looksRandom(rest)))
    return undefined;
  const start = lead ? offset : at + prefix.length;
  return { kind: "token", name: provider.name, offset, start, end, value: text.slice(offset, end) };
}

/** Whether the text before a prefix shows that the match is not a leaked token. */
function isFalseMatch(text: string, offset: number, prefix: string): boolean {
  // A prefix inside a longer word or Base64 data is a coincidence, unless it follows an escape such
  // as \n or %3D.
  const before = text.slice(Math.max(0, offset - 16), offset);
  if (/[A-Za-z0-9]$/.test(before) && !/(\\[nrt]|%[0-9A-F]{2})$/.test(before)) return true;
  if (/^[A-Za-z0-9+/]{15}[+/]$/.test(before) && /^[A-Za-z0-9/]+$/.test(prefix)) {
    if (/^[A-Za-z0-9+/]{60}/.test(text.slice(offset, offset + 60))) return true;
  }
  // These prefixes turn up most often in encoded data, whether line-wrapped or URL-safe.
  if (/^(?:EAAA?|cio|1\/\/0)$/.test(prefix) && /(?:[\w+/-]{8}\s*|\\n|[+/_-])$/.test(before))
    return !/^.*[a-z]{2}[ \t]+$/i.test(before);
  // A presigned URL holds its key's id, which is public by design.
  return /(Credential|KeyId)=$/.test(before);
}
