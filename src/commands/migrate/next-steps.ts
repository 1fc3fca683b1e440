// Lists the notes and commands that are left for the user after `migrate --replace`.
import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import {
  dependencyNames,
  findLockFiles,
  manifestPaths,
  detectPackageManager,
} from "../../project/manifests.js";
import { huskyStartupFiles } from "../../runners/husky/runner.js";
import { replaceableRunners } from "../../runners/registry.js";
import type { HookScript } from "../../runners/scripts/read.js";
import { pathspec, quote } from "../../shell/quote.js";
import { splitWords } from "../../shell/words.js";
import { unique } from "../../system/collections.js";
import { readScripts } from "../../text/package-json.js";
import { baseName, parentFolder } from "../../text/paths.js";
import { listSome } from "../../text/units.js";
import type { ReplacementPlan } from "./plan-replacement.js";
import { runnerConfigKeys, runnerDependencies } from "./runner-packages.js";

export interface CommandGroup {
  title: string;
  commands: string[];
}

/** `touched` lists further paths that the user should stage. */
export function nextSteps(
  plan: ReplacementPlan,
  touched: string[],
): { notes: string[]; groups: CommandGroup[] } {
  const { policy, manifests, project } = plan;
  const mainManifest = manifests[0]?.path;
  const isDependency = manifestPaths(project).some((path) =>
    dependencyNames(project, path).includes("stagegate"),
  );
  const edited = manifests
    .filter(({ path, scripts }) => path === mainManifest || Object.keys(scripts).length > 0)
    .map(({ path }) => path);
  // Adding stagegate changes the lock file, and an install in CI fails if that is not committed.
  const lockFiles = mainManifest ? findLockFiles(project, mainManifest) : [];
  const groups = [
    {
      title:
        "Add stagegate to the project, from its tarball or git URL, or your teammates' install will set up no hooks:",
      commands:
        mainManifest && !isDependency
          ? [managerCommand(plan, mainManifest, "add", ["TARBALL-OR-URL"])]
          : [],
    },
    {
      title: "Look the changes over, then commit them:",
      commands: [
        `git add ${unique([policy.path, ...edited, ...lockFiles, ...touched])
          .map(pathspec)
          .join(" ")}`,
      ],
    },
    {
      title: "Teammates need the old runner until their next install. After that, remove it:",
      commands: removalCommands(plan),
    },
  ];
  return {
    notes: migrationNotes(plan),
    groups: groups.filter(({ commands }) => commands.length > 0),
  };
}

function migrationNotes(plan: ReplacementPlan): string[] {
  const { conversion, manifests, replaces, policy, runners, project } = plan;
  const delegated = conversion.tasks.filter((task) => task.delegated).map(({ name }) => name);
  const startUp = huskyStartupFiles.find((path) => existsSync(join(homedir(), path)));
  return [
    ...(policy.isNew
      ? []
      : [`The old commands run again only once you have staged ${policy.path}.`]),
    ...runners
      .flatMap(({ scripts }) => scripts)
      .filter(({ isFile, source }) => isFile && !project.isTracked(source))
      .map(
        ({ source }) =>
          `${source} is not tracked. If it is yours alone, take its tasks out of the policy.`,
      ),
    ...conversion.notes,
    ...conversion.manual,
    ...(delegated.length > 0
      ? [`Keep pre-commit or prek, and its config, for ${listSome(delegated)}.`]
      : []),
    ...(manifests[0]?.isAutomatic
      ? []
      : ["No install script will switch your teammates. Each has to run: stagegate install"]),
    ...remainingCalls(plan),
    ...(startUp && replaces.includes("husky") ? [`stagegate does not read ~/${startUp}.`] : []),
  ];
}

/**
 * Warns of package scripts that still call the old runner. Once its package is removed they would
 * fail, and with them the whole install.
 */
function remainingCalls({ project, manifests }: ReplacementPlan): string[] {
  const runner = new RegExp(String.raw`(?<![\w./-])(${replaceableRunners.join("|")})(?![\w.-])`);
  return manifests.flatMap(({ path, scripts }) =>
    Object.entries({ ...readScripts(path, project), ...scripts }).flatMap(([name, line]) => {
      const files = splitWords(line).filter((word) => /^[\w./-]+\.([cm]?[jt]s|sh)$/.test(word));
      const texts = files.map((file) => project.read(parentFolder(path) + file) ?? "");
      const used = runner.exec([line, ...texts].join("\n"))?.[0];
      return used
        ? `The script "${name}" in ${path} still uses ${used}. Change that before you remove the package.`
        : [];
    }),
  );
}

function removalCommands(plan: ReplacementPlan): string[] {
  const { project, conversion, configs, runners } = plan;
  const commands = conversion.tasks.map(({ settings }) => String(settings.run)).join("\n");
  const isNeeded = (name: string): boolean =>
    name.endsWith("-staged")
      ? conversion.needsLintStaged === true
      : commands.includes(`${baseName(name)} `);
  const called = scriptsCalledBy(
    commands,
    runners.flatMap(({ scripts }) => scripts),
  );
  const files = unique([
    ...configs
      .filter(({ tool }) => tool !== "pre-commit" && !isNeeded(tool))
      .map(({ path }) => path),
    // Only the hook scripts are removed, not their folder: a task may call a script beside them.
    ...runners.flatMap(({ path, scripts }) =>
      scripts.some(({ isFile }) => !isFile) ? [path] : scripts.map(({ source }) => source),
    ),
  ]).filter(
    (path) =>
      project.isTracked(path) &&
      !/^package\.(json|ya?ml)$/.test(baseName(path)) &&
      !commands.includes(path) &&
      !called.includes(path),
  );
  return [
    ...manifestPaths(project).flatMap((path) => {
      const packages = runnerDependencies(project, path).filter((name) => !isNeeded(name));
      return packages.length > 0 ? managerCommand(plan, path, "remove", packages) : [];
    }),
    ...manifestPaths(project).flatMap((path) =>
      runnerConfigKeys(project, path)
        .filter((key) => !isNeeded(key))
        .map((key) => `# take the key "${key}" out of ${path}`),
    ),
    ...(files.length > 0 ? [`git rm ${files.map(pathspec).join(" ")}`] : []),
  ];
}

/** A hook may call another from its own folder, as in `"$(dirname "$0")/post-merge"`. */
function scriptsCalledBy(text: string, scripts: HookScript[]): string[] {
  const called = scripts.filter(({ hook, isFile }) => isFile && text.includes(`/${hook}`));
  const others = scripts.filter((script) => !called.includes(script));
  return called.flatMap((script) => [script.source, ...scriptsCalledBy(script.text, others)]);
}

function managerCommand(
  { project }: ReplacementPlan,
  manifest: string,
  verb: "add" | "remove",
  packages: string[],
): string {
  const folder = parentFolder(manifest);
  const manager = detectPackageManager(project, manifest);
  const isWorkspace =
    manager === "pnpm"
      ? project.isTracked(`${folder}pnpm-workspace.yaml`)
      : manager === "yarn" &&
        !project.isTracked(".yarnrc.yml") &&
        /"workspaces"/.test(project.read(manifest) ?? "");
  const words = [
    manager,
    manager === "npm" ? { add: "install", remove: "uninstall" }[verb] : verb,
    ...(verb === "add" ? ["-D"] : []),
    ...(isWorkspace ? [manager === "pnpm" ? "-w" : "-W"] : []),
    ...packages,
  ].join(" ");
  return folder === "" ? words : `(cd ${quote(folder)} && ${words})`;
}
