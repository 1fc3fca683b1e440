import { relative } from "node:path";
import { isInside } from "../files.js";
import { NoRepository, type Repository } from "../git/repository.js";
import { GitMissing } from "../git/run.js";
import { withWorkingSession, type WorkingSession } from "../git/session.js";
import { installHooks, requireConsent, SharedHooksFolder } from "../install/install.js";
import { findHookLocation, type HookLocation } from "../install/location.js";
import type { HookName } from "../install/scripts.js";
import { exitCodes } from "../report/failure.js";
import { painter, stdout, writeLines } from "../report/terminal.js";
import { noticeLines } from "../report/text.js";
import { visible } from "../text/visible.js";
import { defineCommand } from "./command.js";
import { currentPolicy } from "./current-policy.js";

export const globalOption = {
  type: "boolean",
  describe: "Allow changes to a hooks folder that all your repositories share",
} as const;

export const installCommand = defineCommand({
  usage: "install",
  description: "Install the git hooks that the policy needs",
  options: (cli) => cli.options({ global: globalOption }),
  async run(given) {
    try {
      await withWorkingSession(".", (session) => install(session, given.global));
    } catch (error) {
      // A `prepare` script also runs in archives and containers, and must not fail their install.
      const isScript = /^(prepare|postinstall)$/.test(process.env.npm_lifecycle_event ?? "");
      const isExpected = [NoRepository, GitMissing, SharedHooksFolder].some(
        (kind) => error instanceof kind,
      );
      if (!isScript || !isExpected) throw error;
      writeLines(stdout, [`stagegate: no hooks installed: ${visible((error as Error).message)}`]);
    }
    return exitCodes.passed;
  },
});

export async function install(session: WorkingSession, isGlobal?: boolean): Promise<void> {
  const { repository } = session;
  const location = await findHookLocation(repository);
  requireConsent(location, "install", isGlobal);
  await currentPolicy(session);
  const hooks: HookName[] = ["pre-commit", "pre-merge-commit"];
  const chained = installHooks(repository, location, hooks);
  announce(
    repository,
    location,
    hooks,
    chained.map((hook) => `The ${hook} hook that was there still runs too.`),
  );
}

function announce(
  repository: Repository,
  location: HookLocation,
  hooks: HookName[],
  notices: string[],
): void {
  const isInTree = isInside(repository.cwd, location.folder);
  const folder = isInTree ? relative(repository.cwd, location.folder) : location.folder;
  const isTracked = isInTree && !isInside(repository.commonFolder, location.folder);
  const all = isTracked ? [...notices, `Commit the changes in ${folder} to share them.`] : notices;
  writeLines(stdout, [
    `stagegate: installed ${hooks.join(", ")} in ${visible(folder)}`,
    ...all.flatMap((notice) => noticeLines(notice, painter(stdout))),
  ]);
}
