// The CLI's entry point, which load-bundle.ts starts. It parses the arguments and runs a command.
import yargs from "yargs";
import { auditCommand } from "../commands/audit/command.js";
import { checkCommand } from "../commands/check/command.js";
import { doctorCommand } from "../commands/doctor/command.js";
import { execCommand } from "../commands/exec/command.js";
import { explainCommand } from "../commands/explain/command.js";
import { fixCommand } from "../commands/fix/command.js";
import { hookCommand } from "../commands/hook/command.js";
import { ignoreCommand } from "../commands/ignore/command.js";
import { initCommand } from "../commands/init/command.js";
import { installCommand } from "../commands/install/command.js";
import { migrateCommand } from "../commands/migrate/command.js";
import { statusCommand } from "../commands/status/command.js";
import { uninstallCommand } from "../commands/uninstall/command.js";
import { watchCommand } from "../commands/watch/command.js";
import { exitCodes, runToExit } from "../report/errors.js";
import { StagegateError } from "../system/errors.js";
import { packageVersion } from "../system/package-root.js";

const commands = [
  initCommand,
  installCommand,
  uninstallCommand,
  checkCommand,
  fixCommand,
  watchCommand,
  execCommand,
  ignoreCommand,
  statusCommand,
  auditCommand,
  explainCommand,
  doctorCommand,
  migrateCommand,
  hookCommand,
];

async function main(): Promise<number> {
  let exitCode: number = exitCodes.passed;
  const cli = yargs(process.argv.slice(2))
    .scriptName("stagegate")
    .usage("Checks exactly what is about to be committed.\n\nUsage: $0 <command> [options]")
    .epilogue("Exit codes: 0 passed, 1 errors were found, 2 could not check, 130 interrupted")
    .version(packageVersion())
    .alias("h", "help")
    .locale("en")
    .parserConfiguration({ "parse-positional-numbers": false, "dot-notation": false });
  for (const command of commands) command.register(cli, (code) => (exitCode = code));
  await cli
    .completion("completion", "Print a completion script for bash or zsh")
    .demandCommand(1, "no command was given")
    .recommendCommands()
    .strict()
    .exitProcess(false)
    .fail((message: string | null, error: Error | undefined) => {
      if (error && error.name !== "YError") throw error;
      throw new StagegateError(
        (message ?? error?.message ?? "").replace(/\s*\n\s*/g, " "),
        "For the commands and their options: stagegate --help",
      );
    })
    .parseAsync();
  return exitCode;
}

void runToExit(main);
