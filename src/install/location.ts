// Finds the folder that this repository's hooks belong in, following core.hooksPath and husky.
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
   * - `own`: another folder, which this repository's own git config names
   * - `husky`: husky manages the hooks, and calls the scripts in `folder`
   * - `shared`: a folder that the global or system git config names for every repository
   */
  kind: "default" | "own" | "husky" | "shared";
  folder: string;
  /**
   * The folder that git looks in. It differs from `folder` only under husky 9, which generates it
   * and would overwrite anything put there.
   */
  gitFolder: string;
}

export async function findHookLocation(repository: Repository): Promise<HookLocation> {
  const [setting, hooksPathResult] = await Promise.all([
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
  // rev-parse also fails for a setting that turns hooks off, which has the clearer error above.
  if (hooksPathResult instanceof GitError) throw hooksPathResult;
  const gitFolder = hooksPathResult;
  const husky = detectHuskyFolder(gitFolder);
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

/**
 * The folder of the project's own husky scripts, if husky is in use. Husky 9 points git at the
 * scripts that it generates in `_`. Husky 8 points git at the project's own scripts.
 */
function detectHuskyFolder(gitFolder: string): string | undefined {
  if (basename(gitFolder) === huskyLayout.generated) return dirname(gitFolder);
  const isHusky =
    basename(gitFolder) === huskyLayout.folder ||
    existsSync(join(gitFolder, huskyLayout.generated, huskyLayout.prelude));
  return isHusky ? gitFolder : undefined;
}
