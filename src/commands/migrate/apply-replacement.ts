// Carries out the plan of `migrate --replace`, and prints what was done and what is left to do.
import { readFileSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { hookNames } from "../../git/hooks.js";
import type { WorkingSession } from "../../git/session.js";
import { emptyTree, type Tree } from "../../git/tree.js";
import { removeHuskyLine } from "../../install/husky.js";
import { isInWorkingTree, requireGlobalFlag } from "../../install/install.js";
import { findHookLocation, type HookLocation } from "../../install/location.js";
import { planRunnerRemoval } from "../../install/replace-runners.js";
import { removeScript } from "../../install/scripts.js";
import { loadPolicy } from "../../policy/load.js";
import { stdout, wrap, write, writeLines } from "../../report/terminal.js";
import { StagegateError } from "../../system/errors.js";
import { readIfPresent, writeAtomically } from "../../system/files.js";
import { listSome, plural } from "../../text/units.js";
import { visible } from "../../text/visible.js";
import { installPolicyHooks } from "../install/install.js";
import { findBareScripts } from "./old-simple-git-hooks.js";
import { nextSteps } from "./next-steps.js";
import { offerTrial } from "./offer-trial.js";
import { planReplacement, type ReplacementPlan } from "./plan-replacement.js";
import { withScripts } from "./prepare-script.js";

export async function replaceRunners(
  session: WorkingSession,
  tree: Tree,
  { dryRun: isDryRun, yes }: { dryRun?: boolean; yes?: boolean },
): Promise<void> {
  const { repository } = session;
  const location = await findHookLocation(repository);
  requireGlobalFlag(location, "install");
  const plan = await planReplacement(session, tree, location);
  if (isDryRun) write(stdout, `${plan.policy.text}\n`);
  if (plan.losses.length > 0)
    throw new StagegateError(
      [
        "nothing was changed, because this would be lost:",
        ...plan.losses.map((line) => `  - ${line}`),
      ].join("\n"),
      "Remove or rewrite it, and run this again. Or keep both runners side by side: stagegate install",
    );
  await requireLoadable(session, tree, plan);
  const bare = await findBareScripts(repository, plan.replaces);
  const removal = planRunnerRemoval(repository, location, plan.replaces, bare);
  if (isDryRun) {
    const changes = [...fileChanges(plan), ...removal.changes, "stagegate's hooks are installed."];
    writeLines(stdout, [
      "stagegate: nothing was changed. Without --dry-run:",
      ...bulletLines(changes),
      ...nextStepLines(plan, []),
    ]);
    return;
  }
  await applyOrUndo(session, tree, plan);
  const touched =
    removal.unsetsPath && removeFromRunnerFolder(session, location)
      ? plan.runners.slice(0, 1).map(({ path }) => path)
      : [];
  writeLines(stdout, [
    ...bulletLines([
      ...fileChanges(plan),
      ...touched.map((path) => `stagegate's own lines and scripts are gone from ${path}.`),
    ]),
  ]);
  await offerTrial(session, plan, yes);
  writeLines(stdout, nextStepLines(plan, touched));
}

async function requireLoadable(
  session: WorkingSession,
  tree: Tree,
  { policy }: ReplacementPlan,
): Promise<void> {
  // An existing policy may extend files beside it, so it cannot be loaded from a temporary folder.
  if (!policy.isNew) return;
  const config = join(session.scratch.newFolder(), policy.path);
  writeAtomically(config, policy.text);
  await loadPolicy(session, tree, { config, allowWorkingCopy: true });
}

async function applyOrUndo(
  session: WorkingSession,
  tree: Tree,
  { policy, manifests }: ReplacementPlan,
): Promise<void> {
  const absolutePath = (path: string): string => join(session.repository.root, path);
  const files = [
    policy,
    ...manifests.map(({ path, scripts }) => ({
      path,
      text: withScripts(readFileSync(absolutePath(path), "utf8"), scripts),
    })),
  ].map(({ path, text }) => ({
    file: absolutePath(path),
    text,
    before: readIfPresent(absolutePath(path)),
    mode: statSync(absolutePath(path), { throwIfNoEntry: false })?.mode,
  }));
  try {
    for (const { file, text, mode } of files) writeAtomically(file, text, mode);
    await loadPolicy(session, emptyTree(), { allowWorkingCopy: true });
    await installPolicyHooks(session, false, tree);
  } catch (error) {
    for (const { file, before, mode } of files)
      if (before) writeAtomically(file, before, mode);
      else rmSync(file, { force: true });
    throw error;
  }
}

/** Removes stagegate's hooks from the old runner's tracked folder. Returns whether it had any. */
function removeFromRunnerFolder({ repository }: WorkingSession, location: HookLocation): boolean {
  const remove = location.kind === "husky" ? removeHuskyLine : removeScript;
  return (
    isInWorkingTree(repository, location) &&
    hookNames.map((hook) => remove(location.folder, hook)).includes(true)
  );
}

function fileChanges({
  policy,
  conversion: { checks, tasks },
  sources,
  manifests,
}: ReplacementPlan): string[] {
  const counts = [
    ...(checks.length > 0 ? [plural(checks.length, "check")] : []),
    plural(tasks.length, "task"),
  ];
  return [
    `${policy.path} holds ${counts.join(" and ")} from ${listSome(sources)}.`,
    ...manifests.flatMap(({ path, scripts }) =>
      Object.entries(scripts).map(
        ([name, line]) => `${path} has this script:\n"${name}": ${JSON.stringify(line)}`,
      ),
    ),
  ];
}

function bulletLines(lines: string[]): string[] {
  return lines.flatMap((item) => {
    const [prose = "", ...code] = item.split("\n").map(visible);
    return [...wrap(prose, "  - "), ...code.map((line) => `      ${line}`)];
  });
}

function nextStepLines(plan: ReplacementPlan, touched: string[]): string[] {
  const { notes, groups } = nextSteps(plan, touched);
  return [
    ...(notes.length > 0 ? ["", "Good to know:", ...bulletLines(notes)] : []),
    ...groups.flatMap(({ title, commands }) => [
      "",
      ...wrap(title),
      ...commands.map((line) => `  ${visible(line)}`),
    ]),
  ];
}
