// The formats that the `syntax` check knows: which files have each format, how to load its parser,
// and which files are templates or may hold comments.
import type { Tree } from "../../snapshot/types.js";
import { baseName, foldersAbove } from "../../text/paths.js";
import type { Parser } from "./parser.js";

const megabyte = 1024 * 1024;

interface FormatSpec {
  extensions: RegExp;
  load: () => Promise<{ parse: Parser }>;
  /**
   * The largest file to parse, in bytes. Set for parsers whose tree is many times the file's size.
   */
  maxSize?: number;
}

export const formats = {
  json: {
    extensions: /\.(jsonc?|geojson|webmanifest|ipynb|code-workspace)$/i,
    load: () => import("./json.js"),
  },
  json5: { extensions: /\.json5$/i, load: () => import("./json5.js"), maxSize: 2 * megabyte },
  yaml: { extensions: /\.ya?ml$/i, load: () => import("./yaml.js"), maxSize: 2 * megabyte },
  toml: { extensions: /\.toml$/i, load: () => import("./toml.js"), maxSize: 16 * megabyte },
  xml: {
    extensions: /\.(xml|xsd|xslt?|svg|plist|xaml|(cs|fs|vb|vcx)proj)$/i,
    load: () => import("./xml.js"),
  },
} satisfies Record<string, FormatSpec>;

export type Format = keyof typeof formats;
export const formatNames = Object.keys(formats) as Format[];

export function detectFormat(path: string): Format | undefined {
  return formatNames.find((name) => formats[name].extensions.test(path));
}

export function maxParseSize(format: Format): number {
  return (formats[format] as FormatSpec).maxSize ?? Infinity;
}

const commentedName =
  /\.(jsonc|code-workspace)$|(^|[.-])[tj]sconfig\b|^(\.?devcontainer|api-extractor|appsettings|\.?cspell)\b|^\.\w+rc\b|^(deno|tslint|tsdoc|typedoc|turbo|biome|rush|nx|project|angular|knip|renovate|pyrightconfig|launchSettings|global|wrangler|dprint|language-configuration|\.markdownlint)\.json$/i;
const commentedFolder =
  /(^|\/)(\.vscode|\.devcontainer|\.zed|\.theia|tsconfigs?|typescript-config)\//;

/** Whether the tools that read this JSON file allow comments and trailing commas. */
export function allowsComments(path: string): boolean {
  return commentedName.test(baseName(path)) || commentedFolder.test(path);
}

export function isHelmTemplate(path: string, tree: Tree): boolean {
  return foldersAbove(path).some(
    (folder) => path.startsWith("templates/", folder.length) && tree.get(`${folder}Chart.yaml`),
  );
}

/** Whether the text has Jinja or ERB statements, which must run before it can be parsed. */
export function hasTemplateStatements(text: string, format: Format): boolean {
  const statement =
    format === "yaml"
      ? /^[ \t]*\{%[^\n]{0,500}%\}|<%[^\n]{0,500}%>/m
      : /^[ \t]*(\{%[^\n]{0,500}%\}|<%[^\n]{0,500}%>)/m;
  return statement.test(text.slice(0, 65536));
}
