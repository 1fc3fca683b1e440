// `stagegate check`: checks what is staged, or a range of commits, and prints the report.
import { discardCachedCheckout } from "../../checkout/checkout.js";
import { checkIndexOrRange } from "../../engine/check.js";
import { withSession } from "../../git/session.js";
import { findMissingHookWarnings } from "../../install/installed-hooks.js";
import { formatGithub } from "../../report/github.js";
import { formatGitlab } from "../../report/gitlab.js";
import { formatJson } from "../../report/json.js";
import { formatJunit } from "../../report/junit.js";
import { toExitCode, printText } from "../../report/print.js";
import { withTaskProgress } from "../../report/progress.js";
import { formatSarif } from "../../report/sarif.js";
import { stdout, write } from "../../report/terminal.js";
import { defineCommand } from "../define.js";
import {
  readRunFilter,
  filterOptions,
  configOption,
  suggestedFixOptions,
  formatOption,
  freshOption,
  revisionOption,
  verboseOption,
} from "../options.js";

const machineFormats = {
  json: formatJson,
  sarif: formatSarif,
  github: formatGithub,
  gitlab: formatGitlab,
  junit: formatJunit,
};

export const checkCommand = defineCommand({
  usage: "check",
  description: "Check what is staged, or a range of commits",
  options: (cli) =>
    cli.options({
      all: { type: "boolean", describe: "Check every file in the index, as if new" },
      from: revisionOption("Check the commits since the merge base with this"),
      to: revisionOption("The last commit to check, HEAD by default"),
      ...filterOptions,
      fresh: freshOption,
      config: configOption,
      format: formatOption(["json", "sarif", "github", "gitlab", "junit"]),
      verbose: verboseOption,
    }),
  run: (args) =>
    withSession(".", async (session) => {
      const { all, from, to, config, format, verbose } = args;
      const outcome = await withTaskProgress(async (progress) => {
        if (args.fresh) await discardCachedCheckout(session.repository, progress);
        return checkIndexOrRange(session, {
          all,
          from,
          to,
          config,
          ...readRunFilter(args),
          missingHooks: findMissingHookWarnings,
          progress,
        });
      });
      if (format === "text")
        printText(stdout, outcome, {
          repository: session.repository,
          verbose,
          fixOptions: suggestedFixOptions(args),
          range: [
            ...(from === undefined ? [] : ["--from", from]),
            ...(to === undefined ? [] : ["--to", to]),
          ],
        });
      else write(stdout, machineFormats[format](outcome));
      return toExitCode(outcome);
    }),
});
