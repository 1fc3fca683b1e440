import { isRecord } from "../system/collections.js";

/** The fields of a package.json. No package manager can use a broken one either, so that has none. */
export function parseManifest(text = "{}"): Record<string, unknown> {
  try {
    const data: unknown = JSON.parse(text.replace(/^\ufeff/, ""));
    return isRecord(data) ? data : {};
  } catch (error) {
    if (error instanceof SyntaxError) return {};
    throw error;
  }
}

export function scriptsOf(text?: string): Record<string, string> {
  const { scripts } = parseManifest(text);
  const entries = Object.entries(isRecord(scripts) ? scripts : {});
  return Object.fromEntries(entries.map(([name, line]) => [name, String(line)]));
}

export function scriptsIn(path: string, project: FileReader): Record<string, string> {
  return scriptsOf(project.read(path));
}

export function readManifest(project: FileReader, path: string): Record<string, unknown> {
  return parseManifest(project.read(path));
}

/** Reads a project's files by their paths from the root. Undefined for one that is absent. */
export interface FileReader {
  read(path: string): string | undefined;
}
