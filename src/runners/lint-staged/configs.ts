// Finds and reads the config files of lint-staged and nano-staged.
import { posix } from "node:path";
import type { Project } from "../../project/project.js";
import { unique } from "../../system/collections.js";
import { baseName } from "../../text/paths.js";
import { parseYamlDocument } from "../../text/yaml-document.js";
import { Unsupported } from "../conversion.js";
import { readRules } from "./commands.js";
import type { StagedConfig } from "./convert.js";
import type { StagedTool } from "./runner.js";

const withExtensions = (stems: string[], extensions: string): string[] =>
  extensions.split(" ").flatMap((extension) => stems.map((stem) => stem + extension));
const names: Record<StagedTool, string[]> = {
  "lint-staged": [
    ...withExtensions(["package"], ".json .yaml .yml"),
    ...withExtensions([".lintstagedrc"], " .json .yaml .yml"),
    ...withExtensions([".lintstagedrc", "lint-staged.config"], ".js .mjs .cjs .ts .mts .cts"),
  ],
  // nano-staged takes the first of these that it finds.
  "nano-staged": [
    ...withExtensions([".nano-staged", "nano-staged"], ".js .cjs .mjs .json"),
    ".nanostagedrc",
    "package.json",
  ],
};

export function findStagedConfigs(tool: StagedTool, project: Project): string[] {
  return unique(names[tool].flatMap((name) => [name, ...project.named(name)]))
    .filter((path) => !/(^|\/)(node_modules|fixtures|__fixtures__)\//.test(path))
    .filter((path) => {
      const text = project.read(path);
      if (text === undefined || !isManifest(path)) return text !== undefined;
      const key = path.endsWith(".json") ? `"${tool}"\\s*:\\s*\\{` : `^["']?${tool}["']?\\s*:`;
      return new RegExp(key, "m").test(text);
    });
}

/** Throws Unsupported, with the file's name, if the config cannot be read without running it. */
export async function readStagedConfig(
  tool: StagedTool,
  path: string,
  project: Project,
): Promise<StagedConfig> {
  const text = project.read(path);
  if (text === undefined) throw new Unsupported(`${path} is not a file of the project`);
  if (!/^\.[cm]?[jt]s$/.test(posix.extname(path))) {
    const document = parseYamlDocument(path, Buffer.from(text), {
      key: isManifest(path) ? tool : undefined,
    });
    return { path, rules: document.withErrorLocations(() => readRules(document.data)) };
  }
  // The JavaScript parser is large and most projects do not need it, so it is loaded on demand.
  const { readRulesFromCode: readCode } = await import("./javascript-config.js");
  try {
    return { path, rules: readCode(text) };
  } catch (error) {
    throw error instanceof Unsupported ? new Unsupported(`in ${path}, ${error.message}`) : error;
  }
}

function isManifest(path: string): boolean {
  return /^package\.(json|ya?ml)$/.test(baseName(path));
}
