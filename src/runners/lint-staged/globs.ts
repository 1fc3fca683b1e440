// Converts the globs of lint-staged and nano-staged into policy patterns that match the same files.
import { posix } from "node:path";
import picomatch from "picomatch";
import { errorMessage } from "../../system/errors.js";
import { escapeExpression } from "../../text/regex.js";
import type { Pattern } from "../../text/path-patterns.js";
import { escapeGlob, Unsupported } from "../conversion.js";
import { globToExpression } from "../glob-expression.js";

export interface Selection {
  files: Pattern[];
  exclude: Pattern[];
}

/** A path segment that picomatch and minimatch read alike. */
const plainSegment = /^(?!\.\.?$)(?:[\w.@-]|\*(?!\*)|\{[\w.-]+(?:,[\w.-]+)+\})+$/;

/** The files that lint-staged gives to this glob when it runs in `folder`. */
export function lintStagedSelection(written: string, folder: string): Selection {
  const glob = normalizeBraces(written);
  const [parents = ""] = /^(\.\.\/)*/.exec(glob) ?? [];
  if (parents === "") return { files: globToPatterns(glob, folder), exclude: [] };
  const above = posix.join(folder, parents).replace(/^\.\/$/, "");
  if (above.startsWith("../")) throw new Unsupported(`the glob ${glob} leaves the repository`);
  // lint-staged matches paths relative to `folder`. Those inside the subfolder that leads to
  // `folder` start with fewer `..` than the glob does, so they cannot match.
  const own = above + folder.slice(above.length).split("/")[0];
  return {
    files: globToPatterns(`./${glob.slice(parents.length)}`, above),
    exclude: [folderGlob(own)],
  };
}

/**
 * The files that nano-staged, run at the root, gives to this glob. There, a glob without a slash is
 * matched against the whole path.
 */
export function nanoStagedSelection(glob: string): Selection {
  if (!glob.split("/").every((part) => part === "**" || plainSegment.test(part)) || /@/.test(glob))
    throw new Unsupported(`the glob ${glob} is in nano-staged's own dialect`);
  if (/^\*[^*/]*$/.test(glob)) return { files: [glob], exclude: [] };
  const whole = glob.replace(/\/\*\*$/, "/**/*");
  const regex = globToExpression(whole, glob.includes("/") ? "folders" : "flat");
  return { files: [{ regex }], exclude: [] };
}

/** The policy glob for everything in this folder. */
export function folderGlob(folder: string): string {
  return `/${escapeGlob(folder.replace(/\/$/, ""))}/`;
}

function globToPatterns(glob: string, folder: string): Pattern[] {
  const isNegated = /^!(?![(!])/.test(glob);
  const plain = toPlainPattern(isNegated ? glob.slice(1) : glob, folder);
  if (plain !== undefined && !isNegated) return [plain];
  if (typeof plain === "string") return [folder === "" ? "*" : folderGlob(folder), `!${plain}`];
  return [{ regex: picomatchExpression(glob, folder) }];
}

function toPlainPattern(written: string, folder: string): Pattern | undefined {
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
  if (glob === "**") return folder === "" ? "*" : folderGlob(folder);
  // In both tools, the glob matches a file of that name as well as the contents of the folder.
  if (glob.endsWith("/**"))
    return glob.slice(0, -3).includes("*") ? undefined : anchored(full.slice(0, -3));
  if (segments.at(-1)?.includes("*")) return anchored(full);
  // In a policy, a name without a wildcard would match a folder of that name too.
  return { regex: globToExpression(isName && folder === "" ? `**/${glob}` : full, "folders") };
}

function picomatchExpression(glob: string, folder: string): string {
  const start = `^${escapeExpression(folder)}`;
  const isName = !glob.includes("/");
  // picomatch first compares a path with the glob's literal text, which matches
  // `app/(shop)/page.tsx`.
  const itself = /[*?]/.test(glob) ? "" : `${start}${escapeExpression(glob)}$|`;
  const anchor = isName ? "(?<![^/])" : folder === "" ? "^" : `(?<=${start})`;
  const body = picomatchSource(glob).replace(/\\.|\[(?:\\.|[^\]])*\]|\^/g, (text) =>
    text === "^" ? anchor : text,
  );
  return `${itself}${folder === "" ? "" : `${start}.*`}${isName ? "(?=[^/]+$)" : ""}${body}`;
}

function picomatchSource(glob: string): string {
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
