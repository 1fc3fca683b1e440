// Works out everything that `migrate --replace` will do, and changes nothing.
import { relative } from "node:path";
import type { WorkingRepository } from "../../git/repository.js";
import type { WorkingSession } from "../../git/session.js";
import { emptyTree, type Tree } from "../../git/tree.js";
import { isInWorkingTree } from "../../install/install.js";
import type { HookLocation } from "../../install/location.js";
import { isHookInstalled } from "../../install/installed-hooks.js";
import { loadCurrentPolicy } from "../../policy/load.js";
import { migratedMark } from "../../policy/types.js";
import { openProject } from "../../project/open.js";
import type { Project } from "../../project/project.js";
import type { Conversion } from "../../runners/conversion.js";
import { defaultPreCommitConfig } from "../../runners/pre-commit/runner.js";
import { findScriptRunners } from "../../runners/script-runners.js";
import { convertScript } from "../../runners/scripts/convert.js";
import type { ScriptRunner } from "../../runners/scripts/read.js";
import { unique } from "../../system/collections.js";
import { StagegateError } from "../../system/errors.js";
import { mergeIntoPolicy, withPolicyLists } from "./merge-policy.js";
import { findExistingPolicy, findForeignConfigs, migrate, type ForeignConfig } from "./migrate.js";
import { toPolicyText } from "./policy-text.js";
import { planManifestEdits, type ManifestEdit } from "./prepare-script.js";

/** The hook runners that the project already uses. */
export interface OldSetUp {
  project: Project;
  configs: ForeignConfig[];
  runners: ScriptRunner[];
  /** The paths of the configs and of the runners. */
  sources: string[];
}

export interface ReplacementPlan extends OldSetUp {
  conversion: Conversion;
  /** What cannot be converted, each as a sentence. If there is any, the plan is not carried out. */
  losses: string[];
  policy: { path: string; text: string; isNew: boolean };
  replaces: string[];
  manifests: ManifestEdit[];
}

export async function findOldSetUp(
  repository: WorkingRepository,
  tree: Tree,
  location?: HookLocation,
): Promise<OldSetUp> {
  const { root } = repository;
  const project = openProject(root, tree);
  const active =
    location && isInWorkingTree(repository, location)
      ? {
          path: `${relative(root, location.folder).replaceAll("\\", "/")}/`,
          isHusky: location.kind === "husky",
        }
      : undefined;
  const configs = findForeignConfigs(root, tree);
  const runners = await findScriptRunners(project, active);
  return {
    project,
    configs,
    runners,
    sources: unique([...configs, ...runners].map(({ path }) => path)),
  };
}

export async function planReplacement(
  session: WorkingSession,
  tree: Tree,
  location: HookLocation,
): Promise<ReplacementPlan> {
  const { repository } = session;
  const old = await findOldSetUp(repository, tree, location);
  const { project, configs, runners, sources } = old;
  if (sources.length === 0)
    throw new StagegateError(
      "there is no set-up of husky, simple-git-hooks, lefthook, lint-staged or pre-commit here, and no tracked hooks folder",
      "To start afresh: stagegate init",
    );
  const { conversion } = await migrate(repository.root, configs, (partial) => {
    for (const { scripts, omitted } of runners) {
      partial.omitted.push(...omitted);
      for (const script of scripts) convertScript(partial, script, project);
    }
  });
  const replaces = unique([
    ...runners.map(({ name }) => name),
    ...configs.flatMap(({ tool }) => (tool === "lefthook" ? tool : [])),
  ]);
  const path = findExistingPolicy(repository.root, tree);
  // Without a policy, installed hooks apply the recommended preset. The new policy must keep it.
  const hadPreset =
    !path &&
    isHookInstalled(location, "pre-commit") &&
    !configs.some(({ tool }) => tool === "pre-commit");
  const lists = { extends: hadPreset ? ["recommended"] : [], replaces };
  const text = path
    ? mergeIntoPolicy(
        mergeableText(project, path, old),
        conversion.tasks.filter(({ delegated }) => !delegated),
        lists,
        await loadTaskNames(session, tree),
      )
    : withPolicyLists(toPolicyText(conversion, sources), lists);
  return {
    ...{ ...old, conversion, replaces },
    losses: conversion.omitted.filter((line) => !conversion.manual.includes(line)),
    policy: { path: path ?? ".stagegate.yaml", text, isNew: !path },
    manifests: planManifestEdits(
      project,
      runners.map((runner) => runner.path),
    ),
  };
}

/** The task names in the staged policy and in its working copy, which gets the new tasks. */
async function loadTaskNames(session: WorkingSession, tree: Tree): Promise<string[]> {
  const staged = await loadCurrentPolicy(session, undefined, tree);
  const working = await loadCurrentPolicy(session, undefined, emptyTree());
  return [staged, working].flatMap(({ policy }) => policy.tasks.map(({ name }) => name));
}

function mergeableText(project: Project, path: string, { configs }: OldSetUp): string {
  const text = project.read(path);
  const preCommit = configs.find(({ tool }) => tool === "pre-commit")?.path;
  const lacksPreCommit = preCommit !== undefined && !text?.includes(`${migratedMark} ${preCommit}`);
  if (text !== undefined && path !== "package.json" && !lacksPreCommit) return text;
  throw new StagegateError(
    `there is a policy in ${path} already, to which ${lacksPreCommit ? defaultPreCommitConfig : "tasks"} cannot be added, so nothing was changed`,
    "Take that policy out (for a file: git rm), run this again, and then copy its settings into the new one.",
  );
}
