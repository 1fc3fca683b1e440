// Formats a diagnosis of `stagegate doctor`.
import { wrap, type Paint } from "../../report/terminal.js";
import { visible } from "../../text/visible.js";
import type { Diagnosis } from "./diagnosis.js";

const colours = { ok: "green", warn: "yellow", fail: "red" } as const;
const indent = " ".repeat(6);

export function diagnosisLines(
  { state, text, howToFix, output = [] }: Diagnosis,
  paint: Paint,
): string[] {
  const [first = "", ...rest] = wrap(visible(text), indent);
  // A line that starts with a capital is a sentence and may be wrapped. Any other line is a
  // command, which must stay on one line.
  const fixLines = howToFix
    ?.split("\n")
    .flatMap((line) =>
      /^[A-Z]/.test(line) ? wrap(visible(line), indent) : indent + paint("bold", visible(line)),
    );
  return [
    paint(colours[state], state) + first.slice(state.length),
    ...rest,
    ...output.map(
      (line) => `${indent}${paint("dim", "|")} ${visible(line.replaceAll("\t", "  "))}`,
    ),
    ...(fixLines ?? []),
  ];
}
