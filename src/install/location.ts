import { existsSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import type { Repository } from "../git/repository.js";
import { GitError, gitText } from "../git/run.js";
import { huskyLayout } from "../runners/husky/runner.js";
import { StagegateError } from "../system/errors.js";
import { isInside } from "../system/files.js";

/** Where this repository's hooks go. */
export interface HookLocation {
  /**
   * - `default`: the hooks folder in the git folder
   * - `own`: another folder that this repository's own settings name
   * - `husky`: husky's, which calls the scripts in `folder`
   * - `shared`: a folder that the user's or the system's settings name for every repository
   */
  kind: "default" | "own" | "husky" | "shared";
  folder: string;
  /** The folder that git looks in. Husky generates it, and would overwrite anything put there. */
  gitFolder: string;
}

export async function findHookLocation(repository: Repository): Promise<HookLocation> {
  const [setting, answer] = await Promise.all([
    gitText(repository, ["config", "--show-scope", "core.hooksPath"], { allow: [1] }),
    gitText(repository, ["rev-parse", "--path-format=absolute", "--git-path", "hooks"]).catch(
      (error: unknown) => {
        if (error instanceof GitError) return error;
        throw error;
      },
    ),
  ]);
  const [scope = "", value = ""] = setting.split("\t");
  if (scope !== "" && /^(|\/dev\/null|nul)$/i.test(value)) {
    throw new StagegateError(
      `core.hooksPath is "${value}", which turns every git hook off`,
      `Remove the setting: git config --${scope === "command" ? "local" : scope} --unset core.hooksPath`,
    );
  }
  // Git fails for a setting that turns hooks off, so its failure is news only now.
  if (answer instanceof GitError) throw answer;
  const gitFolder = answer;
  const husky = huskyFolderOf(gitFolder);
  if (husky) return { kind: "husky", folder: husky, gitFolder };
  const isInRepository =
    isInside(repository.cwd, gitFolder) || isInside(repository.commonFolder, gitFolder);
  const kind =
    gitFolder === join(repository.commonFolder, "hooks").replaceAll("\\", "/")
      ? "default"
      : ["global", "system"].includes(scope) && !isInRepository
        ? "shared"
        : "own";
  return { kind, folder: gitFolder, gitFolder };
}

/** Husky 9 has git call the scripts that it generates in `_`; husky 8, the project's own. */
function huskyFolderOf(gitFolder: string): string | undefined {
  if (basename(gitFolder) === huskyLayout.generated) return dirname(gitFolder);
  const isHusky =
    basename(gitFolder) === huskyLayout.folder ||
    existsSync(join(gitFolder, huskyLayout.generated, huskyLayout.prelude));
  return isHusky ? gitFolder : undefined;
}
