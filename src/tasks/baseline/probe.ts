// Tests whether a task's old findings keep it from checking the change. The task runs again: with a
// checkpoint before the last step of each script, and with a problem added to each changed file. What
// such a run does not report, the real run did not reach.
import { addCheckpoints } from "../../shell/checkpoints.js";
import { computeFromTree } from "../../snapshot/tree-reader.js";
import { isRegularFile } from "../../snapshot/types.js";
import { unique } from "../../system/collections.js";
import { sha256OfParts } from "../../system/hash.js";
import { listSome } from "../../text/units.js";
import type { CommandProfile } from "../../tools/recognize.js";
import { probeName, type Probe } from "../../tools/types.js";
import { computeSetupKey } from "../cache/key.js";
import { createResultsFolder, readEntry, writeEntry } from "../cache/store.js";
import { currentTree, type RunContext } from "../context.js";
import type { Diagnostic, ParsedOutput } from "../parsers/types.js";
import type { TaskRun } from "../types.js";
import { runAltered } from "./altered-run.js";

/** A failed run that has only old findings. */
export interface ProbeSubject {
  taskRun: TaskRun;
  parsed: ParsedOutput;
  command: CommandProfile;
}

const maxOtherFiles = 10;

const identify = ({ path, message }: Diagnostic): string => `${path} ${message}`;

/** What the old findings keep from being checked, in words. Undefined if nothing. */
export async function findUnreached(
  context: RunContext,
  subject: ProbeSubject,
): Promise<string | undefined> {
  const step = await findUnreachedStep(context, subject);
  if (step) return `never runs ${step}`;
  const paths = await findUnreachedFiles(context, subject);
  return paths.length > 0 ? `does not check ${listSome(paths)}` : undefined;
}

async function findUnreachedStep(
  context: RunContext,
  { taskRun, parsed, command }: ProbeSubject,
): Promise<string | undefined> {
  const { task } = taskRun.planned;
  const { run, files, checkpoints } = await computeFromTree(
    currentTree(context),
    context.session.objects,
    (reader) => addCheckpoints(task.run, task.cwd, reader),
  );
  if (checkpoints.length > 0) {
    const edits = new Map(Array.from(files, ([path, text]) => [path, () => Buffer.from(text)]));
    const { lines } = await runAltered(context, taskRun, { run }, edits);
    // npm prints a script before it runs it, so only a whole line counts.
    const missed = checkpoints.findLast(
      ({ line }) => !lines.some((text) => text.trim().endsWith(line)),
    );
    if (missed) return `"${missed.step}"`;
  }
  if (!command.tools.some(({ name }) => name === "make")) return undefined;
  // With -i, make goes on after a failed step.
  const env = { ...task.env, MAKEFLAGS: "i" };
  const { lines, diagnostics } = await runAltered(context, taskRun, { env }, new Map());
  const known = new Set(parsed.diagnostics.map(identify));
  const failsLater =
    lines.filter((line) => /^make\S*: \[.*\] /.test(line)).length > 1 ||
    diagnostics.some((diagnostic) => !known.has(identify(diagnostic)));
  return failsLater ? "a later step of make, which fails too" : undefined;
}

