// Reads lefthook's config together with the files that extend and override it.
import { existsSync, readdirSync, statSync } from "node:fs";
import { posix, resolve } from "node:path";
import type { Conversion } from "../../foreign/conversion.js";
import { convertLefthook } from "../../foreign/lefthook/convert.js";
import { textsOf } from "../../foreign/lefthook/jobs.js";
import { mergeConfigs, type Mapping } from "../../foreign/lefthook/merge.js";
import { readOwnCall } from "../../foreign/lefthook/own-calls.js";
import type { Project } from "../../foreign/project.js";
import { replaceTask } from "../../foreign/task-order.js";
import { parseData, type DataDocument } from "../../policy/document.js";
import { isRecord } from "../../system/collections.js";
import { errorMessage, StagegateError } from "../../system/errors.js";
import { matchPlainGlob } from "../../text/patterns.js";
import { readMapping } from "../../text/values.js";

interface Reading {
  root: string;
  project: Project;
  conversion: Conversion;
  seen: Set<string>;
}

const namesFor = (stem: string): string[] =>
  ["yml", "yaml", "json", "jsonc", "toml"].flatMap((extension) =>
    ["", ".", ".config/"].map((start) => `${start}${stem}.${extension}`),
  );
const mainNames = namesFor("lefthook");
const localNames = namesFor("lefthook-local");

/** The config that lefthook would start from: one, or none. */
export function findLefthookConfigs(root: string): string[] {
  return [...mainNames, ...localNames]
    .filter((name) => existsSync(resolve(root, name)))
    .slice(0, 1);
}

export async function addLefthook(
  conversion: Conversion,
  root: string,
  path: string,
  project: Project,
): Promise<void> {
  const reading = { root, project, conversion, seen: new Set<string>() };
  let config = localNames.includes(path) ? {} : await readExtended(path, reading);
  const local = localNames.find((name) => project.read(name) !== undefined);
  if (local !== undefined && project.isTracked(local))
    config = mergeConfigs(config, await readExtended(local, reading));
  else if (local !== undefined && addsCommands((await readDocument(local, project)).data))
    conversion.omitted.push(`${local}: it is not tracked, and has commands of your own.`);
  else if (local !== undefined)
    conversion.notes.push(
      `${local} is not tracked, so its settings stay out of the policy. SKIP=name leaves a task out.`,
    );
  (await readDocument(path, project)).locating(() => convertLefthook(conversion, config, project));
}

/** Removes a hook script's call of lefthook, whose jobs are tasks by now. */
export function dropLefthookCalls(conversion: Conversion, project: Project): void {
  for (const task of [...conversion.tasks]) {
    const call = readOwnCall(String(task.settings.run), project);
    if (typeof call === "object" && call.section === (task.settings.hook ?? "pre-commit"))
      replaceTask(conversion, task);
  }
}

/** What a config extends overrides it. */
async function readExtended(path: string, reading: Reading): Promise<Mapping> {
  const { root, project, conversion, seen } = reading;
  seen.add(path);
  const document = await readDocument(path, project);
  let config = document.locating(() => readMapping(document.data ?? {}, []));
  for (const glob of textsOf(config.extends)) {
    const paths = expand(root, glob).filter((one) => project.read(one) !== undefined);
    if (paths.length === 0 && glob.includes("node_modules/"))
      conversion.omitted.push(`${glob}, which ${path} extends: install your packages first.`);
    else if (paths.length === 0) conversion.notes.push(`${path} extends ${glob}, which is absent.`);
    for (const other of paths) {
      if (seen.has(other)) continue;
      if (!project.isTracked(other))
        conversion.notes.push(
          `${other} is not tracked. The policy has its commands as they are now.`,
        );
      config = mergeConfigs(config, await readExtended(other, reading));
    }
  }
  return config;
}

function expand(root: string, glob: string): string[] {
  const namesIn = (folder: string): string[] =>
    statSync(resolve(root, folder), { throwIfNoEntry: false })?.isDirectory()
      ? readdirSync(resolve(root, folder)).sort()
      : [];
  let paths = [glob.startsWith("/") ? "/" : "."];
  for (const segment of glob.split("/")) {
    const matches = matchPlainGlob(segment.replace(/\*+/g, "*"));
    paths = paths.flatMap((folder) =>
      (/[*?[]/.test(segment) ? namesIn(folder).filter(matches) : [segment]).map((name) =>
        posix.join(folder, name),
      ),
    );
  }
  return paths;
}

function addsCommands(value: unknown): boolean {
  if (Array.isArray(value)) return value.some(addsCommands);
  if (!isRecord(value)) return false;
  return Object.entries(value).some(([key, inner]) => {
    // A `run` there is a condition, and `skip: false` turns a command on.
    if (key === "skip" || key === "only") return inner === (key === "only");
    return /^(run|runner|script|extends|remotes)$/.test(key) || addsCommands(inner);
  });
}

async function readDocument(path: string, project: Project): Promise<DataDocument> {
  const text = project.read(path) ?? "";
  if (path.endsWith(".jsonc")) {
    const { stripComments } = await import("jsonc-parser");
    return parseData(path, Buffer.from(stripComments(text, " ")));
  }
  if (!path.endsWith(".toml")) return parseData(path, Buffer.from(text));
  const { parse } = await import("smol-toml");
  try {
    return parseData(path, Buffer.from(JSON.stringify(parse(text))));
  } catch (error) {
    throw new StagegateError(`${path}: ${errorMessage(error)}`, "Mend it, then migrate again.");
  }
}
