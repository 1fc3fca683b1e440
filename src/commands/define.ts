// Wraps a subcommand's options and handler so that cli/main.ts can register it with yargs.
import type { ArgumentsCamelCase, Argv } from "yargs";

export interface CliCommand {
  register(cli: Argv, onExitCode: (code: number) => void): void;
}

/** Defines a subcommand. Its `run` resolves to the exit code. */
export function defineCommand<Arguments>(command: {
  usage: string;
  /** False hides the command from the help. */
  description: string | false;
  options: (cli: Argv) => Argv<Arguments>;
  run: (args: ArgumentsCamelCase<Arguments>) => Promise<number>;
}): CliCommand {
  return {
    register(cli, onExitCode) {
      cli.command({
        command: command.usage,
        describe: command.description,
        builder: command.options,
        handler: async (args) => onExitCode(await command.run(args)),
      });
    },
  };
}
