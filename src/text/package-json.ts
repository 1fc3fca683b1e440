// Reads the fields and scripts of a package.json.
import { isRecord } from "../system/collections.js";

/** The fields of a package.json. A broken file has none, since no package manager can use it. */
export function parseManifest(text = "{}"): Record<string, unknown> {
  try {
    const data: unknown = JSON.parse(text.replace(/^\ufeff/, ""));
    return isRecord(data) ? data : {};
  } catch (error) {
    if (error instanceof SyntaxError) return {};
    throw error;
  }
}

/** The `scripts` in the text of a package.json, by name. */
export function parseScripts(text?: string): Record<string, string> {
  const { scripts } = parseManifest(text);
  const entries = Object.entries(isRecord(scripts) ? scripts : {});
  return Object.fromEntries(entries.map(([name, line]) => [name, String(line)]));
}

/** Reads the `scripts` of the package.json at this path. */
export function readScripts(path: string, project: FileReader): Record<string, string> {
  return parseScripts(project.read(path));
}

export function readManifest(project: FileReader, path: string): Record<string, unknown> {
  return parseManifest(project.read(path));
}

/**
 * Reads a project's files by their paths from the root. `read` gives undefined for a missing file.
 */
export interface FileReader {
  read(path: string): string | undefined;
}
