// Before 2.10, simple-git-hooks wrote nothing but the command, so only its config tells its scripts.
import { readIndexTree } from "../../git/index-file.js";
import type { WorkingRepository } from "../../git/repository.js";

/** The texts that such a version gives the hooks of this project, if the policy replaces it. */
export async function bareScriptsOf(
  repository: WorkingRepository,
  replaces: string[] = [],
): Promise<string[]> {
  if (!replaces.includes("simple-git-hooks")) return [];
  const { openProject } = await import("./foreign-project.js");
  const { findScriptRunners } = await import("./script-runners.js");
  const runners = await findScriptRunners(
    openProject(repository.root, await readIndexTree(repository)),
  );
  return runners
    .filter(({ name }) => name === "simple-git-hooks")
    .flatMap(({ scripts }) => scripts.map(({ text }) => `#!/bin/sh\n${text}`));
}
