// Joins the converted configs of several folders into one policy. Each config applies to its own
// folder, and its patterns are relative to that folder.
import { unique } from "../../system/collections.js";
import { escapeExpression } from "../../text/regex.js";
import { foldersAbove } from "../../text/paths.js";
import type { Pattern } from "../../text/path-patterns.js";
import {
  addTask,
  withoutUndefined,
  emptyConversion,
  type Conversion,
  type Settings,
  escapeGlob,
} from "../conversion.js";

export interface FolderConfig {
  /** Empty, or ending in a slash. */
  folder: string;
  conversion: Conversion;
  /** Whether the configs of the folders above ignore this folder's files. */
  isOrphan: boolean;
}

// These checks look at no files, so they cannot be limited to a folder.
const checksWithoutFiles = ["commit-message", "protected-branches"];

export function joinProjects(projects: FolderConfig[]): Conversion {
  const joined = emptyConversion();
  for (const { folder, conversion } of projects) {
    const orphans = projects
      .filter(
        (other) => other.isOrphan && other.folder !== folder && other.folder.startsWith(folder),
      )
      .map((other) => `/${escapeGlob(other.folder)}`);
    const folderSelection = (settings: Settings): Settings => {
      const { files, exclude = [] } = settings as { files?: Pattern[]; exclude?: Pattern[] };
      const excluded = [...patternsWithin(folder, [...conversion.exclude, ...exclude]), ...orphans];
      return {
        files: files
          ? patternsWithin(folder, files)
          : folder
            ? [`/${escapeGlob(folder)}`]
            : undefined,
        exclude: excluded.length > 0 ? excluded : undefined,
      };
    };
    for (const { check, settings } of conversion.checks) {
      const selection = checksWithoutFiles.includes(check) ? {} : folderSelection(settings);
      const id = folder ? skipNames(folder, [settings.id ?? check].flat()) : settings.id;
      joined.checks.push({ check, settings: withoutUndefined({ ...settings, ...selection, id }) });
    }
    for (const { name, settings, delegated } of conversion.tasks) {
      const selection = settings.hook === "commit-msg" ? {} : folderSelection(settings);
      const place = folder && {
        cwd: folder.slice(0, -1),
        id: skipNames(folder, [name, settings.id ?? []].flat()),
      };
      addTask(joined, folderPrefix(folder) + name, {
        settings: { ...settings, ...selection, ...place },
        delegated,
      });
    }
    joined.omitted.push(...conversion.omitted.map((line) => folderPrefix(folder) + line));
    joined.manual.push(...conversion.manual.map((line) => folderPrefix(folder) + line));
    joined.stagesLeft.push(...conversion.stagesLeft);
  }
  return joined;
}

/** Turns patterns that are relative to a folder into patterns that are relative to the root. */
export function patternsWithin(folder: string, patterns: Pattern[]): Pattern[] {
  if (folder === "") return patterns;
  return patterns.map((pattern) =>
    typeof pattern === "string"
      ? globWithin(folder, pattern)
      : { regex: expressionWithin(folder, pattern.regex) },
  );
}

function globWithin(folder: string, glob: string): string {
  const [, negation = "", body = ""] = /^(!(?!\())?([^]*)/.exec(glob) ?? [];
  const rest = /\/./.test(body) ? body.replace(/^\.?\//, "") : `**/${body}`;
  return `${negation}/${escapeGlob(folder)}${rest}`;
}

function expressionWithin(folder: string, source: string): string {
  const [flags = ""] = /^\(\?[ims]+\)/.exec(source) ?? [];
  const [start, body] = [`^${escapeExpression(folder)}`, source.slice(flags.length)];
  // An expression with a single leading ^ is the usual case, and stays readable in a migrated
  // policy.
  if (/^\^[^^|]*$/.test(body)) return flags + start + body.slice(1);
  const moved = body.replace(/\(\?<!\[\^\]\)|\\[^]|\[(?:\\[^]|[^\\\]])*\]|\^/g, (piece) =>
    piece === "^" || piece === "(?<![^])" ? `(?<=${start})` : piece,
  );
  return `${flags}${start}[^]*?(?:${moved})`;
}

/**
 * The names by which SKIP can select a hook under prek: api/ for a whole folder, lint for that hook
 * in every folder, and api:lint for that hook in one folder.
 */
function skipNames(folder: string, names: unknown[]): string[] {
  const own = names.map(String);
  return unique([
    ...foldersAbove(`${folder}_`).slice(1),
    ...own,
    ...own.map((name) => folderPrefix(folder) + name),
  ]);
}

function folderPrefix(folder: string): string {
  return folder.replace(/\/$/, ":");
}
