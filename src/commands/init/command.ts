// `stagegate init`: writes a starter policy if there is none, installs the hooks, and offers tasks
// for the tools that the project uses.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { readIndexTree } from "../../git/index-read.js";
import { withWorkingSession, type WorkingSession } from "../../git/session.js";
import type { Tree } from "../../git/tree.js";
import { loadCurrentPolicy } from "../../policy/load.js";
import { exitCodes } from "../../report/errors.js";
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
import { globalOption } from "../options.js";
import { starterPolicy } from "./starter-policy.js";
import { proposeTasks, type StarterContent } from "./propose.js";
import { canAsk, confirm } from "./confirm.js";
import { scanProject } from "./scan-project.js";

const policyName = ".stagegate.yaml";

export const initCommand = defineCommand({
  usage: "init",
  description: "Write a starter policy if there is none, then install",
  options: (cli) => cli.options({ global: globalOption }),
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
        const isOn = await offerTasks(session, starter, tree, args.global);
        // A task sees only what is staged, and a formatter without its settings does harm.
        const needed = starter.tasks
          .flatMap(({ evidence, disabledBecause }) => (isOn && !disabledBecause ? evidence : []))
          .filter((path) => !tree.get(path));
        writeLines(stdout, [
          "",
          `Add the policy${needed.length > 0 ? " and the tools' settings" : ""} to your next commit:`,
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
 * Lists the proposed tasks and asks whether to turn them on. Returns whether they were turned on.
 */
async function offerTasks(
  session: WorkingSession,
  starter: StarterContent,
  tree: Tree,
  isGlobal?: boolean,
): Promise<boolean> {
  const { tasks } = starter;
  if (tasks.length === 0) return false;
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
  if (ready.length === 0 || !canAsk() || !(await confirm("Turn them on?"))) {
    const advice = `They are commented out in ${policyName}. To turn them on, remove the "# " before their lines`;
    writeLines(
      stdout,
      wrap(hasHook ? `${advice}, then run: ${programName(root)} install` : `${advice}.`),
    );
    return false;
  }
  const file = join(root, policyName);
  if (readIfPresent(file)?.toString() !== starterPolicy(starter, false)) {
    writeLines(stdout, [`stagegate: ${policyName} has changed meanwhile, so it is left as it is`]);
    return false;
  }
  writeAtomically(file, starterPolicy(starter, true));
  writeLines(stdout, [`stagegate: turned on ${listSome(ready.map(({ name }) => name))}`]);
  if (hasHook) await installPolicyHooks(session, isGlobal, tree);
  return true;
}
