// Before 2.10, simple-git-hooks wrote nothing but the command, so only its config tells its scripts.
import { readIndexTree } from "../../git/index-file.js";
import type { WorkingRepository } from "../../git/repository.js";
import { simpleGitHooks, unsignedScript } from "../../runners/simple-git-hooks/runner.js";

/** The texts that such a version gives the hooks of this project, if the policy replaces it. */
export async function bareScriptsOf(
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
