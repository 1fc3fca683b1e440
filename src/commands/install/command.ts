// `stagegate install`: installs the git hooks, in a working tree or on a server.
import { NoRepository } from "../../git/repository.js";
import { GitError, GitMissing } from "../../git/run.js";
import { withSession, withWorkingSession } from "../../git/session.js";
import { exitCodes } from "../../report/errors.js";
import { stdout, writeLines } from "../../report/terminal.js";
import { errorCode, errorMessage, StagegateError } from "../../system/errors.js";
import { visible, visibleLines } from "../../text/visible.js";
import { defineCommand } from "../define.js";
import { configOption, globalOption } from "../options.js";
import { installPolicyHooks, installServer, isInPackageScript } from "./install.js";

export const installCommand = defineCommand({
  usage: "install",
  description: "Install the git hooks that the policy needs",
  options: (cli) =>
    cli.options({
      global: globalOption,
      server: {
        type: "boolean",
        implies: "config",
        describe: "Check pushes to this bare repository",
      },
      config: { ...configOption, implies: "server", describe: "The server's policy file" },
    }),
  async run(args) {
    const { config } = args;
    if (args.server && config) {
      await withSession(".", (session) => installServer(session, config, args.global));
      return exitCodes.passed;
    }
    try {
      await withWorkingSession(".", (session) => installPolicyHooks(session, args.global));
    } catch (error) {
      // A `prepare` script also runs in archives and containers, and must not fail their install.
      const isExpected = error instanceof StagegateError || errorCode(error) !== undefined;
      if (!isInPackageScript() || !isExpected) throw error;
      const hint = error instanceof StagegateError ? error.hint : undefined;
      const isUsual = [NoRepository, GitMissing, GitError].some((kind) => error instanceof kind);
      writeLines(stdout, [
        `stagegate: no hooks installed: ${visibleLines(errorMessage(error))}`,
        ...(hint && !isUsual ? hint.split("\n").map((line) => `  ${visible(line)}`) : []),
      ]);
    }
    return exitCodes.passed;
  },
});
