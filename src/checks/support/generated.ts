// Recognises generated files by their attributes, their header comment or their kind, and
// recognises templates.
import type { ContentFile } from "./check.js";
import { isKnownGeneratedKind } from "./generated-kinds.js";

const attributeNames = ["linguist-generated", "linguist-vendored", "gitlab-generated"];

// Long enough for a licence above the "generated" notice.
const longestHeader = 4096;
const blockComment = String.raw`/\*[^]*?(\*/|$)|<!--[^]*?(-->|$)|"""[^]*?("""|$)|\(\*[^]*?(\*\)|$)|\{-[^]*?(-\}|$)`;
const lineComment = String.raw`(//|--|[#;%']|\.\.|\.\\"|<[?!]|<html|<head|@?rem\b).*`;
/** Matches the comments at the top, and the first other line, since plain text has no comments. */
const header = new RegExp(String.raw`^(\s*(${blockComment}|${lineComment}))*\s*.*`, "i");

// A notice must open its line. A generator's own source also says "generated", but not at the start
// of a comment about itself.
const opening = String.raw`^[^a-z\n]{0,80}((warning|note|notice|important|attention|caution|rem)\W+)?`;
const subject = String.raw`((this|the following)( \w+){0,2} (is|was|has been|are)( an?)? |(code|file) |\S+\.\w+ (is|was) )`;
const automatically = String.raw`(auto(matically|matic)?|machine)[- ]?`;
const lineWith = (source: string): RegExp => new RegExp(opening + source, "im");
const marker = lineWith(String.raw`((?<=@)generated\b|(?<=<)auto-?generated\b)`);
const notice = lineWith(String.raw`${subject}?(${automatically})?generated\b(?! (files|sources))`);
const certainNotice = lineWith(
  String.raw`(${subject}(${automatically}generated|generated (automatically|by a tool))|${automatically}generated (by|from|file|code))\b`,
);
const warningWords = String.raw`(do not|don't|never|not be) (\w+ )?(edit|modif|change)|will be (lost|overwritten)|please edit`;
const warning = new RegExp(warningWords, "i");
const leadingWarning = lineWith(
  String.raw`(please )?(do not|don't) (edit|modify)\b.*\n?.*generated`,
);

/** Whether a tool or another project writes this file, so that a fix would be overwritten. */
export function isGenerated(file: ContentFile): boolean {
  const isMarked = attributeNames.some((name) => /^(set|true)$/.test(file.attributes[name] ?? ""));
  if (isMarked) return true;
  // A template has the same header and look as its output, but people write it.
  if (isTemplate(file)) return false;
  const start = file.text.slice(0, longestHeader).replace(/^\xef\xbb\xbf/, "");
  return (
    hasGeneratedNotice(header.exec(start)?.[0] ?? "") || isKnownGeneratedKind(file.path, start)
  );
}

function hasGeneratedNotice(comments: string): boolean {
  if (!/generated/i.test(comments)) return false;
  return (
    [marker, certainNotice, leadingWarning].some((pattern) => pattern.test(comments)) ||
    (notice.test(comments) && warning.test(comments))
  );
}

// A template's extension is the last one or the one before it: start.sh.j2, start.tmpl.sh.
const templateName =
  /\.(j2|jinja2?|te?mpl|tpl|template|tftpl|gotmpl|erb|ejs|epp|l?eex|hbs|handlebars|mustache|liquid|njk|twig|mako|ftl|vm|tt|stub)(\.\w+)?$|\.(in|cmakein)$/i;
const templateFolder = /(^|\/)([^/]+[-_.]|[_.])?(templates?|skeletons?)\/|\{\{[^/]*\}\}[^/]*\//i;
const placeholder = /\{\{|\{%|<%|@[A-Z_]{3,}@/;

/** Whether the file is a template, from which a tool makes the real file. */
export function isTemplate({ path, text }: ContentFile): boolean {
  return templateName.test(path) || (templateFolder.test(path) && placeholder.test(text));
}
