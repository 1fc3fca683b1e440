// Turns a mistyped command line into an error that names the wrong word and the way out.
import { StagegateError } from "../system/errors.js";
import { suggestName } from "../text/suggest.js";

const checkHint =
  "To check what is staged: stagegate check\nTo check every file: stagegate check --all";

/** The words of other hook runners, and what to use in their place. */
const otherWords = new Map([
  ["run", checkHint],
  ["pre-commit", checkHint],
  ["lint", checkHint],
  ["--all-files", "To check every file: stagegate check --all"],
  ["--from-ref", "To check the commits since a branch: stagegate check --from origin/main"],
]);

export function unknownCommand(word: string, commands: string[]): StagegateError {
  const nearest = suggestName(word, commands);
  return new StagegateError(
    `there is no command "${word}"`,
    otherWords.get(word) ?? `${nearest}\nFor what each command does: stagegate --help`,
  );
}

/** Rewords a message of yargs. `command` is absent if the arguments do not start with one. */
export function usageError(message: string, args: string[], command?: string): StagegateError {
  const help = command
    ? `For its options: stagegate ${command} --help`
    : "For the commands: stagegate --help";
  const text = message.replace(/\s*\n\s*/g, " ");
  // yargs lists an option without its dashes, and again in camel case.
  const unknown = /^Unknown arguments?: (.*)/.exec(text)?.[1]?.split(", ");
  const typed = args
    .slice(command ? 1 : 0)
    .map((word) => word.replace(/^(--[^=]+)=.*/s, "$1"))
    .find((word) => unknown?.includes(word.replace(/^--?(no-)?/, "")));
  if (typed !== undefined) {
    const problem = typed.startsWith("-") ? `has no option ${typed}` : `does not take "${typed}"`;
    const hint = otherWords.get(typed.startsWith("-") ? typed : "");
    return new StagegateError(`${command ?? "stagegate"} ${problem}`, hint ?? help);
  }
  const reworded = text
    .replace(
      /^Invalid values: Argument: (\S+), Given: (.*), Choices: (.*)/,
      (_, ...parts: string[]) => {
        const [name, given, choices = ""] = parts;
        return `--${name} takes ${choices.replaceAll('"', "").replace(/, (?!.*,)/, " or ")}, and not ${given}`;
      },
    )
    .replace(/^Not enough arguments following: (\S+)/, "--$1 needs a value")
    .replace(
      /^Arguments (\S+) and (\S+) are mutually exclusive/,
      "--$1 and --$2 do not go together",
    );
  return new StagegateError(reworded, help);
}
