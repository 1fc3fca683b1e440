// Chooses the hooks that the policy needs, installs them, and prints what was done. `init` and
// `migrate --replace` use it too.
import { relative } from "node:path";
import type { HookName } from "../../git/hooks.js";
import type { Repository } from "../../git/repository.js";
import type { Session, WorkingSession } from "../../git/session.js";
import { emptyTree, type Tree } from "../../git/tree.js";
import { installHooks, isInWorkingTree, requireGlobalFlag } from "../../install/install.js";
import { findHookLocation, type HookLocation } from "../../install/location.js";
import { isHookInstalled } from "../../install/installed-hooks.js";
import { findRunnerWarnings } from "../../install/other-runners.js";
import { planRunnerRemoval, replaceRunners } from "../../install/replace-runners.js";
import { loadServerPolicy, setServerPolicy } from "../../install/server-policy.js";
import { extraHooks } from "../../policy/hooks.js";
import { loadCurrentPolicy, loadPolicy } from "../../policy/load.js";
import { painter, stdout, writeLines } from "../../report/terminal.js";
import { noticeLines } from "../../report/text.js";
import { unique } from "../../system/collections.js";
import { StagegateError } from "../../system/errors.js";
import { isInside } from "../../system/files.js";
import { programName } from "../../system/program-name.js";
import { visible } from "../../text/visible.js";
import { findBareScripts } from "../migrate/old-simple-git-hooks.js";

/** Whether a package manager started stagegate from a `prepare` or `postinstall` script. */
export function isInPackageScript(): boolean {
  return /^(prepare|postinstall)$/.test(process.env.npm_lifecycle_event ?? "");
}

export async function installPolicyHooks(
  session: WorkingSession,
  isGlobal?: boolean,
  tree?: Tree,
): Promise<void> {
  const { repository } = session;
  const location = await findHookLocation(repository);
  requireGlobalFlag(location, "install", isGlobal);
  const staged = await loadCurrentPolicy(session, undefined, tree).catch((error: unknown) => {
    // Nobody reads what a package script prints, so the basic hooks are installed despite an
    // invalid policy. The next commit then shows the problem.
    if (!isInPackageScript() || !(error instanceof StagegateError)) throw error;
    if (isHookInstalled(location, "pre-commit")) throw error;
    writeLines(
      stdout,
      installAndDescribe(repository, location, ["pre-commit", "pre-merge-commit"], [error.message]),
    );
  });
  if (!staged) return;
  // The working copy counts too: people install straight after an edit, before they stage it.
  const working = await loadPolicy(session, emptyTree(), {
    allowWorkingCopy: true,
  }).catch((error: unknown) => {
    if (!(error instanceof StagegateError)) throw error;
    return staged;
  });
  const extra = unique([staged, working].flatMap(({ policy }) => extraHooks(policy))).sort();
  const { installNotes = [], replacesPreCommit, policy } = working.file ? working : staged;
  const bare = await findBareScripts(repository, policy.replaces);
  const removal = planRunnerRemoval(repository, location, policy.replaces, bare);
  const lfs = removal.needsLfs ? (["pre-push"] as const) : [];
  const lines = await replaceRunners(repository, removal, () =>
    installAndDescribe(
      repository,
      removal.location,
      unique(["pre-commit", "pre-merge-commit", ...extra, ...lfs] as const),
      // Only the staged policy has notes on configs in subfolders, since the index lists them.
      unique([...removal.changes, ...installNotes, ...(staged.installNotes ?? [])]),
      { replacesPreCommit, replaces: policy.replaces },
    ),
  );
  writeLines(stdout, lines);
}

export async function installServer(
  session: Session,
  config: string,
  isGlobal?: boolean,
): Promise<void> {
  const { repository } = session;
  if (repository.root !== undefined) {
    throw new StagegateError(
      "--server is for a bare repository, and this one has a working tree",
      "Run it in the repository that people push to.",
    );
  }
  const location = await findHookLocation(repository);
  requireGlobalFlag(location, "install --server", isGlobal);
  const { policy } = await loadServerPolicy(session, config);
  await setServerPolicy(repository, config);
  const lines = installAndDescribe(
    repository,
    location,
    ["pre-receive"],
    [
      `Each push is checked against ${config}, which is read again at every push.`,
      ...(policy.tasks.length > 0 ? ["Its tasks will be skipped: a server runs none."] : []),
    ],
  );
  writeLines(stdout, lines);
}

/** Installs the hooks, and returns the lines that say what was done. */
function installAndDescribe(
  repository: Repository,
  location: HookLocation,
  hooks: HookName[],
  extraNotices: string[] = [],
  { replacesPreCommit, replaces }: { replacesPreCommit?: string[]; replaces?: string[] } = {},
): string[] {
  const notices = [
    ...installHooks(repository, location, hooks, replacesPreCommit),
    ...extraNotices,
  ];
  const isInTree = isInside(repository.cwd, location.folder);
  const folder = isInTree ? relative(repository.cwd, location.folder) : location.folder;
  const all = [
    ...notices,
    ...(isInWorkingTree(repository, location)
      ? [`Commit the changes in ${folder} to share them.`]
      : []),
    // A replaced runner's config may stay for a while, and needs no warning.
    ...(replaces ? [] : findRunnerWarnings(repository.cwd, location, programName(repository.root))),
  ];
  return [
    `stagegate: installed ${hooks.join(", ")} in ${visible(folder)}`,
    ...all.flatMap((notice) => noticeLines(notice, painter(stdout))),
  ];
}
