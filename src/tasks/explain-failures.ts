// Adds to each failed task what is known about why it may pass by hand: the unstaged edits to the
// files that it names, and the command that finds out more by trying.
import { posix } from "node:path";
import type { Finding } from "../findings/finding.js";
import { listModifiedFiles } from "../git/index-read.js";
import { unlessGitFails } from "../git/run.js";
import { pathspec } from "../shell/quote.js";
import { gitVariablePrefix } from "../system/program-name.js";
import { escapeExpression } from "../text/regex.js";
import { listSome } from "../text/units.js";
import type { RunContext } from "./context.js";
import { withNotices, withResult, type RunState, type TaskRecord } from "./run-state.js";
import { isInWorktree } from "./types.js";

const maxEditedFiles = 20;

export async function explainFailures(
  { session: { repository }, source }: RunContext,
  state: RunState,
): Promise<RunState> {
  const failed = [...state.records.values()].filter(
    (record) =>
      record.execution.failure &&
      !isInWorktree(record) &&
      (record.task.hook !== "commit-msg" || record.execution.failure.isCrash),
  );
  if (failed.length === 0 || repository.root === undefined) return state;
  const edited =
    (source.view.isNextCommit && (await unlessGitFails(listModifiedFiles(repository)))) || [];
  return failed.reduce((current, record) => {
    const { task, execution, result } = record;
    const [first, ...rest] = result.findings;
    if (!first || (first.level !== task.level && execution.parsed)) return current;
    const explained: Finding = {
      ...first,
      setupSuggestions: [{ action: "trial", target: task.name }],
    };
    const named = edited
      .filter((path) => namesFile(record, repository.cwd, path))
      .slice(0, maxEditedFiles);
    const notice = `${task.name} checked the staged version of ${listSome(named)}, without your unstaged edits. To stage those: ${gitVariablePrefix(repository.root)}git add -- ${named.map(pathspec).join(" ")}`;
    return withNotices(
      withResult(current, record, { ...result, findings: [explained, ...rest] }),
      named.length > 0 ? [notice] : [],
    );
  }, state);
}

function namesFile({ task, execution, result }: TaskRecord, root: string, path: string): boolean {
  if (execution.parsed)
    return result.findings.some((one) => one.path === path && one.level === task.level);
  const names = [path, posix.relative(`/${task.cwd}`, `/${path}`), `${root}/${path}`];
  return names.some(
    (name) =>
      execution.output.includes(name) &&
      new RegExp(`(?<![\\w/.-])(\\./)?${escapeExpression(name)}(?![\\w/-]|\\.\\w)`).test(
        execution.output,
      ),
  );
}
