// `stagegate audit`: reports large files and ignore problems, history included.
import { withSession } from "../../git/session.js";
import { exitCodes } from "../../report/errors.js";
import { toJson } from "../../report/json.js";
import { withProgress } from "../../report/progress.js";
import { painter, stdout, writeLines } from "../../report/terminal.js";
import { StagegateError } from "../../system/errors.js";
import { programName } from "../../system/program-name.js";
import { parseSize } from "../../text/units.js";
import { defineCommand } from "../define.js";
import { formatOption, last, verboseOption } from "../options.js";
import { audit } from "./audit.js";
import { auditJson, auditLines } from "./print.js";

export const auditCommand = defineCommand({
  usage: "audit",
  description: "Show the repository's large files and ignore problems, history included",
  options: (cli) =>
    cli.options({
      budget: {
        type: "string",
        default: "1GB",
        coerce: last<string>,
        describe: "The size to measure against",
      },
      large: {
        type: "string",
        default: "500KB",
        coerce: last<string>,
        describe: "The size above which a file is large",
      },
      top: {
        type: "number",
        default: 10,
        coerce: last<number>,
        describe: "How many of the largest blobs to list",
      },
      format: formatOption(["json"]),
      verbose: verboseOption,
    }),
  run: (given) =>
    withSession(".", async (session) => {
      const { top, format, verbose } = given;
      if (!Number.isInteger(top) || top < 0)
        throw new StagegateError("--top takes a whole number", "For example: --top 20");
      const [budget, large] = [sizeOf("budget", given.budget), sizeOf("large", given.large)];
      const result = await withProgress((progress) =>
        audit(session, { budget, large, top, progress }),
      );
      const { root } = session.repository;
      const place = { program: programName(root), root };
      writeLines(
        stdout,
        format === "json"
          ? [toJson(auditJson(result, place), 2)]
          : auditLines(result, { paint: painter(stdout), ...place, verbose }),
      );
      return exitCodes.passed;
    }),
});

function sizeOf(option: string, text: string): number {
  const size = parseSize(text);
  if (size) return size;
  throw new StagegateError(
    `--${option} takes a size above 0, not "${text}"`,
    "Give the unit, as in 500KB or 2GB.",
  );
}
