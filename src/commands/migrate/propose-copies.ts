// Guesses which ignored files the migrated commands need, since a task sees no ignored file unless
// `copy` names it.
import { posix } from "node:path";
import { findDependencies } from "../../checkout/dependencies/find.js";
import { listDependencyPaths } from "../../checkout/dependencies/types.js";
import { isEventHook } from "../../git/hooks.js";
import { listUntrackedAndIgnored } from "../../git/inventory.js";
import type { WorkingRepository } from "../../git/repository.js";
import { toPolicy } from "../../policy/layer.js";
import type { Project } from "../../project/project.js";
import type { ConvertedTask } from "../../runners/conversion.js";
import { followScripts } from "../../shell/follow-scripts.js";
import { resolveFolder } from "../../shell/package-scripts.js";
import type { Tree } from "../../snapshot/types.js";
import { unique } from "../../system/collections.js";
import { baseName, parentFolder, isAtOrBelow } from "../../text/paths.js";

export interface ProposedCopies {
  /** Ignored paths that a command or a tsconfig.json names. */
  named: string[];
  /** Ignored paths that tools read by default. They may hold secrets, or be stale. */
  likely: string[];
}

const readByDefault =
  /^(\.env(\.[\w.]+)?|next-env\.d\.ts|\.astro|\.react-router|_*generated_*|.+\.(gen|generated|local)\.\w+)$/;

const nonInputOption = /^--(ignore|exclude|out|cache)/;

export async function proposeCopies(
  repository: WorkingRepository,
  tree: Tree,
  project: Project,
  tasks: ConvertedTask[],
): Promise<ProposedCopies> {
  const inCheckout = tasks.filter(
    ({ settings }) => !isEventHook(settings.hook as string | undefined),
  );
  if (inCheckout.length === 0) return { named: [], likely: [] };
  const dependencyPaths = listDependencyPaths(
    await findDependencies(repository, tree, toPolicy({ checks: {} })),
  );
  const ignored = (await listUntrackedAndIgnored(repository)).ignored.filter(
    (path) =>
      !dependencyPaths.some((other) => isAtOrBelow(path, other)) &&
      !/(^|\/)(node_modules|\.husky)(\/|$)/.test(path),
  );
  const mentioned = [
    ...inCheckout.flatMap(({ settings: { run, cwd } }) =>
      pathsIn(String(run), resolveFolder("", typeof cwd === "string" ? cwd : ""), project),
    ),
    ...project.named("tsconfig.json").flatMap((path) => {
      const links = (project.read(path) ?? "").matchAll(
        /"(?:extends|path)"\s*:\s*\[?\s*"(\.[^"]+)"/g,
      );
      return Array.from(links, ([, target = ""]) => posix.join(parentFolder(path), target));
    }),
  ];
  const named = ignored.filter((path) => mentioned.some((other) => isAtOrBelow(other, path)));
  const toCopyEntries = (paths: string[]): string[] =>
    unique(paths.map((path) => (path.includes("/") ? path : `/${path}`)));
  return {
    named: toCopyEntries(named),
    likely: toCopyEntries(
      ignored.filter((path) => !named.includes(path) && readByDefault.test(baseName(path))),
    ),
  };
}

/** The paths that the commands seem to read: not those that they write, leave out or delete. */
function pathsIn(text: string, start: string, project: Project): string[] {
  return followScripts(text, start, project).flatMap(
    ({ words, env, inputFiles, folder, script }) => {
      if (script) return [];
      const end = words.findIndex((word) => /^(rm|rimraf|del|mkdir)$/.test(baseName(word)));
      const read = words
        .slice(0, end < 0 ? undefined : end)
        .filter(
          (word, index) =>
            !nonInputOption.test(word) &&
            !(nonInputOption.test(words[index - 1] ?? "") && !words[index - 1]?.includes("=")),
        );
      // A bare word, as in "vite build", is rarely the folder of that name.
      return [...Object.values(env), ...read, ...inputFiles]
        .map((word) => word.replace(/^[\w-]+=/, ""))
        .filter((word) => /^(?!\/).*[./]/.test(word))
        .map((word) => posix.join(folder, word).replace(/\/$/, ""));
    },
  );
}
