// `stagegate migrate`: writes a policy from another hook runner's config, and with `--replace` also
// takes over its hooks.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { readIndexTree } from "../../git/index-read.js";
import { withWorkingSession } from "../../git/session.js";
import { exitCodes } from "../../report/errors.js";
import { stdout, wrap, write, writeLines } from "../../report/terminal.js";
import type { Conversion } from "../../runners/conversion.js";
import { defaultPreCommitConfig } from "../../runners/pre-commit/runner.js";
import { unique } from "../../system/collections.js";
import { StagegateError } from "../../system/errors.js";
import { programName } from "../../system/program-name.js";
import { listSome, plural } from "../../text/units.js";
import { visible } from "../../text/visible.js";
import { defineCommand } from "../define.js";
import { yesOption } from "../options.js";
import { replaceRunners } from "./apply-replacement.js";
import { findExistingPolicy, migrate, type ForeignConfig } from "./migrate.js";
import { findOldSetUp } from "./plan-replacement.js";

export const migrateCommand = defineCommand({
  usage: "migrate",
  description: "Write a policy from another hook runner's config",
  options: (cli) =>
    cli.options({
      "dry-run": { type: "boolean", describe: "Print the policy, and write nothing" },
      replace: { type: "boolean", describe: "Also take over the hooks from the old runner" },
      yes: yesOption,
    }),
  run: ({ dryRun, replace, yes }) =>
    withWorkingSession(".", async (session) => {
      const { repository } = session;
      const { root } = repository;
      const tree = await readIndexTree(repository);
      if (replace) {
        await replaceRunners(session, tree, { dryRun, yes });
        return exitCodes.passed;
      }
      const { configs, runners } = await findOldSetUp(repository, tree);
      const offer = runners.map(
        ({ name, path }) =>
          `The commands of ${name.includes("/") ? "the hooks" : name} in ${path} were left where they are. To convert them too: ${programName(root)} migrate --replace`,
      );
      if (configs.length === 0) {
        throw new StagegateError(
          "there is no pre-commit, lint-staged or lefthook config to convert",
          offer[0] ?? "To start afresh: stagegate init",
        );
      }
      const existing = findExistingPolicy(root, tree);
      if (existing && !dryRun) {
        throw new StagegateError(
          `there is a policy in ${existing} already, so nothing was written`,
          "To see what to add to it: stagegate migrate --dry-run",
        );
      }
      const { text, conversion } = await migrate(root, configs);
      if (dryRun) write(stdout, text);
      else {
        writeFileSync(join(root, ".stagegate.yaml"), text, { flag: "wx" });
        writeLines(stdout, summary(conversion, configs, programName(root), offer));
      }
      return exitCodes.passed;
    }),
});

function summary(
  { checks, tasks, omitted, notes, needsLintStaged }: Conversion,
  configs: ForeignConfig[],
  program: string,
  offer: string[],
): string[] {
  const section = (title: string, items: string[]): string[] =>
    items.length > 0 ? ["", title, ...items.flatMap((item) => wrap(visible(item), "  - "))] : [];
  const delegated = tasks.flatMap(({ name, delegated: reason }) =>
    reason ? [`${name}: ${reason}.`] : [],
  );
  const tools = unique(configs.map(({ tool }) => tool));
  return [
    ...wrap(
      visible(
        `stagegate: wrote .stagegate.yaml from ${listSome(configs.map(({ path }) => path))} (${plural(checks.length, "check")}, ${plural(tasks.length, "task")})`,
      ),
      "",
      "  ",
    ),
    ...section(`These tasks still call pre-commit, so keep ${defaultPreCommitConfig}:`, delegated),
    ...section("Not carried over:", [...omitted, ...offer]),
    ...section("Good to know:", notes),
    "",
    "Nothing else was changed. Look the policy over, then:",
    ...(tools.includes("lint-staged") && !needsLintStaged
      ? ["  # take lint-staged out of your pre-commit hook"]
      : []),
    ...(tools.includes("lefthook") ? ["  lefthook uninstall"] : []),
    "  git add :/.stagegate.yaml",
    `  ${program} install`,
  ];
}
