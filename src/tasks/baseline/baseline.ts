// Settles what the findings of a wave come to: which are old, and on which lines they stand.
import type { Entry } from "../../git/tree.js";
import type { Task } from "../../policy/types.js";
import { unique } from "../../system/collections.js";
import { present } from "../../system/errors.js";
import { currentTree, type Scene } from "../context.js";
import { isBlocking, unjudgedBaseNotice } from "../findings.js";
import type { Remark } from "../parsers/types.js";
import { labelOf, weighsFindings, type PlannedTask, type Work } from "../types.js";
import { runOnBase } from "./base-run.js";
import { compare, type Comparison } from "./compare.js";
import { follow, holds, hunkAt } from "./line-map.js";
import { editsOf, filesOfBase, versionSeen } from "./versions.js";

/** `planned` are all the tasks, of which the base may need some. */
export async function weigh(scene: Scene, planned: PlannedTask[], works: Work[]): Promise<Work[]> {
  const { bases = [] } = scene;
  const failed = works.filter(
    ({ one, run }) => weighsFindings(one.task) && run.failure && run.reading,
  );
  const comparisons = new Map(failed.map((work) => [work, [] as Comparison[]]));
  // In a merge, what either side has is old.
  for (const commit of bases) {
    const open = failed.filter(
      (work) => withComparisons(work, present(comparisons.get(work))).run.failure,
    );
    if (open.length === 0) break;
    const base = await runOnBase(scene, planned, open, commit);
    for (const work of open)
      comparisons.get(work)?.push(await compare(scene, work, present(work.run.reading), base));
  }
  return Promise.all(
    works.map(async (work) => {
      if (!work.run.reading?.remarks.length) return work;
      const found = comparisons.get(work);
      const weighed = found ? withComparisons(work, found) : await withoutOldWarnings(scene, work);
      if (found && !weighed.run.failure) scene.progress?.mark(labelOf(work.one.task), "passed");
      return { ...(await onStagedLines(scene, weighed)), unweighed: work.run };
    }),
  );
}

function withComparisons(work: Work, comparisons: Comparison[]): Work {
  const { task } = work.one;
  const changed = new Set(work.one.files);
  const hides = ({ halts, path = "" }: Remark): boolean =>
    halts === "run" || (halts === "file" && changed.has(path));
  const known = comparisons.flatMap((one) => one.old);
  const old = new Set(known.filter((remark) => !hides(remark)));
  const marked = withRemarks(work, (remark) => ({ ...remark, isOld: old.has(remark) }));
  const isPassed =
    comparisons.some(({ failsAlike }) => failsAlike) &&
    !marked.run.reading?.remarks.some(isBlocking);
  if (isPassed)
    return { ...marked, run: { ...marked.run, failure: undefined, notices: chainNotice(task) } };
  const notices = comparisons.flatMap(({ obstacle }) =>
    obstacle ? unjudgedBaseNotice(task, obstacle) : [],
  );
  if (
    notices.length === 0 &&
    comparisons.length > 0 &&
    !marked.run.reading?.remarks.some(isBlocking)
  )
    notices.push(
      `${labelOf(task)} has only old findings, but on the base it ends with another exit code. So it has failed for something else too.`,
    );
  if (known.some(hides))
    notices.push(
      `${labelOf(task)} stops at an old fault, and so cannot tell what is new. That fault blocks until it is mended.`,
    );
  return { ...marked, run: { ...marked.run, notices } };
}

function chainNotice(task: Task): string[] {
  return task.run.replace(/(^|&&)\s*(cd|export|\.) [^&]*&&/g, "").includes("&&")
    ? [
        `${labelOf(task)} has only old findings, but those may have kept the command after && from running. Give each tool a task of its own.`,
      ]
    : [];
}

/** A run that passed is not worth one on the base, so its warnings are told apart by their lines. */
async function withoutOldWarnings(scene: Scene, work: Work): Promise<Work> {
  const { session, bases: [commit] = [] } = scene;
  if (work.one.task.existing !== "off" || !commit) return work;
  const { tree, nameOf } = await filesOfBase(scene, commit);
  const before = (path: string): Entry | undefined => tree.get(nameOf(path));
  const editsAt = await editsOf(
    session,
    pathsIn(work).map((path) => ({
      path,
      before: before(path),
      after: versionSeen(currentTree(scene), work.changes, path),
    })),
  );
  return withRemarks(work, (remark) => {
    const { path = "", line = 0 } = remark;
    const isAdded = !before(path) || editsAt(path).hunks.some(({ after }) => holds(after, line));
    return { ...remark, isOld: !isAdded };
  });
}

/** A fixer counts the lines of its own version, which nobody else sees unless it is staged. */
async function onStagedLines(scene: Scene, work: Work): Promise<Work> {
  const { one, run, changes } = work;
  if (changes.length === 0 || scene.isBase || (!run.failure && scene.fixing?.isWanted(one.task)))
    return work;
  const tree = currentTree(scene);
  const editsAt = await editsOf(
    scene.session,
    pathsIn(work).map((path) => ({
      path,
      before: versionSeen(tree, changes, path),
      after: tree.get(path),
    })),
  );
  return withRemarks(work, (remark) => {
    const { path = "", line, column } = remark;
    if (line === undefined) return remark;
    const { hunks, after } = editsAt(path);
    const { first, count, isEdited } = follow(hunks, line);
    const start = hunkAt(hunks, line)?.before.first ?? line;
    const within = first + Math.max(0, Math.min(line - start, count - 1));
    return isEdited
      ? { ...remark, line: Math.min(within, after.length), column: undefined }
      : { ...remark, line: first, column };
  });
}

function pathsIn({ run }: Work): string[] {
  return unique(run.reading?.remarks.flatMap(({ path }) => path ?? []) ?? []);
}

function withRemarks(work: Work, change: (remark: Remark) => Remark): Work {
  const reading = present(work.run.reading);
  return {
    ...work,
    run: { ...work.run, reading: { ...reading, remarks: reading.remarks.map(change) } },
  };
}
