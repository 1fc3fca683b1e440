// Turns the suggestions of findings into the commands that the text report tells the user to run.
import { purgeOptions } from "../engine/range-suggestions.js";
import type { Finding, Suggestion } from "../findings/finding.js";
import { createAllowEntry } from "../policy/allow.js";
import { allowSnippet, isOwnPolicy } from "../policy/snippets.js";
import { pathspec, quote } from "../shell/quote.js";
import { groupBy } from "../system/collections.js";
import { gitVariablePrefix } from "../system/program-name.js";
import { plural } from "../text/units.js";
import { visible } from "../text/visible.js";

/** A heading, and the commands or policy lines to show under it. */
export interface SuggestedStep {
  title: string;
  commands: string[];
  /** Whether this is another way out, and not one more thing to do. */
  isAlternative?: boolean;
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
  /** Git LFS is offered only if it is installed, and a push would upload its files. */
  hasLfs?: boolean;
  canPushToLfs?: boolean;
  /** Whether git staged the changes for this commit only, as with `commit -a`. */
  isTemporaryIndex?: boolean;
}

const rootExpression = '"$(git rev-parse --show-toplevel)"';
/** The most paths in one command. */
export const maxTargets = 200;

const alternativeActions = ["allow", "allow-committed", "lfs"];
/** These work on what is staged. */
const stagedActions = ["fix", "allow"];
export const trialAdvice = "If it passes by hand, it may need a copy or link. To find out:";
const defaultReason = "The project needs it.";

type Item = Suggestion & { target: string; check: string };
/** For each action, its suggestions by target. */
type Collected = Map<string, Map<string, Item>>;
type CommandWriter = (targets: string[], context: CommandContext, items: Item[]) => string[];
const pathspecs = (paths: string[]): string => paths.map(pathspec).join(" ");

