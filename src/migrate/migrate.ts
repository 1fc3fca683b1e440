import { existsSync } from "node:fs";
import { join } from "node:path";
import { Document, isMap, isScalar, visit } from "yaml";
import { emptyConversion, toPolicyData, type Conversion } from "../foreign/conversion.js";
import { convertLefthook } from "../foreign/lefthook/convert.js";
import { convertLintStaged } from "../foreign/lint-staged/convert.js";
import { parseData } from "../policy/document.js";
import { readTasks } from "../policy/tasks.js";
import { migratedMark, preCommitName } from "../policy/types.js";
import type { Tree } from "../snapshot/types.js";
import { unique } from "../system/collections.js";
import { errorMessage, StagegateError } from "../system/errors.js";
import { readIfPresent } from "../system/files.js";
import { baseName, folderOf } from "../text/names.js";
import type { Pattern } from "../text/patterns.js";
import { InvalidValue } from "../text/values.js";
import { visible } from "../text/visible.js";
import { convertPreCommitConfigs, findPreCommitConfigs } from "./pre-commit.js";

export interface ForeignConfig {
  tool: "pre-commit" | "lint-staged" | "lefthook";
  path: string;
}

export interface Migration {
  /** The text of the policy file. */
  text: string;
  conversion: Conversion;
}

const withExtensions = (stems: string[], extensions: string): string[] =>
  stems.flatMap((stem) => extensions.split(" ").map((extension) => stem + extension));
const lintStagedNames = [
  "package.json",
  ...withExtensions([".lintstagedrc"], " .json .yaml .yml"),
  ...withExtensions([".lintstagedrc", "lint-staged.config"], ".js .mjs .cjs .ts .mts .cts"),
];
const lefthookNames = withExtensions(
  ["lefthook", ".lefthook", ".config/lefthook"],
  ".yml .yaml .json .toml",
);

/** Working copies count, since this is a one-off that a person looks over. */
export function findForeignConfigs(root: string, tree: Tree): ForeignConfig[] {
  const exists = (path: string): boolean => existsSync(join(root, path));
  const lintStaged = unique(
    lintStagedNames.flatMap((name) => [name, ...tree.named(name).map(({ path }) => path)]),
  )
    .filter((path) => !/(^|\/)(node_modules|fixtures|__fixtures__)\//.test(path))
    .filter((path) =>
      baseName(path) === "package.json"
        ? /"lint-staged"\s*:\s*\{/.test(readIfPresent(join(root, path))?.toString() ?? "")
        : exists(path),
    );
  return [
    ...findPreCommitConfigs(root).map((path) => ({ tool: "pre-commit" as const, path })),
    ...lintStaged.map((path) => ({ tool: "lint-staged" as const, path })),
    ...lefthookNames
      .filter(exists)
      .slice(0, 1)
      .map((path) => ({ tool: "lefthook" as const, path })),
  ];
}

export async function migrate(root: string, configs: ForeignConfig[]): Promise<Migration> {
  let conversion = emptyConversion();
  const isCode = (path: string): boolean => /\.[cm]?[jt]s$/.test(path);
  const lintStaged = configs.filter(({ tool }) => tool === "lint-staged").map(({ path }) => path);
  for (const { tool, path } of configs) {
    if (isCode(path)) {
      conversion.omitted.push(
        `${path}: it is code, which stagegate never runs. Write its commands as tasks.`,
      );
      continue;
    }
    if (tool === "pre-commit") {
      conversion = confined(await convertPreCommitConfigs(root, path), configs.length > 1);
      continue;
    }
    const document = parseData(
      path,
      await readAsYaml(root, path),
      baseName(path) === "package.json" ? "lint-staged" : undefined,
    );
    const folder = folderOf(path);
    const inner = lintStaged
      .map(folderOf)
      .filter((other) => other !== folder && other.startsWith(folder));
    document.locating(() => {
      if (tool === "lint-staged") convertLintStaged(conversion, document.data, folder, inner);
      else
        convertLefthook(
          conversion,
          document.data,
          lintStaged.some((other) => !isCode(other)),
        );
    });
  }
  dropInvalidTasks(conversion);
  conversion.omitted.push(...conversion.manual);
  return {
    conversion,
    text: toText(
      conversion,
      configs.map(({ path }) => path),
    ),
  };
}

/** Beside another tool's commands, pre-commit's top-level filters must stay with its own hooks. */
function confined(conversion: Conversion, hasCompany: boolean): Conversion {
  if (!hasCompany || conversion.exclude.length === 0) return conversion;
  for (const { settings } of [...conversion.checks, ...conversion.tasks])
    settings.exclude = [
      ...conversion.exclude,
      ...((settings.exclude as Pattern[] | undefined) ?? []),
    ];
  return { ...conversion, exclude: [] };
}

async function readAsYaml(root: string, path: string): Promise<Buffer> {
  const bytes = readIfPresent(join(root, path)) ?? Buffer.of();
  if (!path.endsWith(".toml")) return bytes;
  const { parse } = await import("smol-toml");
  try {
    return Buffer.from(JSON.stringify(parse(bytes.toString())));
  } catch (error) {
    throw new StagegateError(`${path}: ${errorMessage(error)}`, "Mend it, then migrate again.");
  }
}

/** The policy that is written must load, so the loader has the last word. */
function dropInvalidTasks(conversion: Conversion): void {
  conversion.tasks = conversion.tasks.filter(({ name, settings }) => {
    try {
      readTasks({ [name]: settings });
      return true;
    } catch (error) {
      if (!(error instanceof InvalidValue)) throw error;
      conversion.omitted.push(`${name}: ${error.message}.`);
      return false;
    }
  });
  const names = conversion.tasks.map(({ name }) => name);
  for (const { settings } of conversion.tasks) {
    if (Array.isArray(settings.after) && !names.includes(String(settings.after[0])))
      delete settings.after;
  }
}

function toText(conversion: Conversion, sources: string[]): string {
  const document = new Document(toPolicyData(conversion), { aliasDuplicateObjects: false });
  visit(document, {
    Seq(_, list) {
      list.flow = list.items.every((item) => isScalar(item));
    },
  });
  const tasks = document.get("tasks");
  for (const [index, { key }] of (isMap(tasks) ? tasks.items : []).entries()) {
    const reason = conversion.tasks[index]?.delegated;
    if (reason && isScalar(key))
      key.commentBefore = ` Still run from ${preCommitName}: ${visible(reason)}.`;
  }
  const comments = [
    `${migratedMark} ${sources.join(", ")}.`,
    "`stagegate explain` lists every check and its options.",
    ...(conversion.omitted.length > 0
      ? ["", "Not carried:", ...conversion.omitted.map((line) => `- ${line}`)]
      : []),
    "",
    "For the usual checks of size, ignore rules, secrets and more, add:",
    "extends: recommended",
  ];
  const isEmpty = conversion.checks.length + conversion.tasks.length === 0;
  const body = isEmpty
    ? ""
    : `\n${document.toString({ lineWidth: 0, flowCollectionPadding: false })}`;
  return comments.map((line) => `${`# ${visible(line)}`.trimEnd()}\n`).join("") + body;
}
