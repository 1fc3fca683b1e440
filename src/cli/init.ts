import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { readIndexTree } from "../git/index-file.js";
import { withWorkingSession } from "../git/session.js";
import { findOldSetUp } from "../migrate/replace.js";
import { currentPolicy } from "../policy/current.js";
import { starterPolicy } from "../policy/starter.js";
import { preCommitName } from "../policy/types.js";
import { exitCodes } from "../report/failure.js";
import { suggestionTip } from "../report/ignore.js";
import { stdout, wrap, writeLines } from "../report/terminal.js";
import { gitVariables } from "../system/git-variables.js";
import { programName } from "../system/program-name.js";
import { listSome } from "../text/units.js";
import { visible } from "../text/visible.js";
import { defineCommand } from "./command.js";
import { globalOption, install } from "./install.js";

export const initCommand = defineCommand({
  usage: "init",
  description: "Write a starter policy if there is none, then install",
  options: (cli) => cli.options({ global: globalOption }),
  run: (given) =>
    withWorkingSession(".", async (session) => {
      const { repository } = session;
      const { root } = repository;
      const tree = await readIndexTree(repository);
      const {
        file,
        policy: { replaces },
      } = await currentPolicy(session, undefined, tree);
      const { configs, sources } = await findOldSetUp(repository, tree);
      // A starter would stand in the way of migrate, which overwrites nothing.
      const isStarter = !file && configs.length === 0;
      if (isStarter) writeFileSync(join(root, ".stagegate.yaml"), starterPolicy, { flag: "wx" });
      const policy = file
        ? `using the policy in ${file}`
        : isStarter
          ? "wrote .stagegate.yaml"
          : "there is no policy yet, so the recommended preset applies";
      writeLines(stdout, [`stagegate: ${policy}`]);
      await install(session, given.global, tree);
      if (isStarter)
        writeLines(stdout, [
          "",
          "Add the policy to your next commit:",
          `  ${gitVariables(root)}git add :/.stagegate.yaml`,
        ]);
      writeLines(stdout, suggestionTip(programName(root)));
      const isConverted =
        file &&
        file !== preCommitName &&
        configs.every(({ tool }) => tool === "pre-commit") &&
        sources.length === configs.length;
      if (sources.length > 0 && !replaces && !isConverted) {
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
