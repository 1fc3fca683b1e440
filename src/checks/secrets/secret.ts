/** Each kind has an option of its own. */
export type Kind = "key" | "token" | "password" | "guess";

export interface Secret {
  kind: Kind;
  name: string;
  /** Where it begins, prefix or header included. */
  offset: number;
  /** The part that must never be shown. */
  start: number;
  end: number;
  value: string;
}

/** For a value that has no prefix, and so is hidden whole. */
export function secretOf(kind: Kind, name: string, start: number, value: string): Secret {
  return { kind, name, offset: start, start, end: start + value.length, value };
}

type Finder = (text: string, from: number) => RegExpExecArray | null;

/**
 * Reads at each match of a global expression or a finder, and goes on after what was found there.
 * A number in place of a secret is the end of text that need not be read again.
 */
export function* search(
  text: string,
  sought: RegExp | Finder,
  read: (match: RegExpExecArray) => Secret | number | undefined,
): Generator<Secret> {
  for (let from = 0; ;) {
    // Searches that are under way share the expression, so each keeps its own place.
    const match = sought instanceof RegExp ? matchAt(text, from, sought) : sought(text, from);
    if (!match) return;
    const found = read(match) ?? 0;
    from = Math.max(typeof found === "number" ? found : found.end, match.index + 1);
    if (typeof found !== "number") yield found;
  }
}

/** A sticky expression matches here, and a global one from here on. */
export function matchAt(text: string, offset: number, expression: RegExp): RegExpExecArray | null {
  expression.lastIndex = offset;
  return expression.exec(text);
}

/** The end of the line so far. The limit keeps a scan of one long line linear. */
export function textBefore(text: string, offset: number, limit: number): string {
  const window = text.slice(Math.max(0, offset - limit), offset);
  return window.slice(window.lastIndexOf("\n") + 1);
}
