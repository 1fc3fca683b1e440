// Finds the policy file, parses it and follows its `extends`. A pre-commit config is converted on
// the way. load.ts caches the result.
import { basename, dirname, isAbsolute, join, posix, relative, resolve } from "node:path";
import { toPolicyData, type Conversion } from "../runners/conversion.js";
import { isPreCommitConfig, parseConfig } from "../runners/pre-commit/parse.js";
import { preCommitConfigNames, defaultPreCommitConfig } from "../runners/pre-commit/runner.js";
import { stagesLeftIn } from "../runners/pre-commit/stages.js";
import {
  convertWorkspace,
  workspaceNotices,
  type PrekWorkspace,
} from "../runners/pre-commit/workspace.js";
import { once } from "../system/collections.js";
import { present, StagegateError } from "../system/errors.js";
import { decodeText } from "../text/decode.js";
import { suggestName } from "../text/suggest.js";
import { InvalidValue } from "../text/config-values.js";
import type { UnparsedConfig, DataDocument } from "../text/yaml-document.js";
import { discoverPolicy } from "./discover.js";
import type { PolicyReader } from "./inputs.js";
import { mergeLayers, readLayer, toPolicy, type Layer } from "./layer.js";
import { findStagedWorkspace, unmigratedConfigNotices, withRunnerCalls } from "./pre-commit.js";
import { presets, recommendedPolicy } from "./presets.js";
import { requireRunnable } from "./tasks.js";
import { migratedMark, policyNames, searchedNames, type LoadedPolicy } from "./types.js";

/** Where to look for the policy. */
export interface PolicySearch {
  /** Where the repository is on disk, and where npm packages are looked for. */
  root: string;
  /** The git folder that holds the hooks. */
  commonFolder: string;
  /** A file on disk to use in place of any other. */
  config?: string;
  /** Whether to use a policy file from the working tree when the snapshot has none. */
  allowWorkingCopy: boolean;
}

interface Resolver extends PolicySearch {
  reader: PolicyReader;
  newFolder: () => string;
  stagedTexts: Record<string, string>;
  /**
   * The layers loaded so far, by file. Without them, ten files that each extend the next one ten
   * times would take exponential time.
   */
  layers: Map<string, Layer>;
  /** One conversion for each pre-commit config that was loaded. */
  conversions: Conversion[];
  installNotes: string[];
  /**
   * Finds prek's nested configs. It is called only for a policy that involves pre-commit or prek.
   */
  workspace: () => Promise<PrekWorkspace>;
}

/** A policy file. Its `name` is a path in the snapshot, or an absolute path on disk. */
type PolicyFile = UnparsedConfig;

const maxExtendsDepth = 10;
const packagePolicyNames = [
  "stagegate.yaml",
  ...policyNames.filter((name) => name !== defaultPreCommitConfig),
];

export async function resolvePolicy(
  search: PolicySearch,
  reader: PolicyReader,
  newFolder: () => string,
): Promise<LoadedPolicy> {
  const resolver: Resolver = {
    ...search,
    reader,
    newFolder,
    stagedTexts: {},
    layers: new Map(),
    conversions: [],
    installNotes: [],
    workspace: once(() => findStagedWorkspace(reader, search.commonFolder)),
  };
  const { stagedTexts } = resolver;
  const source = await findPolicy(resolver);
  if (!source) return recommendedPolicy();
  const plain = toPolicy(await loadLayer(resolver, source, []));
  const needsWorkspace = isMigrated(source) || plain.tasks.some(({ delegated }) => delegated);
  const nested = needsWorkspace ? (await resolver.workspace()).nested : [];
  const policy = await withRunnerCalls(plain, reader, nested.length > 0);
  const file = displayName(resolver, source);
  const notices: string[] = [];
  if (policy.rules.length + policy.tasks.length === 0) {
    notices.push(`${file} turns no check on. "extends: recommended" is a good start.`);
  }
  const { conversions } = resolver;
  const omitted = conversions.flatMap((conversion) => conversion.omitted);
  const isFromPreCommit = conversions.length > 0 || isMigrated(source);
  const leavesMerges = [
    ...conversions.flatMap(({ stagesLeft }) => stagesLeft),
    ...stagesLeftIn(source.bytes.toString()),
  ].includes("pre-merge-commit");
  return {
    ...{ policy, file, stagedTexts },
    notices: [...notices, ...omitted],
    installNotes: [
      ...omitted,
      ...conversions.flatMap(({ manual }) => manual),
      ...resolver.installNotes,
      ...(isMigrated(source) ? unmigratedConfigNotices(policy, nested) : []),
    ],
    replacesPreCommit: isFromPreCommit
      ? ["pre-commit", "commit-msg", "pre-push", ...(leavesMerges ? [] : ["pre-merge-commit"])]
      : [],
  };
}

async function findPolicy(resolver: Resolver): Promise<PolicyFile | undefined> {
  const { reader, config, root } = resolver;
  if (config) {
    const bytes = reader.fromDisk(config);
    if (bytes) return { name: config, bytes };
    throw new StagegateError(
      `there is no policy file at ${config}`,
      "Check the path that was given to --config.",
    );
  }
  // The names are tried one at a time, so that the cache does not depend on files of lower
  // priority.
  for (const name of searchedNames) {
    const bytes = await reader.fromTree(name);
    const staged = bytes && discoverPolicy([{ name, bytes }], resolver.newFolder);
    if (staged) return staged;
  }
  return resolver.allowWorkingCopy ? findOnDisk(resolver, root, searchedNames) : undefined;
}

