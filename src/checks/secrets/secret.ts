// The `Secret` type, and the helpers that all searches for secrets share.

/** A `guess` is a value that only may be a secret. Each kind has its own option in the policy. */
export type SecretKind = "key" | "token" | "password" | "guess";

/** A secret that was found in a text. Its positions are indexes into that text. */
export interface Secret {
  kind: SecretKind;
  /** What findings call the secret, such as "GitHub token". */
  name: string;
  /** Where the secret begins, including any prefix or header. */
  offset: number;
  /** From `start` to `end` is the part that must never be shown. */
  start: number;
  end: number;
  /** What the fingerprint is computed from. */
  value: string;
}

/** Builds the `Secret` for a value that has no prefix, and so is hidden whole. */
export function createSecret(kind: SecretKind, name: string, start: number, value: string): Secret {
  return { kind, name, offset: start, start, end: start + value.length, value };
}

type Finder = (text: string, from: number) => RegExpExecArray | null;

/**
 * Calls `read` at each match of `sought`, a global expression or a function, and yields the secrets
 * that it returns. The search goes on after each secret. `read` may instead return an offset, to
 * skip the text before that offset.
 */
export function* searchSecrets(
  text: string,
  sought: RegExp | Finder,
  read: (match: RegExpExecArray) => Secret | number | undefined,
): Generator<Secret> {
  for (let from = 0; ;) {
    // Interleaved searches share one expression, so each tracks its own position.
    const match = sought instanceof RegExp ? matchAt(text, from, sought) : sought(text, from);
    if (!match) return;
    const found = read(match) ?? 0;
    from = Math.max(typeof found === "number" ? found : found.end, match.index + 1);
    if (typeof found !== "number") yield found;
  }
}

/**
 * Runs the expression at `offset`: a sticky one must match right there, a global one from there on.
 */
export function matchAt(text: string, offset: number, expression: RegExp): RegExpExecArray | null {
  expression.lastIndex = offset;
  return expression.exec(text);
}

/**
 * The line's text before `offset`, up to `limit` characters, so that a long line scans in linear
 * time.
 */
export function textBefore(text: string, offset: number, limit: number): string {
  const window = text.slice(Math.max(0, offset - limit), offset);
  return window.slice(window.lastIndexOf("\n") + 1);
}
