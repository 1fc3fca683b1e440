// Reads the hooks of simple-git-hooks from its config.
import type { Project } from "../../project/project.js";
import { readHookConfig, type ScriptRunner } from "../scripts/read.js";
import { simpleGitHooks, simpleGitHooksConfigs } from "./runner.js";

export function readSimpleGitHooksConfig(project: Project): Promise<ScriptRunner | undefined> {
  return readHookConfig(project, { name: simpleGitHooks.name, fileNames: simpleGitHooksConfigs });
}
