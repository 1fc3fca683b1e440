// The CLI's entry point, which load-bundle.ts starts. It parses the arguments and runs a command.
import yargs from "yargs";
import type { CliCommand } from "../commands/define.js";
import { exitCodes, runToExit } from "../report/errors.js";
import { packageVersion } from "../system/package-root.js";
import { unknownCommand, usageError } from "./usage-errors.js";

/** The commands, in the order of the help. */
const commands: Record<string, () => Promise<CliCommand>> = {
  init: async () => (await import("../commands/init/command.js")).initCommand,
  install: async () => (await import("../commands/install/command.js")).installCommand,
  uninstall: async () => (await import("../commands/uninstall/command.js")).uninstallCommand,
  check: async () => (await import("../commands/check/command.js")).checkCommand,
  fix: async () => (await import("../commands/fix/command.js")).fixCommand,
  watch: async () => (await import("../commands/watch/command.js")).watchCommand,
  exec: async () => (await import("../commands/exec/command.js")).execCommand,
  ignore: async () => (await import("../commands/ignore/command.js")).ignoreCommand,
  allow: async () => (await import("../commands/allow/command.js")).allowCommand,
  purge: async () => (await import("../commands/purge/command.js")).purgeCommand,
  status: async () => (await import("../commands/status/command.js")).statusCommand,
  audit: async () => (await import("../commands/audit/command.js")).auditCommand,
  explain: async () => (await import("../commands/explain/command.js")).explainCommand,
  doctor: async () => (await import("../commands/doctor/command.js")).doctorCommand,
  migrate: async () => (await import("../commands/migrate/command.js")).migrateCommand,
  hook: async () => (await import("../commands/hook/command.js")).hookCommand,
};

/** Loads only the command that `args` start with. Help and completion need all of them. */
function loadCommands([first]: string[]): Promise<CliCommand[]> {
  const all = Object.entries(commands);
  const named = all.filter(([name]) => name === first);
  return Promise.all((named.length > 0 ? named : all).map(([, load]) => load()));
}

async function main(): Promise<number> {
  let exitCode: number = exitCodes.passed;
  const args = process.argv.slice(2);
  const [first = "-"] = args;
  const names = [...Object.keys(commands).filter((name) => name !== "hook"), "completion"];
  if (!first.startsWith("-") && ![...names, "hook", "help"].includes(first))
    throw unknownCommand(first, names);
  const cli = yargs(args)
    .scriptName("stagegate")
    .usage("Checks exactly what is about to be committed.\n\nUsage: $0 <command> [options]")
    .epilogue("Exit codes: 0 passed, 1 errors were found, 2 could not check, 130 interrupted")
    .version(packageVersion())
    .alias("h", "help")
    .locale("en")
    .parserConfiguration({ "parse-positional-numbers": false, "dot-notation": false });
  for (const command of await loadCommands(args))
    command.register(cli, (code) => (exitCode = code));
  await cli
    .completion("completion", "Print a completion script for bash or zsh")
    .demandCommand(1, "no command was given")
    .strict()
    .exitProcess(false)
    .fail((message: string | null, error: Error | undefined) => {
      if (error && error.name !== "YError") throw error;
      throw usageError(
        message ?? error?.message ?? "",
        args,
        names.find((name) => name === first),
      );
    })
    .parseAsync();
  return exitCode;
}

void runToExit(main);
