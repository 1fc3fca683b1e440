// `stagegate doctor`: prints a diagnosis of the set-up, and exits with 1 if any part fails.
import { requireWorkingTree } from "../../git/repository.js";
import { withSession, type Session } from "../../git/session.js";
import { loadCurrentPolicy } from "../../policy/load.js";
import { exitCodes } from "../../report/errors.js";
import { painter, stdout, writeLines } from "../../report/terminal.js";
import { programName } from "../../system/program-name.js";
import { splitNames } from "../../engine/filter-policy.js";
import { plural } from "../../text/units.js";
import { defineCommand } from "../define.js";
import { configOption } from "../options.js";
import { diagnose } from "./diagnose.js";
import type { Diagnosis } from "./diagnosis.js";
import { diagnosisLines } from "./print.js";
import { policyLines, tryTasks } from "./try-tasks.js";

export const doctorCommand = defineCommand({
  usage: "doctor",
  description: "Diagnose the set-up, or with --tasks, why a task fails",
  options: (cli) =>
    cli.options({
      tasks: {
        type: "string",
        array: true,
        describe: "Run these tasks, or all, and find out what a failing one needs",
      },
      config: { ...configOption, describe: "With --tasks: use this policy file", implies: "tasks" },
    }),
  run: ({ tasks, config }) =>
    withSession(".", async (session) => {
      const paint = painter(stdout);
      const diagnoses = tasks
        ? await diagnoseByTrying(session, splitNames(tasks), config)
        : await diagnose(session, programName(session.repository.root));
      const failures = diagnoses.filter(({ state }) => state === "fail").length;
      const summaryText =
        failures > 0 ? paint("red", plural(failures, "problem")) : paint("green", "no problems");
      writeLines(stdout, [
        ...(tasks ? [] : diagnoses.flatMap((diagnosis) => diagnosisLines(diagnosis, paint))),
        "",
        `stagegate: ${summaryText}`,
      ]);
      return failures > 0 ? exitCodes.blocked : exitCodes.passed;
    }),
});

async function diagnoseByTrying(
  given: Session,
  names: string[],
  config?: string,
): Promise<Diagnosis[]> {
  const session = { ...given, repository: requireWorkingTree(given.repository) };
  const loaded = await loadCurrentPolicy(session, config);
  const trials = await tryTasks(session, loaded, names);
  const lines = policyLines(trials, loaded).map((line) => `  ${painter(stdout)("bold", line)}`);
  if (trials.diagnoses.length === 0) writeLines(stdout, ["The policy has no tasks."]);
  if (lines.length > 0)
    writeLines(stdout, ["", "To give the tasks what they need, set this:", ...lines]);
  return trials.diagnoses;
}
