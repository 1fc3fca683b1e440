// Adjusts how seriously a secret is taken by the file that holds it, such as a test or a manual.
import type { SecretKind, Secret } from "./secret.js";

// Firebase ships its API key inside every app.
const publicByDesign =
  /(^|\/)(google-services\.json|GoogleService-Info\.plist|firebase_options\.dart)$/;
const tests =
  /(?:^|[/._-])(?:tests?|specs?|e2e|fixtures?|test-?data|mocks?|snapshots?|cassettes?)(?:[/._]|$)/i;
const bundled = /(?:^|\/)(?:\.yarn|vendor|node_modules|third[_-]party)\/|\.min\.js$|\.map$/;
const manual = /(?:^|\/)(?:docs?|documentation)\/.*\.(?:mdx?|rst|adoc)$/;
const sourceCode =
  /\.(?:[cm]?[jt]sx?|vue|svelte|py|rb|php|go|rs|java|kts?|scala|cs|swift|dart|[ch]|cc|cpp|map)$/;

export function isSourceCode(path: string): boolean {
  return sourceCode.test(path);
}

/** The kind that a secret counts as in this file. Undefined if such a value is expected there. */
export function effectiveSecretKind(
  path: string,
  isBinary: boolean,
  { kind, name }: Secret,
): SecretKind | undefined {
  if (name === "Google API key" && publicByDesign.test(path)) return undefined;
  if (kind === "key" || kind === "token") return kind;
  if (kind === "guess" && (bundled.test(path) || manual.test(path))) return undefined;
  // Tests are full of values that were made to look real.
  if (!isBinary && !tests.test(path) && !/Tests?\.\w+$/.test(path)) return kind;
  return kind === "password" ? "guess" : undefined;
}
