// Proposes tasks for the starter policy, from the tools that the project already uses.
import { groupBy } from "../../system/collections.js";
import { readManifest } from "../../text/package-json.js";
import { parentFolder } from "../../text/paths.js";
import { listSome } from "../../text/units.js";
import { starterTools } from "../../tools/registry.js";
import { foldersUpFrom, findDependentManifest } from "../../tools/support/detect.js";
import type { ToolUsage, StarterTool, ScannedProject } from "../../tools/types.js";
import { generatedPaths } from "./generated-files.js";
import { ownTarballGlob } from "./own-tarball.js";
import { placeTasks, type ToolUse } from "./place-tasks.js";

export function proposeTasks(project: ScannedProject): StarterContent {
  const proposed = starterTools.flatMap((tool) =>
    tasksFor(project, tool).map((task) => ({ tool, task })),
  );
  const needsImports = proposed.some(({ tool }) => tool.followsImports);
  return {
    tasks: proposed.map(({ task }) => task),
    copy: needsImports ? generatedPaths(project) : [],
    ownTarball: ownTarballGlob(project),
  };
}

function tasksFor(project: ScannedProject, tool: StarterTool): ProposedTask[] {
  const evidence = tool.detect(project).filter((path) => project.read(path) !== undefined);
  const uses = [
    ...groupBy(evidence, (evidence) => (tool.isForWholeTree ? "" : parentFolder(evidence))),
  ]
    .sort(([left], [right]) => left.split("/").length - right.split("/").length)
    .map(([folder, [evidence = ""]]) => toolUseInFolder(tool, { project, folder, evidence }));
  return placeTasks(project, tool.name, uses).map(({ name, uses: own, place }) => {
    const [{ run, draft }] = own;
    const { description, disabledBecause, types, env, hook, fix, format, existing, cache } = draft;
    const shown = own.map(({ evidence }) => evidence);
    return {
      name,
      reason: `${tool.title} ${description} (${listSome(shown, 2)}).`,
      evidence: shown,
      disabledBecause,
      keys: {
        ...{ run, ...place, types, "exclude-types": draft["exclude-types"] },
        ...{ env, hook, fix, format, existing, cache },
      },
    };
  });
}

function toolUseInFolder(tool: StarterTool, site: ToolUsage): ToolUse {
  const { project, folder, evidence } = site;
  const given = tool.task(site);
  const provider =
    tool.package &&
    findDependentManifest(site, given.program === "vue-tsc" ? "vue-tsc" : tool.package);
  // Outside the project, a shim or a plugin may change unseen.
  const isObserved = Boolean(provider) || project.hasOwnProgram(folder, given.program);
  const draft = { ...given, cache: (given.cache && isObserved) || undefined };
  const start = provider && isPlugAndPlay(site) ? yarnRun(site, provider) : "";
  // A package that the manifest names comes with the next install.
  const isAvailable = Boolean(provider) || project.hasProgram(folder, draft.program);
  return {
    folder,
    evidence,
    run: [start, draft.program, ...draft.options].filter(Boolean).join(" "),
    draft: isAvailable ? draft : { ...draft, disabledBecause: `${draft.program} is not installed` },
  };
}

/**
 * Whether Yarn Plug'n'Play is in use: there is no node_modules/.bin, so Yarn must start programs.
 */
function isPlugAndPlay({ project, folder }: ToolUsage): boolean {
  return foldersUpFrom(folder).some((above) => {
    const settings = project.read(`${above}.yarnrc.yml`);
    const manager = String(readManifest(project, `${above}package.json`).packageManager);
    const isModern =
      /^yarn@(?!1\.)/.test(manager) ||
      /^__metadata:/m.test(project.read(`${above}yarn.lock`) ?? "");
    return isModern && !/^nodeLinker:\s*["']?(node-modules|pnpm)/m.test(settings ?? "");
  });
}

/**
 * The `yarn run` prefix for a program. It needs `--binaries-only` because a script may have the
 * program's name, and `--top-level` because a workspace sees only its own dependencies.
 */
function yarnRun({ project, folder }: ToolUsage, provider: string): string {
  const nearest = foldersUpFrom(folder)
    .map((above) => `${above}package.json`)
    .find((path) => project.read(path) !== undefined);
  return `yarn run --binaries-only${nearest === provider ? "" : " --top-level"}`;
}

export interface ProposedTask {
  name: string;
  /** One sentence on why the task is there. */
  reason: string;
  evidence: string[];
  disabledBecause?: string;
  /** The task's settings, as they are written in the policy. */
  keys: Record<string, unknown>;
}

/** What the starter policy holds beyond the recommended preset. */
export interface StarterContent {
  tasks: ProposedTask[];
  copy: string[];
  /** The glob for the tarball that stagegate is installed from. */
  ownTarball?: string;
}
