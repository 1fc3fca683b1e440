// `stagegate audit`: reports large files and ignore problems, history included.
import { withSession } from "../../git/session.js";
import { exitCodes } from "../../report/errors.js";
import { toJson } from "../../report/json.js";
import { withProgress } from "../../report/progress.js";
import { painter, stdout, writeLines } from "../../report/terminal.js";
import { StagegateError } from "../../system/errors.js";
import { programName } from "../../system/program-name.js";
import { defineCommand } from "../define.js";
import { formatOption, lastValue, parseSizeOption, verboseOption } from "../options.js";
import { runAudit } from "./audit.js";
import { auditJson, auditLines } from "./print.js";

export const auditCommand = defineCommand({
  usage: "audit",
  description: "Show the repository's large files and ignore problems, history included",
  options: (cli) =>
    cli.options({
      budget: {
        type: "string",
        default: "1GB",
        coerce: lastValue<string>,
        describe: "The size to measure against",
      },
      large: {
        type: "string",
        default: "500KB",
        coerce: lastValue<string>,
        describe: "The size above which a file is large",
      },
      top: {
        type: "number",
        default: 10,
        coerce: lastValue<number>,
        describe: "How many of the largest blobs to list",
      },
      format: formatOption(["json"]),
      verbose: verboseOption,
    }),
  run: (args) =>
    withSession(".", async (session) => {
      const { top, format, verbose } = args;
      if (!Number.isInteger(top) || top < 0)
        throw new StagegateError("--top takes a whole number", "For example: --top 20");
      const [budget, large] = [
        parseSizeOption("budget", args.budget),
        parseSizeOption("large", args.large),
      ];
      const result = await withProgress((progress) =>
        runAudit(session, { budget, large, top, progress }),
      );
      const { root } = session.repository;
      const context = { program: programName(root), root };
      writeLines(
        stdout,
        format === "json"
          ? [toJson(auditJson(result, context), 2)]
          : auditLines(result, { paint: painter(stdout), ...context, verbose }),
      );
      return exitCodes.passed;
    }),
});
