// `stagegate init`: writes a starter policy if there is none, installs the hooks, and offers tasks
// for the tools that the project uses.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { readIndexTree } from "../../git/index-read.js";
import { withWorkingSession, type WorkingSession } from "../../git/session.js";
import type { Tree } from "../../git/tree.js";
import { loadCurrentPolicy } from "../../policy/load.js";
import { exitCodes } from "../../report/errors.js";
import { withProgress } from "../../report/progress.js";
import { stdout, wrap, writeLines } from "../../report/terminal.js";
import { defaultPreCommitConfig } from "../../runners/pre-commit/runner.js";
import { pathspec } from "../../shell/quote.js";
import { unique } from "../../system/collections.js";
import { readIfPresent, writeAtomically } from "../../system/files.js";
import { gitVariablePrefix, programName } from "../../system/program-name.js";
import { listSome } from "../../text/units.js";
import { visible } from "../../text/visible.js";
import { defineCommand } from "../define.js";
import { suggestionTip } from "../ignore/print.js";
import { installPolicyHooks } from "../install/install.js";
import { findOldSetUp } from "../migrate/plan-replacement.js";
import { globalOption, yesOption } from "../options.js";
import { starterPolicy } from "./starter-policy.js";
import { proposeTasks, type StarterContent } from "./propose.js";
import { agrees } from "./confirm.js";
import { scanProject } from "./scan-project.js";
import { tryStarter } from "./try-starter.js";

const policyName = ".stagegate.yaml";

export const initCommand = defineCommand({
  usage: "init",
  description: "Write a starter policy if there is none, then install",
  options: (cli) => cli.options({ global: globalOption, yes: yesOption }),
  run: (args) =>
    withWorkingSession(".", async (session) => {
      const { repository } = session;
      const { root } = repository;
      const tree = await readIndexTree(repository);
      const { file, policy: current } = await loadCurrentPolicy(session, undefined, tree);
      const { configs, sources } = await findOldSetUp(repository, tree);
      // A starter policy would block `stagegate migrate`, which overwrites nothing.
      const isStarter = !file && configs.length === 0;
      const starter = isStarter && proposeTasks(await scanProject(session, tree, current));
      // The policy and hooks are in place before the prompt, so leaving it unanswered loses
      // nothing.
      if (starter)
        writeFileSync(join(root, policyName), starterPolicy(starter, false), { flag: "wx" });
      const policy = file
        ? `using the policy in ${file}`
        : isStarter
          ? `wrote ${policyName}`
          : "there is no policy yet, so the recommended preset applies";
      writeLines(stdout, [`stagegate: ${policy}`]);
      await installPolicyHooks(session, args.global, tree);
      if (starter) {
        // A task sees only what is staged, and a formatter without its settings does harm.
        const needed = await offerTasks(session, starter, tree, args);
        writeLines(stdout, [
          "",
          `Add the policy${needed.length > 0 ? " and what the tasks need" : ""} to your next commit:`,
          `  ${gitVariablePrefix(root)}git add ${unique([policyName, ...needed])
            .map(pathspec)
            .join(" ")}`,
        ]);
      }
      writeLines(stdout, suggestionTip(programName(root)));
      const isConverted =
        file &&
        file !== defaultPreCommitConfig &&
        configs.every(({ tool }) => tool === "pre-commit") &&
        sources.length === configs.length;
      if (sources.length > 0 && !current.replaces && !isConverted) {
        writeLines(stdout, [
          "",
          ...wrap(
            `To turn ${visible(listSome(sources, 3))} into a stagegate policy, and take over the hooks:`,
          ),
          `  ${programName(root)} migrate --replace`,
        ]);
      }
      return exitCodes.passed;
    }),
});

/**
 * Lists the proposed tasks, asks whether to turn them on, and then tries them. Returns the files that
 * they need and that are not staged.
 */
async function offerTasks(
  session: WorkingSession,
  starter: StarterContent,
  tree: Tree,
  { global: isGlobal, yes }: { global?: boolean; yes?: boolean },
): Promise<string[]> {
  const { tasks } = starter;
  if (tasks.length === 0) return [];
  const { root } = session.repository;
  const width = Math.max(...tasks.map(({ name }) => name.length));
  writeLines(stdout, [
    "",
    "Tasks for the tools that this project uses:",
    ...tasks.flatMap(({ name, reason, disabledBecause }) =>
      wrap(
        visible(disabledBecause ? `Left off: ${disabledBecause}.` : reason),
        `  ${name.padEnd(width)}  `,
      ),
    ),
    "",
  ]);
  const ready = tasks.filter(({ disabledBecause }) => !disabledBecause);
  const hasHook = ready.some(({ keys }) => keys.hook !== undefined);
  if (ready.length === 0 || !(await agrees("Turn them on, and try them?", yes))) {
    const advice = `They are commented out in ${policyName}. To turn them on, remove the "# " before their lines`;
    writeLines(
      stdout,
      wrap(hasHook ? `${advice}, then run: ${programName(root)} install` : `${advice}.`),
    );
    return [];
  }
  const { starter: tried, toStage } = await withProgress((display) =>
    tryStarter(session, tree, starter, display, (name, sentence) =>
      display.printAbove(() =>
        writeLines(stdout, wrap(visible(sentence), `  ${name.padEnd(width)}  `)),
      ),
    ),
  );
  const file = join(root, policyName);
  if (readIfPresent(file)?.toString() !== starterPolicy(starter, false)) {
    writeLines(stdout, [`stagegate: ${policyName} has changed meanwhile, so it is left as it is`]);
    return [];
  }
  const working = tried.tasks
    .filter(({ disabledBecause }) => !disabledBecause)
    .map(({ name }) => name);
  writeAtomically(file, starterPolicy(tried, working.length > 0));
  writeLines(stdout, ["", `stagegate: turned on ${listSome(working) || "no task"}`]);
  if (hasHook) await installPolicyHooks(session, isGlobal, tree);
  return toStage;
}
