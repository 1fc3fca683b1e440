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
