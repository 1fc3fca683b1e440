// Runs the command of `stagegate exec` in the tasks' private checkout, and discards what it writes.
import { existsSync, realpathSync } from "node:fs";
import { join, relative } from "node:path";
import { packageCopiesFolder } from "../../checkout/cache-folder.js";
import { withCheckout } from "../../checkout/checkout.js";
import type { Progress } from "../../findings/progress.js";
import { writeTree } from "../../git/index-update.js";
import { readNextParents } from "../../git/repository.js";
import type { WorkingSession } from "../../git/session.js";
import { loadPolicy } from "../../policy/load.js";
import { quote } from "../../shell/quote.js";
import { stagedSnapshot } from "../../snapshot/staged.js";
import { isRegularFile } from "../../snapshot/types.js";
import { unique } from "../../system/collections.js";
import { StagegateError } from "../../system/errors.js";
import { runAttached } from "../../tasks/run/attached.js";
import { takesFiles } from "../../tasks/types.js";
import { selectPaths } from "../../text/path-patterns.js";
import { listSome } from "../../text/units.js";

export interface ExecRequest {
  words: string[];
  /** `{files}` stands for every file, and not only the changed ones. */
  all?: boolean;
  config?: string;
  progress?: Progress;
}

/** Runs one command on what is staged. Returns its exit code, and notices for the user. */
export async function execOnStaged(
  session: WorkingSession,
  { words, all, config, progress }: ExecRequest,
): Promise<{ code: number; notices: string[] }> {
  const { repository, scratch } = session;
  const { index, snapshot } = await stagedSnapshot(session, all ? [] : undefined);
  const { policy } = await loadPolicy(session, index.tree, { config, allowWorkingCopy: true });
  const here = relative(repository.root, realpathSync(".")).replaceAll("\\", "/");
  const cwd = here === "" ? "" : `${here}/`;
  const run = toShellLine(words);
  const files = selectPaths(snapshot.changes, { exclude: policy.exclude })
    .filter((change) => isRegularFile(change) && change.path.startsWith(cwd))
    .map(({ path }) => path);
  if (takesFiles({ run }) && files.length === 0)
    return {
      code: 0,
      notices: [
        "No changed file is staged here, so nothing was run. With --all, {files} stands for every file.",
      ],
    };

  const source = {
    tree: index.tree,
    view: { parents: readNextParents(repository), isNextCommit: true },
    treeId: () => writeTree(repository, scratch),
  };
  return withCheckout(
    session,
    { source, policy, progress },
    { commands: cwd + run, files },
    async (lazyCheckout) => {
      const checkout = await lazyCheckout.open();
      // The copies are there only if a task needs them, and the command may be that task's.
      if (existsSync(packageCopiesFolder(await lazyCheckout.reserve())))
        await checkout.copyPackages();
      progress?.stop();
      if (!existsSync(join(checkout.folder, cwd)))
        throw new StagegateError(
          `${cwd} holds no staged file, so the checkout lacks it`,
          "Run this from a folder that git knows, such as the top of the repository.",
        );
      const code = await runAttached({ task: { run, cwd }, files }, checkout);
      const { changes, staged, untracked } = await checkout.readWrites(() => false);
      checkout.finish(code === 0);
      const written = unique([...[...changes, ...staged].map(({ path }) => path), ...untracked]);
      return {
        code,
        notices:
          written.length > 0
            ? [`exec keeps nothing, so what it wrote is dropped: ${listSome(written)}`]
            : [],
      };
    },
  );
}

/** Joins the arguments for the shell. A single argument is a whole command line, as in `run`. */
function toShellLine(words: string[]): string {
  const [first = ""] = words;
  if (words.length === 1 && /\s/.test(first)) return first;
  // `{files}` inside a longer argument must not be expanded, so empty quotes break it up.
  const quoteWord = (word: string): string =>
    word === "{files}" ? word : quote(word).replaceAll("{files}", "{files''}");
  return `exec ${words.map(quoteWord).join(" ")}`;
}
