// Builds the globs for the `files` and `exclude` keys of the tasks that `init` writes.
import { unique } from "../../system/collections.js";

/** One glob for files with any of these extensions. Each item may hold several, with commas. */
export function extensionGlobs(...extensions: (string | false)[]): string[] {
  return [`*.${braceAlternatives(extensions.flatMap((item) => (item ? item.split(",") : [])))}`];
}

export function folderGlob(folder: string): string {
  return `/${escapeGlob(folder)}`;
}

/** Restricts globs of file names to these folders. */
export function globsWithin(folders: string[], names: string[]): string[] {
  if (folders.includes("")) return names;
  const start = braceAlternatives(folders.map((folder) => escapeGlob(folder.slice(0, -1))));
  return names.map((name) => `${start}/**/${name}`);
}

function braceAlternatives(choices: string[]): string {
  const text = unique(choices).join(",");
  return unique(choices).length > 1 ? `{${text}}` : text;
}

function escapeGlob(path: string): string {
  return path.replace(/[*?[\]{}(),\\]|^[!#]/g, "\\$&");
}

export const scriptExtensions = "js,jsx,mjs,cjs,ts,tsx,mts,cts";
