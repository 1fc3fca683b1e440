// Reads lefthook's config together with the files that extend and override it.
import { posix } from "node:path";
import type { Project } from "../../project/project.js";
import { isRecord } from "../../system/collections.js";
import { errorMessage, StagegateError } from "../../system/errors.js";
import { matchPlainGlob } from "../../text/path-patterns.js";
import { readMapping } from "../../text/config-values.js";
import { parseYamlDocument, type DataDocument } from "../../text/yaml-document.js";
import { replaceTask, type Conversion } from "../conversion.js";
import { convertLefthook } from "./convert.js";
import { toTextList } from "./jobs.js";
import { mergeConfigs, type Mapping } from "./merge.js";
import { parseLefthookCall } from "./lefthook-calls.js";
import { localConfigNames, lefthookConfigNames } from "./runner.js";

interface ReadContext {
  project: Project;
  conversion: Conversion;
  /** The paths of the configs that have been read, so that `extends` cannot loop. */
  seen: Set<string>;
}

/** The config that lefthook would start from, as a list of at most one path. */
export function findLefthookConfigs(project: Project): string[] {
  return [...lefthookConfigNames, ...localConfigNames]
    .filter((name) => project.read(name) !== undefined)
    .slice(0, 1);
}

/** Reads the lefthook config at `path`, and adds its jobs to the conversion as tasks. */
export async function addLefthook(
  conversion: Conversion,
  path: string,
  project: Project,
): Promise<void> {
  const context = { project, conversion, seen: new Set<string>() };
  let config = localConfigNames.includes(path) ? {} : await readExtended(path, context);
  const local = localConfigNames.find((name) => project.read(name) !== undefined);
  if (local !== undefined && project.isTracked(local))
    config = mergeConfigs(config, await readExtended(local, context));
  else if (local !== undefined && addsCommands((await readDocument(local, project)).data))
    conversion.omitted.push(`${local}: it is not tracked, and has commands of your own.`);
  else if (local !== undefined)
    conversion.notes.push(
      `${local} is not tracked, so its settings stay out of the policy. SKIP=name leaves a task out.`,
    );
  (await readDocument(path, project)).withErrorLocations(() =>
    convertLefthook(conversion, config, project),
  );
}

/** Removes the tasks that only call lefthook for their own hook, since its jobs are tasks too. */
export function dropLefthookCalls(conversion: Conversion, project: Project): void {
  for (const task of [...conversion.tasks]) {
    const call = parseLefthookCall(String(task.settings.run), project);
    if (typeof call === "object" && call.section === (task.settings.hook ?? "pre-commit"))
      replaceTask(conversion, task);
  }
}

/** Reads a config and merges in the files that it extends. In lefthook, those files win. */
async function readExtended(path: string, context: ReadContext): Promise<Mapping> {
  const { project, conversion, seen } = context;
  seen.add(path);
  const document = await readDocument(path, project);
  let config = document.withErrorLocations(() => readMapping(document.data ?? {}, []));
  for (const glob of toTextList(config.extends)) {
    const paths = expandGlob(project, glob).filter(
      (candidate) => project.read(candidate) !== undefined,
    );
    if (paths.length === 0 && glob.includes("node_modules/"))
      conversion.omitted.push(`${glob}, which ${path} extends: install your packages first.`);
    else if (paths.length === 0) conversion.notes.push(`${path} extends ${glob}, which is absent.`);
    for (const other of paths) {
      if (seen.has(other)) continue;
      if (!project.isTracked(other))
        conversion.notes.push(
          `${other} is not tracked. The policy has its commands as they are now.`,
        );
      config = mergeConfigs(config, await readExtended(other, context));
    }
  }
  return config;
}

function expandGlob(project: Project, glob: string): string[] {
  let paths = [glob.startsWith("/") ? "/" : "."];
  for (const segment of glob.split("/")) {
    const matches = matchPlainGlob(segment.replace(/\*+/g, "*"));
    paths = paths.flatMap((folder) =>
      (/[*?[]/.test(segment) ? project.list(folder).filter(matches) : [segment]).map((name) =>
        posix.join(folder, name),
      ),
    );
  }
  return paths;
}

/** Whether a local config adds or enables commands, and does not just adjust or skip them. */
function addsCommands(value: unknown): boolean {
  if (Array.isArray(value)) return value.some(addsCommands);
  if (!isRecord(value)) return false;
  return Object.entries(value).some(([key, inner]) => {
    // A `run` under `skip` or `only` is a condition. `skip: false` turns a command on.
    if (key === "skip" || key === "only") return inner === (key === "only");
    return /^(run|runner|script|extends|remotes)$/.test(key) || addsCommands(inner);
  });
}

async function readDocument(path: string, project: Project): Promise<DataDocument> {
  const text = project.read(path) ?? "";
  if (path.endsWith(".jsonc")) {
    const { stripComments } = await import("jsonc-parser");
    return parseYamlDocument(path, Buffer.from(stripComments(text, " ")));
  }
  if (!path.endsWith(".toml")) return parseYamlDocument(path, Buffer.from(text));
  const { parse } = await import("smol-toml");
  try {
    return parseYamlDocument(path, Buffer.from(JSON.stringify(parse(text))));
  } catch (error) {
    throw new StagegateError(`${path}: ${errorMessage(error)}`, "Fix it, then migrate again.");
  }
}
