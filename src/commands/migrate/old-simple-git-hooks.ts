// Recognises the hook scripts of simple-git-hooks before 2.10. They hold nothing but the command,
// so only the config can identify them.
import { readIndexTree } from "../../git/index-read.js";
import type { WorkingRepository } from "../../git/repository.js";
import { simpleGitHooks, unsignedScript } from "../../runners/simple-git-hooks/runner.js";

/**
 * The scripts that those versions write for this project, if the policy replaces simple-git-hooks.
 */
export async function findBareScripts(
  repository: WorkingRepository,
  replaces: string[] = [],
): Promise<string[]> {
  if (!replaces.includes(simpleGitHooks.name)) return [];
  const { openProject } = await import("../../project/open.js");
  const { findScriptRunners } = await import("../../runners/script-runners.js");
  const runners = await findScriptRunners(
    openProject(repository.root, await readIndexTree(repository)),
  );
  return runners
    .filter(({ name }) => name === simpleGitHooks.name)
    .flatMap(({ scripts }) => scripts.map(({ text }) => unsignedScript(text)));
}
