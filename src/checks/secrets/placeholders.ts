// Recognises values that look like secrets but are not: examples, placeholders, references to
// variables, and hashes.
import { looksRandom } from "./randomness.js";

/**
 * Parts of the example values in the manuals of GitHub, Stripe, Google, Telegram, Discord, Mailgun,
 * Azure's emulators and Ethereum's test nodes.
 */
const documented =
  /16C7e42F292c6912|1B4a2e77838347a7|4eC39HqLyjWDarjt|DaGmWKa4JsXZ|Eby8vdM02xNO|C2y6yDjf5\/R|dqTcvCH1vGWJ|Cl2FMQ\.ZnCjm1|3ax6xnjp29jd6fds|ac0974bec39a17e3|59c6995e998f97a5|5de4111afa1a4b94/;
const madeUp = /example|sample|placeholder|redacted|changeme|abcdefg|1234567|(.)\1{7}/i;
// In any mix of cases, words this short turn up in long tokens by chance.
const shortWords = /[Dd]ummy|DUMMY|(?:[Yy]our|YOUR)[_-]/;
// Base64 writes zero bytes as A, and 0xff as / or _. Real tokens have such runs for unused fields.
const emptyFields = /A{4,}|\/{4,}|_{4,}/g;
const shortestRandomPart = 32;

/** Whether the part of a token after its provider's prefix is an example or a placeholder. */
export function isPlaceholder(value: string): boolean {
  // Words with dashes, such as a CSS class, have one case and no digit, unlike random text.
  const isWords = /^[a-z_-]+$/.test(value) && (/[_-]/.test(value) || !looksRandom(value));
  return isWords || isMadeUp(value);
}

function isMadeUp(value: string): boolean {
  if (documented.test(value) || shortWords.test(value)) return true;
  if (!madeUp.test(value)) return false;
  const rest = value.replace(emptyFields, "");
  return rest.length < shortestRandomPart || madeUp.test(rest) || !looksRandom(rest);
}

const reference =
  /^\$(?:[A-Z_][A-Z\d_]*|[a-z_][a-z\d_]*|[a-z]+(?:[A-Z][a-z]+)+)$|^\$\w+(?:->|[.:[])[A-Za-z'"]{3}|[$#]\{[\w .:-]+(?:[}[(]|$)|^[$#%]?[{(<[].*[})>\]]$|^(?:\$[({]|\{[{%]|<[%?]|\\\()|\{\w*\}|\{\{|%[(\w.]+[%)]s?$|^%[sv]$|^([@_#])[\w.]+\1$|^(?:env|file|vault|op|arn|ssm|secret|ref\+\w+):/;
const hash =
  /^(?:(?:[\w.-]+:)?\$(?:\d[a-z]?|y|apr1|argon2\w*|pbkdf2[\w-]*|scrypt|[PHS])\$|\{\w+\}|(?:sha|md|pbkdf2|bcrypt|scrypt|argon)[\w-]{0,8}[$:]|sha\d+-|SCRAM-|ENC[[(]|encrypted:|AQAAAA|\*[\dA-F]{40}$|(?:0|\\+)x[\da-fA-F]{40}$)/;
const placeholderText =
  /passw|p[a@4]ss?w[o0]?rd|secret|foobar|replace|change.?(?:me|it|this)|x{4}|\*{3}|\.{3}|\xe2\x80[\xa2\xa6]|[•…]|123456|abc123|a1b2c3|qwerty|deadbeef|(?<![a-z\d])(?:test|fake|mock|your|here|todo)(?![a-z\d])/i;

/**
 * Whether nobody could log in with the value: a placeholder, a reference to a variable or a hash.
 */
export function isHarmless(value: string): boolean {
  if (isMadeUp(value) || reference.test(value) || hash.test(value)) return true;
  // A long random value may hold a word such as `test` or `xxxx` by chance.
  return placeholderText.test(value) && !(/^[\w+/=%-]{100,}$/.test(value) && looksRandom(value));
}

/** Whether the value is a password that manuals and test databases use, such as `admin`. */
export function isStockPassword(value: string): boolean {
  return /^(?:my|some|the)?[_-]?(?:pass|pwd?|(?:auth|api|access|npm)?[_-]?(?:token|key)_?|user(?:name)?|admin|root|guest|test\w*|postgres|mysql|foo|bar|baz|none|null|true|false|x-oauth-basic|hunter2|.{0,2})\d{0,4}$/i.test(
    value,
  );
}
