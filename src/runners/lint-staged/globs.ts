import { posix } from "node:path";
import picomatch from "picomatch";
import { errorMessage } from "../../system/errors.js";
import { escapeExpression } from "../../text/expressions.js";
import type { Pattern } from "../../text/patterns.js";
import { Unsupported } from "../conversion.js";
import { globToExpression } from "../glob-expression.js";

export interface Selection {
  files: Pattern[];
  exclude: Pattern[];
}

/** A path segment that picomatch and minimatch read alike. */
const plainSegment = /^(?!\.\.?$)(?:[\w.@-]|\*(?!\*)|\{[\w.-]+(?:,[\w.-]+)+\})+$/;

/** The files that lint-staged gives to this glob when it runs in `folder`. */
export function selectionOf(written: string, folder: string): Selection {
  const glob = normalizeBraces(written);
  const [parents = ""] = /^(\.\.\/)*/.exec(glob) ?? [];
  if (parents === "") return { files: patternsOf(glob, folder), exclude: [] };
  const above = posix.join(folder, parents).replace(/^\.\/$/, "");
  if (above.startsWith("../")) throw new Unsupported(`the glob ${glob} leaves the repository`);
  // The way back down is never spelled with `..`, so such a glob cannot match there.
  const own = above + folder.slice(above.length).split("/")[0];
  return { files: patternsOf(`./${glob.slice(parents.length)}`, above), exclude: [inFolder(own)] };
}

/** The same for nano-staged at the root, whose glob without a slash sees the whole path. */
export function nanoSelectionOf(glob: string): Selection {
  if (!glob.split("/").every((part) => part === "**" || plainSegment.test(part)) || /@/.test(glob))
    throw new Unsupported(`the glob ${glob} is in nano-staged's own dialect`);
  if (/^\*[^*/]*$/.test(glob)) return { files: [glob], exclude: [] };
  const whole = glob.replace(/\/\*\*$/, "/**/*");
  const regex = globToExpression(whole, glob.includes("/") ? "folders" : "flat");
  return { files: [{ regex }], exclude: [] };
}

/** Our glob for everything in this folder. */
export function inFolder(folder: string): string {
  return `/${escapeGlob(folder.replace(/\/$/, ""))}/`;
}

function patternsOf(glob: string, folder: string): Pattern[] {
  const isNegated = /^!(?![(!])/.test(glob);
  const plain = plainPatternOf(isNegated ? glob.slice(1) : glob, folder);
  if (plain !== undefined && !isNegated) return [plain];
  if (typeof plain === "string") return [folder === "" ? "*" : inFolder(folder), `!${plain}`];
  return [{ regex: picomatchExpression(glob, folder) }];
}

function plainPatternOf(written: string, folder: string): Pattern | undefined {
  const glob = written
    .replace(/(?<![!*+?@])@?\(([\w.-]+(?:\|[\w.-]+)+)\)(?![?+*])/g, (_, choices: string) => {
      return `{${choices.replaceAll("|", ",")}}`;
    })
    .replace(/\.(\w+)\?\((\w+)\)$/, ".{$1,$1$2}")
    .replace(/^\.\//, "");
  const segments = glob.split("/");
  // picomatch gives `*.*`, a range in braces and a repeated globstar meanings of its own.
  if (/\*\.\*|\.\.|\*\*\/\*\*/.test(glob)) return undefined;
  if (!segments.every((segment) => segment === "**" || plainSegment.test(segment)))
    return undefined;
  const isName = !written.includes("/");
  const full = escapeGlob(folder) + (isName && folder !== "" ? `**/${glob}` : glob);
  const anchored = (path: string): string =>
    path.includes("/") || (isName && folder === "") ? path : `/${path}`;
  if (glob === "**") return folder === "" ? "*" : inFolder(folder);
  // Both match the file of that name as well as what is in the folder.
  if (glob.endsWith("/**"))
    return glob.slice(0, -3).includes("*") ? undefined : anchored(full.slice(0, -3));
  if (segments.at(-1)?.includes("*")) return anchored(full);
  // For us, a name without a wildcard would take in a folder of that name too.
  return { regex: globToExpression(isName && folder === "" ? `**/${glob}` : full, "folders") };
}

function picomatchExpression(glob: string, folder: string): string {
  const start = `^${escapeExpression(folder)}`;
  const isName = !glob.includes("/");
  // picomatch compares with the glob as it is written first, which finds `app/(shop)/page.tsx`.
  const itself = /[*?]/.test(glob) ? "" : `${start}${escapeExpression(glob)}$|`;
  const anchor = isName ? "(?<![^/])" : folder === "" ? "^" : `(?<=${start})`;
  const body = sourceOf(glob).replace(/\\.|\[(?:\\.|[^\]])*\]|\^/g, (text) =>
    text === "^" ? anchor : text,
  );
  return `${itself}${folder === "" ? "" : `${start}.*`}${isName ? "(?=[^/]+$)" : ""}${body}`;
}

function sourceOf(glob: string): string {
  try {
    return picomatch.makeRe(glob, { dot: true, strictBrackets: true, windows: false }).source;
  } catch (error) {
    throw new Unsupported(`the glob ${glob} is not valid (${errorMessage(error)})`);
  }
}

/** lint-staged reads `*.{js}` as `*.js`, and `*.{{js,ts}}` as `*.{js,ts}`. */
function normalizeBraces(glob: string): string {
  const fixed = glob.replace(/(?<![\\$])\{([^{},]*)(?<!\\)\}/g, (braces, inside: string) =>
    inside.includes("..") ? braces : inside,
  );
  return fixed === glob ? glob.replace(/\{(\{[^{}]*\})\}/, "$1") : normalizeBraces(fixed);
}

function escapeGlob(text: string): string {
  return text.replace(/[\\*?[\]{}()!]/g, "\\$&");
}
