// Finds secrets by the name that they are assigned to, as in `DB_PASSWORD=…` or `"apiKey": "…"`.
import { once } from "../../system/collections.js";
import { connectionPassword } from "./connections.js";
import { namedProviders } from "./named-providers.js";
import { isPublicName, isSecretName, nameToWords } from "./variable-names.js";
import { isHarmless, isStockPassword } from "./placeholders.js";
import { isSourceCode } from "./file-context.js";
import { fromBase64, looksRandom } from "./randomness.js";
import { matchAt, searchSecrets, createSecret, textBefore, type Secret } from "./secret.js";
import { compileSticky } from "./format-parts.js";

const keyword =
  /(?:pass(?:word|wd|phrase)?|pwd|secret|token|key|auth(?:orization)?|credentials?|dockerconfigjson)(?:[_.-]?(?:\d\d?|value|base(?:64)?|string|b64|hex|prod(?:uction)?|live|staging))?(?=[\\"'\]:=<>( \t\r\n])/iy;
// Every keyword contains one of these parts, at most three letters from its start. The parts start
// with fewer different letters than the keywords do, which makes the search a third quicker.
const keywordPart = /key|ken|kerc|pwd|pass|cre[td]|auth/gi;
const maxLettersBeforePart = 3;

/** What can stand between a name and its value. */
const connectors = [
  // A name and its value as two fields: Kubernetes, XML settings and property lists.
  String.raw`["']?,?\s{1,40}["']?value["']?[:=] ?|</key>\s{0,40}<string>`,
  // An assignment, perhaps with a type between.
  String.raw`\\?["']?\]?(?: ?: ?&?\w{3,10} (?==)| string (?==))?[ \t]{0,40}(?:=>|[:?]?=|:)[ \t]{0,40}(?:\r?\n[ \t]{1,40}(?=["']))?`,
  // An argument, a fallback, an element's text, and a word after a flag or a directive.
  String.raw`["'], ?(?=["'])|\((?=["'])|["']?[\])]? (?:\|\||\?\?|or) (?=["'])|>| `,
];
const valueAfter = once(
  () =>
    new RegExp(
      String.raw`((?:${connectors.join("|")})(?:[bur@]?\\?(["'\x60]))?(?:(?:Bearer|Basic|[Tt]oken) )?)([^\s"'\x60]{8,2000})`,
      "y",
    ),
);

const deployedSettings =
  /(?:^|\/)(?:\.env\.(?:prod|production|staging|live)|prod(?:uction)?\.env)$/;

/** Finds the values that stand beside a name such as `password`. */
export function findAssignedSecrets(text: string, path: string): Generator<Secret> {
  return searchSecrets(text, nextKeyword, ({ index, 0: word }) => {
    const nameEnd = index + word.length;
    const inConnection = /^p(?:assword|wd)$/i.test(word)
      ? connectionPassword(text, nameEnd)
      : undefined;
    if (inConnection !== undefined) return inConnection || undefined;

    const [, connector = "", quote, rawValue] = matchAt(text, nameEnd, valueAfter()) ?? [];
    // Most values in code are rejected here, before any further expression has to be compiled.
    if (!rawValue || !(/\d/.test(rawValue) || looksRandom(rawValue.slice(0, 32)))) return undefined;
    const start = nameEnd + connector.length;
    const before = textBefore(text, nameEnd, 100);
    const name = matchAt(before, before.length, /(?<=([\w.-]{1,60}))/y)?.[1] ?? "";
    const words = nameToWords(name);
    if (isPublicName(words) || !(isSecretName(words) || providerKeyName().test(words)))
      return undefined;
    const lead = before.slice(0, -name.length);
    if (connector === " " && !/^--/.test(name) && !/^(?:ENV|setx?|export) $/.test(lead))
      return undefined;

    // In a list such as ["password", "other"], the next item is another name, not a value.
    if (/^["'],/.test(connector) && !/value|\(\s?["']$/.test(connector + lead)) return undefined;

    const isSetting = /^\s*(?:export |ENV |- )?$/.test(lead) && !isSourceCode(path);
    const value = quote
      ? quotedValue(text, start, rawValue, quote)
      : unquotedValue(rawValue, isSetting);
    if (!value || !isCredential(value, name)) return start + lengthToSkip(rawValue);
    const provider = findNamedProvider(nameToWords(before.slice(-name.length - 24)), value);
    if (provider) return createSecret("token", provider, start, value);
    // The token in the URL of a badge or an image is public by design.
    if (!isSecretName(words) || /(?:badge|\.(?:svg|png|jpe?g|gif|webp))\S*[?&]$/.test(lead))
      return undefined;
    // The key with which a site's visitors search it, found near `indexName`, is public too.
    if (text.slice(Math.max(0, start - 200), start + 200).includes("indexName")) return undefined;
    return deployedSettings.test(path)
      ? createSecret("password", "secret in a deployment's settings", start, value)
      : createSecret("guess", "random-looking value", start, value);
  });
}

function nextKeyword(text: string, from: number): RegExpExecArray | null {
  for (let at = from; ;) {
    const part = matchAt(text, at, keywordPart);
    if (!part) return null;
    for (at = Math.max(at, part.index - maxLettersBeforePart); at <= part.index; at++) {
      const match = matchAt(text, at, keyword);
      if (match) return match;
    }
  }
}

/**
 * How much of a rejected value to skip, so that a long value full of keywords is not read again for
 * each keyword. Skipping stops at a separator, which may begin another assignment.
 */
function lengthToSkip(rawValue: string): number {
  return rawValue.length < 100 ? 0 : rawValue.search(/[&;,]|$/);
}

function quotedValue(
  text: string,
  start: number,
  rawValue: string,
  quote: string,
): string | undefined {
  // If whitespace comes before the closing quote, the string is a sentence, not a secret.
  return text.charAt(start + rawValue.length) === quote ? rawValue.replace(/\\$/, "") : undefined;
}

/**
 * The value of an assignment without quotes, or undefined if it looks like code. In a line of a
 * settings file a value may hold any character. Elsewhere, most punctuation means code.
 */
function unquotedValue(rawValue: string, isSetting: boolean): string | undefined {
  const value = isSetting
    ? rawValue.replace(/[,;]$/, "")
    : /^[\w+/=.~:!@#%^*$-]+(?=$|[;&<\\]|[,)\]}]+$)/.exec(rawValue)?.[0];
  const isCode =
    /^[!$@*&]?(?:[A-Za-z_]\w{0,19}(?:\??\.|->|::))+\w{1,19}(?:$|[([])|^[a-z_]\w*[([].*[)\]]$/;
  return value && !isCode.test(value) ? value : undefined;
}

function isCredential(value: string, name: string): boolean {
  if (isHarmless(value) || /^(?:\w+:\/\/|pk[_.]|phc_|sk_test_)/.test(value)) return false;
  // A key in Base64 may start with a slash, as a path does.
  const isBase64 = /^(?=.*[A-Z])[A-Za-z0-9+/]{40,}={0,2}$/.test(value);
  if (/^[.~]{0,2}\/\w+[/.]/.test(value) && !isBase64) return false;
  // Hex of a digest's length in a field called just `password` is a password's hash. Under another
  // name, such as `DB_PASSWORD`, it was generated to be a password.
  if (/^[Pp]assw(?:or)?d$/.test(name) && /^(?:[\da-f]{32}|[\da-f]{40}|[\da-f]{64})$/.test(value))
    return false;
  // A generated secret has more than capitals. A value of only capitals was typed by a person.
  if (/^[A-Z_]+$/.test(value)) return false;
  const claims = /^eyJ[\w-]+\.([\w-]+)\./.exec(value)?.[1];
  if (claims) return !/"anon"|-demo"|1234567|example/.test(fromBase64(claims) ?? "");
  const decoded = fromBase64(value);
  if (decoded === undefined) return looksRandom(value);
  const password = decoded.slice(decoded.indexOf(":") + 1);
  return !isHarmless(password) && !isStockPassword(password) && looksRandom(password);
}

const providerKeyName = once(
  () =>
    new RegExp(
      `\\b(?:${namedProviders.map(({ words }) => words).join("|")})(?: openai| sdk)? key$`,
    ),
);

function findNamedProvider(words: string, value: string): string | undefined {
  return namedProviders.find(
    (provider) =>
      matchAt(words, 0, compileSticky(`.*\\b(?:${provider.words})\\b`)) &&
      matchAt(value, 0, compileSticky(`(?:${provider.shape})$`)),
  )?.name;
}
