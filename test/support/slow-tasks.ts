// Tasks that keep the progress display up for as long as a test needs.
import { githubToken } from "./secrets.js";
import { withTasks } from "./tasks.js";

const wait = 'until [ -e "$OUT/go" ]; do sleep 0.05; done';

/** One task fails at once, and a second goes on until it is told. */
export function slowAndBad() {
  const red = `printf '\\033[31mbroken\\033[0m\\n'; exit 1`;
  const { repo, out } = withTasks({
    bad: { run: red, fix: true },
    slow: `cat log; touch "$OUT/started"; ${wait}`,
    later: { run: "true", after: "slow" },
  });
  repo.stage({ log: `one\ntwo\n${githubToken()}\n${"wide ".repeat(40)}\n` });
  return { repo, out };
}
