// A small linter, for tests that compare its findings with those of the base.
import { withTasks } from "./tasks.js";

/** Every line with BAD gets the same message, so only its place tells one from another. */
export const lintScript = `grep -Hn BAD "$@" | sed 's/:[^:]*$/: bad word/' | grep . && exit 1\nexit 0\n`;

export const lintTask = {
  run: "sh lint.sh {files}",
  files: "*.txt",
  format: "lines",
  existing: "off",
};

export function withLinter(files: object, keys = {}, others = {}) {
  return withTasks(
    { lint: { ...lintTask, ...keys }, ...others },
    { "lint.sh": lintScript, ...files },
  );
}
