// `stagegate uninstall`: removes the hooks and the private checkout, and restores earlier hooks.
import { removeCacheFolder } from "../../checkout/cache-folder.js";
import { withSession } from "../../git/session.js";
import { requireGlobalFlag, uninstallHooks } from "../../install/install.js";
import { findHookLocation } from "../../install/location.js";
import { setServerPolicy } from "../../install/server-policy.js";
import { exitCodes } from "../../report/errors.js";
import { stdout, writeLines } from "../../report/terminal.js";
import { defineCommand } from "../define.js";
import { globalOption } from "../options.js";

export const uninstallCommand = defineCommand({
  usage: "uninstall",
  description: "Remove the hooks, and put earlier ones back",
  options: (cli) => cli.options({ global: globalOption }),
  run: (args) =>
    withSession(".", async ({ repository }) => {
      const location = await findHookLocation(repository);
      requireGlobalFlag(location, "uninstall", args.global);
      const removed = uninstallHooks(repository, location);
      if (removed.includes("pre-receive")) await setServerPolicy(repository, undefined);
      removeCacheFolder(repository);
      const result =
        removed.length > 0 ? `removed ${removed.join(", ")}` : "no hooks were installed";
      writeLines(stdout, [`stagegate: ${result}`]);
      return exitCodes.passed;
    }),
});
