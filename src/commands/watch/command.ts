// `stagegate watch`: checks what is staged whenever it changes, so that the commit need not wait.
import { resolve } from "node:path";
import { withWorkingSession } from "../../git/session.js";
import { loadCurrentPolicy } from "../../policy/load.js";
import { exitCodes } from "../../report/errors.js";
import { defineCommand } from "../define.js";
import { verboseOption } from "../options.js";
import { watchIndex } from "./watch.js";

export const watchCommand = defineCommand({
  usage: "watch",
  description: "Check what is staged whenever it changes, so that the commit need not wait",
  options: (cli) => cli.options({ verbose: verboseOption }),
  async run({ verbose }) {
    const { repository, policy } = await withWorkingSession(".", async (session) => ({
      repository: session.repository,
      policy: (await loadCurrentPolicy(session)).policy,
    }));
    moveTo(repository.root);
    await watchIndex(repository, policy, verbose);
    return exitCodes.passed;
  },
});

/** Changes to the root, since a `git checkout` may remove the folder in which `watch` started. */
function moveTo(root: string): void {
  for (const name of ["GIT_DIR", "GIT_WORK_TREE"]) {
    const path = process.env[name];
    if (path) process.env[name] = resolve(path);
  }
  process.chdir(root);
}
