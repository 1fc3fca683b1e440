// Building blocks for token formats: `hex(32)` is the source of an expression for 32 hex digits.
// They are strings, so that an expression is compiled only when a file needs it. Every repeat is
// bounded, which keeps a scan linear.

type Run = (min: number, max?: number) => string;

function repeated(characters: string): Run {
  return (min, max = min) => `[${characters}]{${min},${max}}`;
}

export const digits = repeated("0-9");
export const hex = repeated("a-f0-9");
export const anyHex = repeated("a-fA-F0-9");
export const lower = repeated("a-z0-9");
export const upper = repeated("A-Z0-9");
export const mixed = repeated("A-Za-z0-9");
export const urlSafe = repeated("\\w-");
export const base64 = repeated("A-Za-z0-9+/");
export const uuid = [8, 4, 4, 4, 12].map((length) => anyHex(length)).join("-");

const compiled = new Map<string, RegExp>();

/** Compiles a sticky expression, and caches it by its source. */
export function compileSticky(source: string): RegExp {
  const expression = compiled.get(source) ?? new RegExp(source, "y");
  compiled.set(source, expression);
  return expression;
}
