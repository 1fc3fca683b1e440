// Building blocks for token formats: `hex(32)` is the source of an expression for 32 hex digits.
// They are strings, so that an expression is compiled only when a file needs it. Every repeat is
// bounded, which keeps a scan linear.

type Run = (least: number, most?: number) => string;

function runOf(characters: string): Run {
  return (least, most = least) => `[${characters}]{${least},${most}}`;
}

export const digits = runOf("0-9");
export const hex = runOf("a-f0-9");
export const anyHex = runOf("a-fA-F0-9");
export const lower = runOf("a-z0-9");
export const upper = runOf("A-Z0-9");
export const mixed = runOf("A-Za-z0-9");
export const urlSafe = runOf("\\w-");
export const base64 = runOf("A-Za-z0-9+/");
export const uuid = [8, 4, 4, 4, 12].map((length) => anyHex(length)).join("-");

const compiled = new Map<string, RegExp>();

/** Compiles a sticky expression, and caches it by its source. */
export function compile(source: string): RegExp {
  const expression = compiled.get(source) ?? new RegExp(source, "y");
  compiled.set(source, expression);
  return expression;
}
