// Collects fixes in a private copy of the index, and checks the copy again after each round of
// fixes. The real index is not touched here.
import type { Rewrite } from "../findings/repair.js";
import { storeRepairs } from "../fix/store-repairs.js";
import { isSameVersion, type Fix } from "../fix/types.js";
import { copyIndex, privateIndexSettings, updateIndex } from "../git/index-update.js";
import type { WorkingRepository } from "../git/repository.js";
import type { WorkingSession } from "../git/session.js";
import { stagedSnapshot, type StagedState } from "../snapshot/staged.js";
import { absentEntry, isAbsent, type Snapshot } from "../snapshot/types.js";
import { unique } from "../system/collections.js";
import type { CheckResult } from "./checks/run-checks.js";

/** The next commit with the fixes so far. The fixes exist only in a copy of the index. */
export interface DraftIndex {
  repository: WorkingRepository;
  staged: StagedState;
  result: CheckResult;
  /** Applies the rewrites, then checks and repairs again until nothing more changes. */
  accept(rewrites: Rewrite[]): Promise<void>;
  /** Undoes the fixes of staged files that must leave the commit all the same. */
  dropRefusedFixes(): Promise<void>;
  fixes(): Fix[];
}

// Two rules that undo each other's fixes would loop for ever. After this many passes, the remaining
// problems are reported.
const maxPasses = 8;

/** Runs `check` on the staged snapshot, and applies the repairs that it returns to the draft. */
export async function createDraftIndex(
  session: WorkingSession,
  original: StagedState,
  check: (snapshot: Snapshot) => Promise<CheckResult>,
): Promise<DraftIndex> {
  const { scratch } = session;
  const fixes = new Map<string, Fix>();
  const repairs = (): Promise<Rewrite[]> =>
    storeRepairs(session, draft.result.repairs, draft.result.readBlobs);

  function record(rewrite: Rewrite): Fix {
    const { path, mode, oid, by, keepsFile } = rewrite;
    const before = original.index.tree.get(path) ?? absentEntry(rewrite);
    const fix = {
      path,
      before,
      after: isAbsent(rewrite) ? absentEntry(rewrite) : { ...before, mode, oid },
      keepsFile,
      by: unique([...(fixes.get(path)?.by ?? []), ...by]),
    };
    fixes.set(path, fix);
    return fix;
  }

  const first = await check(original.snapshot);
  // A fix that itself makes a file too large is kept, so that the error is not hidden with it.
  const wasRefused = (path: string): boolean =>
    first.refusedPaths.has(path) || first.oversized.some((change) => change.path === path);

  const draft: DraftIndex = {
    repository: session.repository,
    staged: original,
    result: first,
    fixes: () => [...fixes.values()].filter(({ before, after }) => !isSameVersion(before, after)),
    dropRefusedFixes() {
      const { refusedPaths, oversized } = draft.result;
      const isRefused = ({ path }: Fix): boolean =>
        wasRefused(path) && (refusedPaths.has(path) || oversized.some((one) => one.path === path));
      const refused = draft.fixes().filter(isRefused);
      return draft.accept(refused.map(({ before }) => ({ ...before, by: [] })));
    },
    async accept(rewrites) {
      for (let pass = 1; rewrites.length > 0; pass++) {
        if (draft.repository === session.repository)
          draft.repository = copyIndex(session.repository, scratch);
        const { repository } = draft;
        await updateIndex(
          repository,
          scratch,
          rewrites.map((rewrite) => record(rewrite).after),
          privateIndexSettings,
        );
        draft.staged = await stagedSnapshot({ ...session, repository }, original.against);
        draft.result = await check(draft.staged.snapshot);
        rewrites = pass < maxPasses ? await repairs() : [];
      }
    },
  };
  await draft.accept(await repairs());
  return draft;
}
