// Tests whether a task's old findings keep it from checking the change. The task runs once more, with
// a problem added to each changed file and a checkpoint before the last step of each script. What
// that run does not report, the real run did not reach.
import { readFileSync, writeFileSync } from "node:fs";
import { addCheckpoints, type CommandWithCheckpoints } from "../../shell/checkpoints.js";
import { computeFromTree } from "../../snapshot/tree-reader.js";
import { isRegularFile } from "../../snapshot/types.js";
import { unique } from "../../system/collections.js";
import { diskPath } from "../../system/files.js";
import { sha256OfParts } from "../../system/hash.js";
import { listSome } from "../../text/units.js";
import type { CommandProfile } from "../../tools/recognize.js";
import { probeName, type Probe } from "../../tools/types.js";
import { createResultsFolder, readEntry, writeEntry } from "../cache/store.js";
import { computeSetupKey } from "../cache/key.js";
import { currentTree, isExistingCommit, type RunContext } from "../context.js";
import type { Diagnostic, ParsedOutput } from "../parsers/types.js";
import { runBatches } from "../run/command.js";
import { taskLabel, type TaskRun } from "../types.js";

const maxOtherFiles = 10;

/** What the old findings keep from being checked, in words. Undefined if nothing. */
export async function findUnreached(
  context: RunContext,
  taskRun: TaskRun,
  parsed: ParsedOutput,
  command: CommandProfile,
): Promise<string | undefined> {
  const { planned } = taskRun;
  const { task } = planned;
  const tree = currentTree(context);
  const marked = await computeFromTree(tree, context.session.objects, (files) =>
    addCheckpoints(task.run, task.cwd, files),
  );
  const probes = command.tools.flatMap(({ probe }) => probe ?? []);
  const canProbe = (path: string): boolean => {
    const entry = tree.get(path);
    return (
      entry !== undefined && isRegularFile(entry) && probes.some(({ files }) => files.test(path))
    );
  };
  const errors = parsed.diagnostics.filter(({ isWarning }) => !isWarning);
  const withErrors = unique(errors.map(({ path = "" }) => path));
  const [changed, witnesses] = [planned.files.filter(canProbe), withErrors.filter(canProbe)];
  // A checker that fails for something other than code, such as its config, may have read no code.
  const needsOthers = probes.length > 0 && changed.length + witnesses.length === 0;
  const others = Array.from(needsOthers ? tree.below(task.cwd) : [], ({ path }) => path)
    .filter(canProbe)
    .slice(0, maxOtherFiles);
  const targets = unique([...changed, ...witnesses, ...others]);
  if (targets.length + marked.checkpoints.length === 0) return undefined;

  const { onlyCall } = command;
  const isAllOrNothing =
    onlyCall !== undefined &&
    probes.length > 0 &&
    probes.every((probe) => probe.isAllOrNothing?.(onlyCall));
  // Whether such a tool stops early depends only on the errors that it has.
  const key = sha256OfParts([
    isAllOrNothing ? await computeSetupKey(context, planned) : "",
    ...unique(errors.map(({ path, message }) => `${path} ${message}`)).sort(),
  ]);
  if (isAllOrNothing && readEntry<boolean>(createResultsFolder(context), key)) return undefined;

  const { text, diagnostics } = await runProbe(context, taskRun, marked, probes, targets);
  const missed = marked.checkpoints.findLast(({ line }) => !text.includes(line));
  if (missed) return `never runs "${missed.step}"`;
  const reached = new Set(
    diagnostics.filter(({ message }) => message.includes(probeName)).map(({ path }) => path),
  );
  // Once it has reported a problem, a file for which it reports none is not among its files.
  if (isAllOrNothing && reached.size > 0) {
    writeEntry(createResultsFolder(context), key, true);
    return undefined;
  }
  const unreached = (changed.length > 0 ? changed : targets).filter((path) => !reached.has(path));
  // Cargo builds crates in no fixed order, so this run may have got further than the real one.
  const known = new Set(parsed.diagnostics.map(({ path, message }) => `${path} ${message}`));
  const extra = diagnostics.filter(
    ({ path, message, isWarning, isInProbe }) =>
      path && !isWarning && !isInProbe && !known.has(`${path} ${message}`),
  );
  const paths = unique([...unreached, ...extra.flatMap(({ path }) => path ?? [])]);
  return paths.length > 0 ? `does not fully check ${listSome(paths)}` : undefined;
}

async function runProbe(
  context: RunContext,
  { planned, changes }: TaskRun,
  marked: CommandWithCheckpoints,
  probes: Probe[],
  targets: string[],
): Promise<{ text: string; diagnostics: (Diagnostic & { isInProbe: boolean })[] }> {
  const checkout = await context.lazyCheckout.open();
  const file = (path: string): Buffer => diskPath(checkout.folder, path);
  const paths = unique([...targets, ...marked.files.keys()]);
  const originals = new Map(paths.map((path) => [path, readFileSync(file(path))]));
  const lineCounts = new Map<string | undefined, number>();
  const chunks: Buffer[] = [];
  const output = {
    add: (chunk: Buffer) => void chunks.push(chunk),
    text: () => "",
    tail: () => "",
  };
  const done = context.progress?.begin(
    `testing whether old findings stop ${taskLabel(planned.task)}`,
  );
  try {
    for (const [path, text] of marked.files) writeFileSync(file(path), text);
    for (const [id, path] of targets.entries()) {
      const text = originals.get(path)?.toString("latin1") ?? "";
      lineCounts.set(path, text.split("\n").length);
      const probe = probes.find(({ files }) => files.test(path));
      writeFileSync(file(path), probe?.addProblem(text, path, id) ?? text, "latin1");
    }
    const trial = { ...planned, task: { ...planned.task, run: marked.run } };
    const environment = { site: checkout, isExistingCommit: isExistingCommit(context) };
    const { parsed } = await checkout.views.during(planned.view ?? context.source.view, () =>
      runBatches(trial, environment, output),
    );
    return {
      text: Buffer.concat(chunks).toString(),
      diagnostics: (parsed?.diagnostics ?? []).map((diagnostic) => ({
        ...diagnostic,
        isInProbe:
          diagnostic.message.includes(probeName) ||
          (diagnostic.line ?? 0) >= (lineCounts.get(diagnostic.path) ?? Infinity),
      })),
    };
  } finally {
    done?.();
    for (const [path, content] of originals) writeFileSync(file(path), content);
    // The tool may have written tracked files. After a run with changes, the caller resets them.
    if (changes.length === 0) await checkout.reset();
  }
}
