#!/usr/bin/env node
import yargs from "yargs";
import { exitCodes, runToExit } from "../report/failure.js";
import { StagegateError } from "../system/errors.js";
import { packageVersion } from "../system/package-root.js";
import { auditCommand } from "./audit.js";
import { checkCommand } from "./check.js";
import { doctorCommand } from "./doctor.js";
import { execCommand } from "./exec.js";
import { explainCommand } from "./explain.js";
import { fixCommand } from "./fix.js";
import { hookCommand } from "./hook.js";
import { ignoreCommand } from "./ignore.js";
import { initCommand } from "./init.js";
import { installCommand } from "./install.js";
import { migrateCommand } from "./migrate.js";
import { statusCommand } from "./status.js";
import { uninstallCommand } from "./uninstall.js";
import { watchCommand } from "./watch.js";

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
    .usage("Judges exactly what is about to be committed.\n\nUsage: $0 <command> [options]")
    .epilogue("Exit codes: 0 passed, 1 errors were found, 2 could not judge, 130 interrupted")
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

await runToExit(main);
