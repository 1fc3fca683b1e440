// Works out the commands that fix what `stagegate audit` has found.
import { isLockFile } from "../../checks/file-kinds/lock-files.js";
import { groupByWholeFolder } from "../../checks/support/whole-folders.js";
import type { Suggestion } from "../../findings/finding.js";
import {
  inRepository,
  maxTargets,
  suggestedSteps,
  type CommandContext,
  type SuggestedStep,
} from "../../report/suggestions.js";
import { quote } from "../../shell/quote.js";
import { chunks, unique } from "../../system/collections.js";
import { adviceStep } from "../ignore/print.js";
import type { Audit } from "./audit.js";
import type { LargeBlob } from "./history-size.js";

export type Topic = "largest" | "junk" | "trackedIgnored" | "deadRules" | "largeUntracked";

export type SuggestionContext = Pick<CommandContext, "program" | "root">;

/** No two commands name the same file, so they can all be run, in any order. */
export function suggestedCommands(
  audit: Audit,
  context: SuggestionContext,
): Record<Topic, SuggestedStep[]> {
  const { advice, tree, trackedIgnored, deadRules, largeUntracked } = audit;
  function stepsFor(action: Suggestion["action"], paths: string[]): SuggestedStep[] {
    const [first, ...rest] = chunks(unique(paths), maxTargets).flatMap((some) =>
      suggestedSteps(
        some.map((path) => ({ path, suggestions: [{ action }] })),
        { ...context, fixOptions: ["--all", "--only", "gitignore"] },
      ),
    );
    return first
      ? [{ ...first, commands: unique([first, ...rest].flatMap(({ commands }) => commands)) }]
      : [];
  }
  const isLeft = ({ path }: { path: string }): boolean =>
    !isLockFile(path) && !advice.covered.has(path);
  const rulePaths = (isFixable: boolean): string[] =>
    deadRules.filter(({ fixable }) => fixable === isFixable).map(({ path }) => path);
  return {
    largest: historySteps(audit, context),
    junk:
      context.root === undefined
        ? []
        : advice.groups.map((group) => adviceStep(group, context.program)),
    trackedIgnored: stepsFor("untrack", [
      ...groupByWholeFolder(trackedIgnored.filter(isLeft), tree).keys(),
    ]),
    deadRules: [...stepsFor("fix", rulePaths(true)), ...stepsFor("edit", rulePaths(false))],
    largeUntracked: stepsFor(
      "ignore",
      largeUntracked.filter(isLeft).map(({ path }) => path),
    ),
  };
}

function historySteps(
  { largest, large, advice, trackedIgnored }: Audit,
  context: SuggestionContext,
): SuggestedStep[] {
  const uniquePaths = (blobs: LargeBlob[]): string[] => unique(blobs.map(({ path }) => path));
  const tooLarge = largest.filter(
    ({ size, path }) => size > large && path !== "" && !isLockFile(path),
  );
  const junk = advice
    .findJunkAmong(uniquePaths(tooLarge))
    .filter(
      ({ changes: [{ path }] }) =>
        advice.covered.has(path) ||
        !tooLarge.some((blob) => blob.path === path && blob.pathPresent),
    );
  const certainJunk = junk.filter(({ isDoubtful }) => !isDoubtful);
  const pathsOf = (found: typeof junk): string[] =>
    found.flatMap(({ changes }) => changes.map(({ path }) => path));
  const dropped = new Set(pathsOf(certainJunk));
  const oversized = tooLarge.filter(({ path }) => !dropped.has(path));
  const inUse = uniquePaths(
    oversized.filter(({ present, pathPresent, onBranch }) => present || (onBranch && !pathPresent)),
  );
  // Git LFS would keep for ever what should not be in git at all.
  const unwanted = new Set([...pathsOf(junk), ...trackedIgnored.map(({ path }) => path)]);
  const forLfs = inUse.filter((path) => !unwanted.has(path));
  const replacedOids = oversized
    .filter(({ path, pathPresent }) => pathPresent && !inUse.includes(path))
    .map(({ oid }) => oid);
  const deleted = uniquePaths(
    oversized.filter(({ pathPresent, onBranch }) => !pathPresent && !onBranch),
  );
  const step = (paths: string[], title: string, command: string): SuggestedStep[] =>
    paths.length > 0 ? [{ title, commands: [command] }] : [];
  const dropCommand = (paths: string[]): string =>
    `git filter-repo --invert-paths ${paths.map((path) => `--path ${quote(path)}`).join(" ")}`;
  const junkTargets = certainJunk.map(({ target }) => target);
  return [
    ...step(
      forLfs,
      "Move files that are in use to Git LFS (git-annex suits data sets). This rewrites history, so agree it with your team first:",
      inRepository(
        `git lfs migrate import --everything --include=${quote(forLfs.map((path) => path.replace(/[,*[\]\\]/g, "?")).join(","))}`,
        context.root,
      ),
    ),
    ...step(
      deleted,
      "Every clone still downloads deleted files. To drop them, in a fresh clone, with a --path for any other name that they had (this rewrites history):",
      dropCommand(deleted),
    ),
    ...step(
      junkTargets,
      "Ignoring junk leaves it in the history. To drop it there too, in a fresh clone (this rewrites history):",
      dropCommand(junkTargets),
    ),
    ...step(
      replacedOids,
      "To drop the large versions that have been replaced, in a fresh clone (this rewrites history):",
      `printf '%s\\n' ${replacedOids.join(" ")} > .git/blob-ids && git filter-repo --strip-blobs-with-ids .git/blob-ids`,
    ),
  ];
}
