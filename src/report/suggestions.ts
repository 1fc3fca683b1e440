// Turns the suggestions of findings into the commands that the text report tells the user to run.
import type { Finding, Suggestion } from "../findings/finding.js";
import { allowLargeFilesSnippet, dependencySnippet } from "../policy/snippets.js";
import { pathspec, quote } from "../shell/quote.js";
import { gitVariablePrefix } from "../system/program-name.js";

/** A heading, and the commands or policy lines to show under it. */
export interface SuggestedStep {
  title: string;
  commands: string[];
}

/** What the suggested commands depend on besides the findings. */
export interface CommandContext {
  /** The command that starts this installation of stagegate from a shell. */
  program: string;
  /** The options that make `fix` look at the same files under the same policy. */
  fixOptions: string[];
  /** The options that make `check` look at the same commits. */
  range?: string[];
  policyFile?: string;
  /** The repository root. Absent on a server. */
  root?: string;
}

const rootExpression = '"$(git rev-parse --show-toplevel)"';
const maxTargets = 50;

type CommandWriter = (targets: string[], commandContext: CommandContext) => string[];
const pathspecs = (paths: string[]): string => paths.map(pathspec).join(" ");

// The actions are listed in the order in which the user should run them.
const steps: Record<Suggestion["action"], [title: string, write: CommandWriter]> = {
  add: [
    "If a task needs these, they must be in git:",
    (paths) => [`git add -- ${pathspecs(paths)}`],
  ],
  copy: ["If a task needs them, give it private copies:", settingWriter("copy")],
  link: ["If a task needs them, share them with it:", settingWriter("link")],
  stage: ["Stage what you have fixed:", (paths) => [`git add -- ${pathspecs(paths)}`]],
  // Unlike `git restore --staged`, this works before the first commit. -f is for a file that was
  // edited since it was staged; with --cached, nothing on disk is touched.
  untrack: [
    "Take out of git (files on disk stay):",
    (paths) => [
      `git rm --cached ${paths.some((path) => path.endsWith("/")) ? "-rf" : "-f"} -- ${pathspecs(paths)}`,
    ],
  ],
  unstage: [
    "Unstage the change (files on disk stay):",
    (paths) => [`git reset -q -- ${pathspecs(paths)}`],
  ],
  ignore: [
    "Keep it out from now on:",
    (words, { program }) => [[program, "ignore", ...words].join(" ")],
  ],
  lfs: [
    "Or, to commit it after all, store it with Git LFS:",
    (paths) => [
      "git lfs install --local",
      `git -C ${rootExpression} lfs track --filename -- ${paths.map(quote).join(" ")}`,
      `git add -f -- :/.gitattributes ${pathspecs(paths)}`,
      `git add --renormalize -- ${pathspecs(paths)}`,
    ],
  ],
  readd: [
    "Install Git LFS (https://git-lfs.com), then stage again:",
    (paths) => ["git lfs install --local", `git add --renormalize -- ${pathspecs(paths)}`],
  ],
  run: ["Run:", (commands) => commands],
  fix: [
    "Fix automatically:",
    (_, { program, fixOptions }) => [[program, "fix", ...fixOptions.map(quote)].join(" ")],
  ],
  "fix-committed": [
    "Fix automatically, with that branch checked out:",
    (scopes, { program, fixOptions }) =>
      scopes.map((scope) => [program, "fix", scope, ...fixOptions.map(quote)].join(" ")),
  ],
  edit: ["Edit, then stage again:", (paths) => [`git add -- ${pathspecs(paths)}`]],
  commit: ["Then commit the result:", () => ["git commit"]],
  amend: [
    "A later commit does not remove it. Stage the fixed files, and rewrite the last:",
    (commands) => commands,
  ],
  rebase: [
    'A later commit does not remove it. On that branch, mark each commit named above\n"edit" (below a merge, add a line "break"). At each stop, fix it, then\ngit commit --amend and git rebase --continue:',
    (commands) => commands,
  ],
  reword: [
    "Your message is kept. To edit it and commit (add -a or --amend if you gave it):",
    (commands) => commands,
  ],
  retry: [
    "Your message is kept. Once the task works (add -a or --amend if you gave it):",
    (commands) => commands,
  ],
  allow: [
    "To allow it as it is, change the policy:",
    (patterns, { policyFile, root }) =>
      allowLargeFilesSnippet(patterns, policyFile, root === undefined),
  ],
  fresh: [
    "If it passes by hand, retry in a clean checkout, without files from earlier runs:",
    ([own = ""], { program, fixOptions, range = own.startsWith("--") ? own.split(" ") : [] }) => [
      [program, "check", "--fresh", ...[...range, ...fixOptions].map(quote)].join(" "),
    ],
  ],
};

/** Prefixes a git command with the variables that it needs, if any, to find this repository. */
export function inRepository(command: string, root: string | undefined): string {
  if (root === undefined) return command;
  // A command inside $(…) does not see the variables set before the outer command, so it gets its
  // own.
  return command.replace(/^(?=git )|(?<="\$\()(?=git rev-parse )/g, () => gitVariablePrefix(root));
}

/** The quoted arguments of `stagegate ignore` for this path or pattern. They work in any folder. */
export function ignoreArgument(path: string, pattern?: string): string {
  return pattern === undefined ? quote(`:/${path}`) : `--rule ${quote(pattern)}`;
}

function settingWriter(key: "copy" | "link"): CommandWriter {
  return (entries, { policyFile }) => dependencySnippet(key, entries, policyFile);
}

/** The commands that fix the findings. They work from any folder of the repository. */
export function suggestedSteps(
  findings: Pick<Finding, "path" | "suggestions" | "setupSuggestions">[],
  commandContext: CommandContext,
): SuggestedStep[] {
  const targets = new Map<string, Set<string>>();
  for (const { suggestions, setupSuggestions, path = "" } of findings) {
    for (const suggestion of setupSuggestions
      ? [...setupSuggestions, ...suggestions]
      : suggestions) {
      const { action, target = path, pattern } = suggestion;
      const known = targets.get(action) ?? new Set<string>();
      targets.set(action, known);
      if (known.size <= maxTargets)
        known.add(action === "ignore" ? ignoreArgument(target, pattern) : target);
    }
  }
  return Object.entries(steps).flatMap(([action, [title, write]]) => {
    const all = [...(targets.get(action) ?? [])];
    if (all.length === 0) return [];
    const isCut = all.length > maxTargets && !["fix", "commit", "fresh"].includes(action);
    return {
      title: isCut ? title.replace(/:$/, `, the first ${maxTargets} for now:`) : title,
      commands: write(all.slice(0, maxTargets), commandContext).map((command) =>
        inRepository(command, commandContext.root),
      ),
    };
  });
}
