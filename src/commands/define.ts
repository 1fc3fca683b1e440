import type { ArgumentsCamelCase, Argv } from "yargs";

export interface Command {
  register(cli: Argv, onExitCode: (code: number) => void): void;
}

export function defineCommand<Arguments>(command: {
  usage: string;
  /** False hides it from the help. */
  description: string | false;
  options: (cli: Argv) => Argv<Arguments>;
  run: (given: ArgumentsCamelCase<Arguments>) => Promise<number>;
}): Command {
  return {
    register(cli, onExitCode) {
      cli.command({
        command: command.usage,
        describe: command.description,
        builder: command.options,
        handler: async (given) => onExitCode(await command.run(given)),
      });
    },
  };
}
