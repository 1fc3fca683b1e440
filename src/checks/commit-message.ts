// The `commit-message` check: tests each commit message against the form that the policy sets.
import type { CommitMessage } from "../snapshot/types.js";
import { compileExpression, withinTimeLimit } from "../text/regex.js";
import { defineCheck } from "./support/check.js";
import type { OptionValues, OptionSpecs } from "./support/options.js";

const writtenByGit =
  /^(Merge (branch|remote-tracking|tag|commit|pull request)|Revert "|Reapply "|(fixup|squash|amend)! |Notes (added|removed) by 'git notes)/;

const optionSpecs = {
  "max-subject": {
    type: "count",
    default: 72,
    description: "The most characters in the first line.",
  },
  "blank-line": { type: "boolean", default: true, description: "The second line must be blank." },
  deny: {
    type: "expressions",
    default: [],
    description:
      "The subject may match none of these. A plain word such as `wip` matches only as a whole word, in any letter case.",
  },
  pattern: { type: "expression", description: "Must be found in the subject." },
  require: {
    type: "expressions",
    default: [],
    description: "Each must be found in the message, as in `^Signed-off-by: `.",
  },
  conventional: {
    type: "boolean",
    default: false,
    description: "The subject must read `type(scope)!: description`.",
  },
  "conventional-types": {
    type: "texts",
    default: [
      "build",
      "chore",
      "ci",
      "docs",
      "feat",
      "fix",
      "perf",
      "refactor",
      "revert",
      "style",
      "test",
    ],
    description: "The types that `conventional` allows.",
  },
} as const satisfies OptionSpecs;

export const commitMessage = defineCheck({
  id: "commit-message",
  summary: "A commit message that is not in the team's form.",
  hint: "Reword the message.",
  caveats: [
    "Runs in the commit-msg hook, and on each commit of a range or a push. Run `stagegate install` after turning it on.",
    "Skips merges and the messages that git writes for a revert, a fixup or a note.",
    "The message is checked as git will store it, without the comments that git strips or the diff of `commit -v`. A hook cannot see `git commit --cleanup`, so stagegate follows the git setting `commit.cleanup` only.",
  ],
  checksEachCommit: true,
  needsMessages: true,
  options: optionSpecs,

  inspect({ snapshot, options }) {
    const checked = snapshot.messages.filter(
      ({ text, isMerge }) => !isMerge && text.trim() !== "" && !writtenByGit.test(text),
    );
    const sources = [
      ...options.deny,
      ...(options.pattern ? [options.pattern] : []),
      ...options.require,
    ];
    return withinTimeLimit(sources, "a commit message", () =>
      checked.flatMap((message) =>
        Array.from(findProblems(message, options), (problem) => ({
          message: problem,
          commit: message.commit,
        })),
      ),
    );
  },
});

function* findProblems(
  { text }: CommitMessage,
  options: OptionValues<typeof optionSpecs>,
): Generator<string> {
  const [subject = "", second = ""] = text.split(/\r?\n/, 2);
  const { length } = [...subject];
  if (length > options["max-subject"])
    yield `the subject has ${length} characters, over the limit of ${options["max-subject"]}`;
  if (options["blank-line"] && second.trim() !== "")
    yield "the second line of the message is not blank";
  for (const source of options.deny) {
    const expression = /^\w([\w ]*\w)?$/.test(source)
      ? new RegExp(`\\b${source}\\b`, "i")
      : compileExpression(source);
    if (expression.test(subject)) yield `the subject matches /${source}/`;
  }
  if (options.pattern && !compileExpression(options.pattern).test(subject))
    yield `the subject does not match /${options.pattern}/`;
  for (const source of options.require) {
    if (!compileExpression(source, "m").test(text))
      yield `the message lacks a match for /${source}/`;
  }
  if (!options.conventional) return;
  const type = /^([\w-]+)(?:\([^()]+\))?!?: \S/.exec(subject)?.[1];
  if (type === undefined) yield 'the subject is not of the form "type(scope): description"';
  else if (!options["conventional-types"].includes(type))
    yield `the type "${type}" is not one of ${options["conventional-types"].join(", ")}`;
}
