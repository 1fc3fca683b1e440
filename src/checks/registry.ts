import { present } from "../errors.js";
import { conflictMarkers } from "./conflict-markers.js";
import { finalNewline } from "./final-newline.js";
import { ignoredFiles } from "./ignored-files.js";
import { largeFiles } from "./large-files.js";
import { lineEndings } from "./line-endings.js";
import type { Check } from "./support/check.js";
import { trailingWhitespace } from "./trailing-whitespace.js";

export const checks: Check[] = [
  largeFiles,
  ignoredFiles,
  trailingWhitespace,
  finalNewline,
  lineEndings,
  conflictMarkers,
];

export const checkIds = checks.map(({ id }) => id);

export function checkNamed(id: string): Check {
  return present(checks.find((check) => check.id === id));
}
