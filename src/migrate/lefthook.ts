import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Conversion } from "../foreign/conversion.js";
import { convertLefthook } from "../foreign/lefthook/convert.js";
import type { Project } from "../foreign/project.js";
import { parseData } from "../policy/document.js";

export function findLefthookConfigs(root: string): string[] {
  return ["lefthook", ".lefthook", ".config/lefthook"]
    .flatMap((stem) => ["yml", "yaml", "json", "toml"].map((extension) => `${stem}.${extension}`))
    .filter((name) => existsSync(join(root, name)))
    .slice(0, 1);
}

export async function addLefthook(
  conversion: Conversion,
  path: string,
  project: Project,
): Promise<void> {
  const text = project.read(path) ?? "";
  const { parse } = await import("smol-toml");
  const yaml = path.endsWith(".toml") ? JSON.stringify(parse(text)) : text;
  const document = parseData(path, Buffer.from(yaml));
  document.locating(() => convertLefthook(conversion, document.data, false));
}
