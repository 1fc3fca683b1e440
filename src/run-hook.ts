import { judgeStaged } from "./engine/judge-staged.js";
import { StagegateError } from "./errors.js";
import { withWorkingSession } from "./git/session.js";
import { exitCodeOf, printText } from "./report/print.js";
import { withProgress } from "./report/progress.js";
import { stderr } from "./report/terminal.js";

export async function runHook([hook]: string[]): Promise<number> {
  if (hook !== "pre-commit" && hook !== "pre-merge-commit") {
    throw new StagegateError(
      `"${hook}" is not a hook that this stagegate knows`,
      "Run: stagegate install",
    );
  }
  return withWorkingSession(".", async (session) => {
    const outcome = await withProgress((progress) =>
      judgeStaged(session, {
        skipVariable: process.env.SKIP,
        fixing: hook === "pre-commit" ? "policy" : "merging",
        progress,
      }),
    );
    printText(stderr, outcome, { root: session.repository.root, action: "commit" });
    return exitCodeOf(outcome);
  });
}