function findOnDisk(resolver: Resolver, folder: string, names: string[]): PolicyFile | undefined {
  const candidates = names.flatMap((name) => {
    const bytes = resolver.reader.fromDisk(join(folder, name));
    return bytes ? [{ name, bytes }] : [];
  });
  const found = discoverPolicy(candidates, resolver.newFolder);
  return found && { name: join(folder, found.name), bytes: found.bytes };
}

async function loadLayer(resolver: Resolver, source: PolicyFile, chain: string[]): Promise<Layer> {
  const known = resolver.layers.get(source.name);
  if (known) return known;
  if (!isAbsolute(source.name)) resolver.stagedTexts[source.name] = decodeText(source.bytes) ?? "";
  const name = displayName(resolver, source);
  const key = basename(name) === "package.json" ? "stagegate" : undefined;
  const document = parseConfig(name, source.bytes, key);
  const isPreCommit = isPreCommitConfig(name, document.data);
  const own = isPreCommit
    ? await readPreCommitLayer(resolver, source, document)
    : document.withErrorLocations(() => readLayer(document.data));
  if (isPreCommit || isMigrated(source))
    for (const task of Object.values(own.tasks ?? {})) task.isFromPreCommit = true;
  const trail = [...chain, name];

  let merged: Layer = { checks: {} };
  for (const [index, target] of (own.extends ?? []).entries()) {
    const fail = (message: string, hint: string): never =>
      document.withErrorLocations(() => {
        throw new InvalidValue(["extends", index], message, hint);
      });
    let layer = presets.get(target.trim().toLowerCase());
    if (!layer) {
      const base = (await findBase(resolver, source, target)) ?? fail(...notFound(target));
      const path = [...trail, displayName(resolver, base)];
      if (trail.includes(present(path.at(-1)))) {
        fail(`extends forms a cycle: ${path.join(" > ")}`, "Remove one of these references.");
      }
      if (trail.length > maxExtendsDepth) {
        fail(`extends is more than ${maxExtendsDepth} deep`, "Merge some of the files.");
      }
      layer = await loadLayer(resolver, base, trail);
    }
    merged = mergeLayers(merged, layer);
  }
  merged = mergeLayers(merged, own);
  document.withErrorLocations(() => requireRunnable(merged.tasks));
  resolver.layers.set(source.name, merged);
  return merged;
}

function isMigrated({ bytes }: PolicyFile): boolean {
  return preCommitConfigNames.some((name) => bytes.includes(`${migratedMark} ${name}`));
}

async function readPreCommitLayer(
  resolver: Resolver,
  source: PolicyFile,
  document: DataDocument,
): Promise<Layer> {
  const { name } = source;
  // As in prek, a config given with --config runs without the nested configs.
  const isRoot =
    preCommitConfigNames.includes(displayName(resolver, source)) && name !== resolver.config;
  const workspace = isRoot ? await resolver.workspace() : undefined;
  const nested = workspace?.nested ?? [];
  if (workspace) resolver.installNotes.push(...workspaceNotices(workspace));
  for (const config of nested) resolver.stagedTexts[config.name] = decodeText(config.bytes) ?? "";
  const conversion = convertWorkspace(document, name, nested);
  const layer = document.withErrorLocations(() => readLayer(toPolicyData(conversion)));
  for (const { name: task, delegated } of conversion.tasks)
    Object.assign(present(layer.tasks?.[task]), { delegated });
  resolver.conversions.push(conversion);
  return layer;
}

/** Finds the file that an `extends` entry names: next to `from`, or else in an npm package. */
async function findBase(
  resolver: Resolver,
  from: PolicyFile,
  target: string,
): Promise<PolicyFile | undefined> {
  const isOnDisk = isAbsolute(from.name);
  const name = isOnDisk
    ? resolve(dirname(from.name), target)
    : posix.join(posix.dirname(from.name), target);
  const bytes = isOnDisk ? resolver.reader.fromDisk(name) : await resolver.reader.fromTree(name);
  if (bytes) return { name, bytes };
  if (/^[./]/.test(target)) return undefined;

  const start = isOnDisk ? dirname(from.name) : resolver.root;
  for (let folder = start; ; folder = dirname(folder)) {
    const place = join(folder, "node_modules", target);
    const file = resolver.reader.fromDisk(place);
    const found = file
      ? { name: place, bytes: file }
      : findOnDisk(resolver, place, packagePolicyNames);
    if (found || dirname(folder) === folder) return found;
  }
}

function notFound(target: string): [message: string, hint: string] {
  if (/^[./]|^[^@].*\.(ya?ml|json)$/.test(target)) {
    return [
      `cannot find "${target}" to extend`,
      "A path is relative to the file that names it, and a staged policy sees staged files only: git add it.",
    ];
  }
  return [
    `"${target}" is neither a preset nor an installed npm package with a policy`,
    `${suggestName(target, [...presets.keys()])} For a package, run npm install.`,
  ];
}

function displayName({ root }: Resolver, { name }: PolicyFile): string {
  const inside = isAbsolute(name) ? relative(root, name).replaceAll("\\", "/") : name;
  return inside.startsWith("../") ? name : inside;
}