async function findUnreachedFiles(context: RunContext, subject: ProbeSubject): Promise<string[]> {
  const { taskRun, parsed, command } = subject;
  const { planned } = taskRun;
  const { onlyCall } = command;
  const tree = currentTree(context);
  // A syntax error would stop a type checker, so it is the last choice.
  const probes = command.tools
    .flatMap(({ probe }) => (probe && !(probe.isSyntaxError && onlyCall) ? probe : []))
    .sort(
      (left, right) => Number(left.isSyntaxError ?? false) - Number(right.isSyntaxError ?? false),
    );
  if (probes.length === 0) return [];
  const probeFor = (path: string): Probe | undefined => {
    const entry = tree.get(path);
    return entry && isRegularFile(entry) ? probes.find(({ files }) => files.test(path)) : undefined;
  };
  const isTypeChecked = (path: string): boolean =>
    probeFor(path) !== undefined && !probeFor(path)?.isSyntaxError;
  const errors = parsed.diagnostics.filter(({ isWarning }) => !isWarning);
  const withErrors = unique(errors.map(({ path = "" }) => path));
  const changed = planned.files.filter(probeFor);
  const witnesses = withErrors.filter(isTypeChecked);
  // A checker that fails for something other than code, such as its config, may have read no code.
  const others = Array.from(
    changed.length + witnesses.length === 0 ? tree.below(planned.task.cwd) : [],
    ({ path }) => path,
  )
    .filter(isTypeChecked)
    .slice(0, maxOtherFiles);

  // Whether such a tool stops early depends only on the errors that it has.
  const isAllOrNothing =
    onlyCall !== undefined && probes.every((probe) => probe.isAllOrNothing?.(onlyCall));
  const key =
    isAllOrNothing &&
    sha256OfParts([
      await computeSetupKey(context, planned),
      ...unique(errors.map(identify)).sort(),
    ]);
  if (key && readEntry<boolean>(createResultsFolder(context), key)) return [];

  let pending = changed.length > 0 ? changed : [...witnesses, ...others];
  // An added problem may itself stop a script, so the files behind it get another run.
  for (
    let targets = unique([...pending, ...(onlyCall ? witnesses : [])]);
    targets.length > 0;
    targets = pending
  ) {
    const { reached, extra } = await runWithProblems(context, subject, targets, probeFor);
    // Once it has reported a problem, a file for which it reports none is not among its files.
    if (key && reached.size > 0) {
      writeEntry(createResultsFolder(context), key, true);
      return [];
    }
    const hasNoBrokenFile =
      parsed.unparsed.length === 0 && withErrors.every((path) => reached.has(path));
    if (onlyCall && hasNoBrokenFile && probes.every((probe) => probe.stopsAtBrokenFiles)) return [];
    const left = pending.filter((path) => !reached.has(path));
    if (extra.length > 0 || left.length === pending.length || onlyCall)
      return unique([...left, ...extra]);
    pending = left;
  }
  return [];
}

/**
 * `reached` has the files whose added problem was reported. `extra` has those with an error that the
 * real run lacked: Cargo builds crates in no fixed order, so this run may have got further.
 */
async function runWithProblems(
  context: RunContext,
  { taskRun, parsed }: ProbeSubject,
  targets: string[],
  probeFor: (path: string) => Probe | undefined,
): Promise<{ reached: Set<string | undefined>; extra: string[] }> {
  const lineCounts = new Map<string | undefined, number>();
  const edits = new Map(
    targets.map((path, id) => [
      path,
      (content: Buffer) => {
        const text = content.toString("latin1");
        lineCounts.set(path, text.split("\n").length);
        return Buffer.from(probeFor(path)?.addProblem(text, path, id) ?? text, "latin1");
      },
    ]),
  );
  const { diagnostics } = await runAltered(context, taskRun, {}, edits);
  const isAdded = ({ path, line = 0 }: Diagnostic): boolean =>
    line >= (lineCounts.get(path) ?? Infinity);
  const isReport = (diagnostic: Diagnostic): boolean =>
    diagnostic.message.includes(probeName) ||
    (isAdded(diagnostic) && probeFor(diagnostic.path ?? "")?.isSyntaxError === true);
  const known = new Set(parsed.diagnostics.map(identify));
  const extra = diagnostics.filter(
    (diagnostic) =>
      !diagnostic.isWarning &&
      !isAdded(diagnostic) &&
      !isReport(diagnostic) &&
      !known.has(identify(diagnostic)),
  );
  return {
    reached: new Set(diagnostics.filter(isReport).map(({ path }) => path)),
    // A syntax error causes other errors, as in the files that import its file.
    extra: targets.some((path) => probeFor(path)?.isSyntaxError)
      ? []
      : extra.flatMap(({ path }) => path ?? []),
  };
}
