// `stagegate doctor`: prints a diagnosis of the set-up, and exits with 1 if any part fails.
import { withSession } from "../../git/session.js";
import { exitCodes } from "../../report/errors.js";
import { painter, stdout, wrap, writeLines, type Paint } from "../../report/terminal.js";
import { programName } from "../../system/program-name.js";
import { plural } from "../../text/units.js";
import { visible } from "../../text/visible.js";
import { defineCommand } from "../define.js";
import { diagnose } from "./diagnose.js";
import type { Diagnosis } from "./diagnosis.js";

const colours = { ok: "green", warn: "yellow", fail: "red" } as const;
const indent = " ".repeat(6);

export const doctorCommand = defineCommand({
  usage: "doctor",
  description: "Diagnose the set-up",
  options: (cli) => cli,
  run: () =>
    withSession(".", async (session) => {
      const diagnoses = await diagnose(session, programName(session.repository.root));
      const paint = painter(stdout);
      const failures = diagnoses.filter(({ state }) => state === "fail").length;
      const summaryText =
        failures > 0 ? paint("red", plural(failures, "problem")) : paint("green", "no problems");
      writeLines(stdout, [
        ...diagnoses.flatMap((diagnosis) => diagnosisLines(diagnosis, paint)),
        "",
        `stagegate: ${summaryText}`,
      ]);
      return failures > 0 ? exitCodes.blocked : exitCodes.passed;
    }),
});

function diagnosisLines({ state, text, howToFix }: Diagnosis, paint: Paint): string[] {
  const [first = "", ...rest] = wrap(visible(text), indent);
  // A line that starts with a capital is a sentence and may be wrapped. Any other line is a
  // command, which must stay on one line.
  const fixLines = howToFix
    ?.split("\n")
    .flatMap((line) =>
      /^[A-Z]/.test(line) ? wrap(visible(line), indent) : indent + paint("bold", visible(line)),
    );
  return [paint(colours[state], state) + first.slice(state.length), ...rest, ...(fixLines ?? [])];
}