// The actions are listed in the order in which the user should run them.
const steps: Record<Suggestion["action"], [title: string, write: CommandWriter]> = {
  ignore: [
    "Keep it out of git (files on disk stay):",
    (words, { program }) => [[program, "ignore", ...words].join(" ")],
  ],
  purge: [
    "Take it out of the commits that are not pushed (files on disk stay):",
    (_, { program }, items) =>
      [...groupBy(items, purgeOptions)].map(
        ([options, group]) =>
          `${program} purge ${options}${group.map(({ target }) => pathArgument(target)).join(" ")}`,
      ),
  ],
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
  readd: [
    "Install Git LFS (https://git-lfs.com), then stage again:",
    (paths, context) => [lfsInstall(context), `git add --renormalize -- ${pathspecs(paths)}`],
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
  allow: ["Allow it in the policy (you may give a better reason):", allowCommands],
  "allow-committed": [
    "Allow it in the policy (you may give a better reason):",
    (paths, context, items) => {
      const policy = pathspec(context.policyFile ?? ".stagegate.yaml");
      const commit = `git commit -m 'Add an exception to the policy' -- ${policy}`;
      return [...allowCommands(paths, context, items), ...(canAllow(context) ? [commit] : [])];
    },
  ],
  lfs: [
    "Store it with Git LFS:",
    (paths, context) =>
      context.hasLfs && context.canPushToLfs
        ? [
            lfsInstall(context),
            `git -C ${rootExpression} lfs track --filename -- ${paths.map(quote).join(" ")}`,
            `git add -f -- :/.gitattributes`,
            `git add --renormalize -- ${pathspecs(paths)}`,
          ]
        : [],
  ],
  trial: [
    trialAdvice,
    (names, { program, fixOptions }) => {
      const config = fixOptions.includes("--config")
        ? fixOptions.slice(fixOptions.indexOf("--config")).slice(0, 2)
        : [];
      return [[program, "doctor", ...[...config, "--tasks", ...names].map(quote)].join(" ")];
    },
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
  return pattern === undefined ? pathArgument(path) : `--rule ${quote(pattern)}`;
}

/** A quoted path for one of stagegate's commands. It works in any folder. */
export function pathArgument(path: string): string {
  return quote(`:/${path}`);
}

/** Without --skip-repo, LFS stops at any hook that is not its own, and says how to merge the two. */
function lfsInstall({ canPushToLfs }: CommandContext): string {
  return `git lfs install --local${canPushToLfs ? " --skip-repo" : ""}`;
}

function canAllow({ root, policyFile, fixOptions }: CommandContext): boolean {
  return root !== undefined && isOwnPolicy(policyFile) && !fixOptions.includes("--config");
}

function allowCommands(paths: string[], context: CommandContext, items: Item[]): string[] {
  const { program, policyFile, root } = context;
  if (canAllow(context))
    return [
      `${program} allow ${paths.map(pathArgument).join(" ")} --reason ${quote(defaultReason)}`,
    ];
  const entries = items.map(({ target, check, size }) =>
    createAllowEntry(target, [check], defaultReason, size),
  );
  return allowSnippet(entries, policyFile, root === undefined);
}

type Source = Pick<Finding, "path" | "suggestions" | "setupSuggestions"> & { check?: string };

/**
 * The commands that fix the findings, followed by the alternatives to them. They work from any
 * folder of the repository.
 */
export function suggestedSteps(findings: Source[], context: CommandContext): SuggestedStep[] {
  const [needed, alternatives] = [new Map() as Collected, new Map() as Collected];
  for (const { suggestions, setupSuggestions, path = "", check = "" } of findings) {
    const all = setupSuggestions ? [...suggestions, ...setupSuggestions] : suggestions;
    for (const [index, suggestion] of all.entries()) {
      const { action, target = path, pattern } = suggestion;
      const collected = index > 0 && alternativeActions.includes(action) ? alternatives : needed;
      const known = collected.get(action) ?? new Map<string, Item>();
      collected.set(action, known);
      const key = action === "ignore" ? ignoreArgument(target, pattern) : target;
      // Of several versions of a file, the largest decides what must be allowed.
      if (known.has(key) && (known.get(key)?.size ?? 0) >= (suggestion.size ?? 0)) continue;
      if (known.size <= maxTargets) known.set(key, { ...suggestion, target, check });
    }
  }
  return [...writeSteps(needed, context), ...writeSteps(alternatives, context, true)];
}

export function lowerFirst(text: string): string {
  return text.replace(/^./, (letter) => letter.toLowerCase());
}

function writeSteps(
  collected: Collected,
  context: CommandContext,
  areAlternatives = false,
): SuggestedStep[] {
  return Object.entries(steps).flatMap(([action, [title, write]]) => {
    const all = [...(collected.get(action) ?? [])];
    const shown = new Map(all.slice(0, maxTargets));
    const commands = all.length > 0 ? write([...shown.keys()], context, [...shown.values()]) : [];
    if (commands.length === 0) return [];
    const paths = [...shown.keys()].filter(Boolean);
    if (context.isTemporaryIndex && stagedActions.includes(action) && paths.length > 0)
      commands.unshift(`git add -- ${pathspecs(paths)}`);
    if (context.isTemporaryIndex && action === "unstage")
      title = "Leave it out, then commit without -a or a path (files on disk stay):";
    const isCut = all.length > maxTargets && !["fix", "commit"].includes(action);
    // An alternative may be for only some of the files above it, so it says for which.
    const files = shown.size > 1 ? plural(shown.size, "file") : visible([...shown.keys()].join());
    const own = areAlternatives
      ? `Or ${lowerFirst(title).replace(" it ", () => ` ${files} `)}`
      : title;
    return {
      title: isCut ? own.replace(/:$/, `, the first ${maxTargets} for now:`) : own,
      ...(areAlternatives && { isAlternative: true }),
      commands: commands.map((command) => inRepository(command, context.root)),
    };
  });
}
