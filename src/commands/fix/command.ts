// `stagegate fix`: applies the available fixes to what is staged, previews them, or undoes the last
// fix.
import { discardCachedCheckout } from "../../checkout/checkout.js";
import { checkStaged } from "../../engine/staged.js";
import { undoLastFix } from "../../fix/undo.js";
import { withWorkingSession } from "../../git/session.js";
import { findMissingHookWarnings } from "../../install/installed-hooks.js";
import { exitCodes } from "../../report/errors.js";
import { printPatch } from "../../report/patch.js";
import { toExitCode, printText } from "../../report/print.js";
import { withTaskProgress } from "../../report/progress.js";
import { stderr, stdout, writeLines } from "../../report/terminal.js";
import { listSome } from "../../text/units.js";
import { visible } from "../../text/visible.js";
import { defineCommand } from "../define.js";
import {
  readRunFilter,
  filterOptions,
  configOption,
  suggestedFixOptions,
  freshOption,
  verboseOption,
} from "../options.js";

export const fixCommand = defineCommand({
  usage: "fix",
  description: "Apply every available fix to what is staged",
  options: (cli) =>
    cli.options({
      "dry-run": { type: "boolean", describe: "Print the diff, and change nothing" },
      undo: {
        type: "boolean",
        describe: "Undo the last fix",
        conflicts: ["dry-run", "all", "from", "only", "skip", "fresh", "config"],
      },
      all: { type: "boolean", describe: "Fix every file in the index, as if new" },
      from: {
        type: "string",
        requiresArg: true,
        conflicts: "all",
        describe: "Also fix what was committed since the merge base with this; may be repeated",
        coerce: (args: string | string[]): string[] => [args].flat(),
      },
      ...filterOptions,
      fresh: freshOption,
      config: configOption,
      verbose: verboseOption,
    }),
  run: (args) =>
    withWorkingSession(".", async (session) => {
      if (args.undo) {
        const paths = await undoLastFix(session);
        writeLines(stdout, [`stagegate: undid the fix of ${visible(listSome(paths))}`]);
        return exitCodes.passed;
      }
      const { all, from, config, verbose, dryRun } = args;
      const outcome = await withTaskProgress(async (progress) => {
        if (args.fresh) await discardCachedCheckout(session.repository, progress);
        return checkStaged(session, {
          all,
          from,
          config,
          ...readRunFilter(args),
          fixing: dryRun ? "preview" : "all",
          missingHooks: findMissingHookWarnings,
          progress,
        });
      });
      printPatch(stdout, outcome.patch ?? "");
      printText(dryRun ? stderr : stdout, outcome, {
        repository: session.repository,
        verbose,
        isPreview: dryRun,
        fixOptions: suggestedFixOptions(args),
      });
      return toExitCode(outcome);
    }),
});
