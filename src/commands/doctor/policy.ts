// Diagnoses the policy: whether its file is staged, whether it checks anything, and whether its
// globs match any file.
import { allowEntryText } from "../../policy/snippets.js";
import type { LoadedPolicy, Policy, SelectionOptions, Task } from "../../policy/types.js";
import { unstagedPolicies } from "../../policy/unstaged-edits.js";
import { pathspec } from "../../shell/quote.js";
import type { Tree } from "../../snapshot/types.js";
import { gitVariablePrefix } from "../../system/program-name.js";
import { selectPaths, type Pattern } from "../../text/path-patterns.js";
import { fail, ok, warn, type Diagnosis } from "./diagnosis.js";

export function diagnosePolicyFile(
  root: string,
  tree: Tree,
  loaded: LoadedPolicy,
  program: string,
): Diagnosis[] {
  const { file, installNotes = [], ignored = [] } = loaded;
  if (!file)
    return [warn("there is no policy, so the recommended preset applies", `${program} init`)];
  if (ignored.includes(file))
    return [
      ok(`${file} is valid. Git ignores it, so it applies in this working tree only`),
      ...installNotes.map((note) => warn(note)),
    ];
  if (!(file in loaded.stagedTexts))
    return [
      fail(
        `${file} is valid, but not staged, so nobody else gets it`,
        `${gitVariablePrefix(root)}git add ${pathspec(file)}`,
      ),
    ];
  const unstaged = unstagedPolicies(root, tree, loaded).map(({ problem, command }) =>
    fail(problem, command),
  );
  return [
    ...(unstaged.length > 0 ? unstaged : [ok(`${file} is valid and staged`)]),
    ...ignored.map((path) => warn(`${path} has no effect: git ignores it, and ${file} is staged`)),
    ...installNotes.map((note) => warn(note)),
  ];
}

export function diagnoseGlobs(tree: Tree, { rules, tasks, exclude }: Policy): Diagnosis[] {
  const files = [...tree.below("")];
  const matchesNothing = (pattern: Pattern): boolean =>
    selectPaths(files, {
      files: [typeof pattern === "string" ? pattern.replace(/^!(?!\()/, "") : pattern],
    }).length === 0;
  const show = (pattern: Pattern): string =>
    typeof pattern === "string" ? `"${pattern}"` : `/${pattern.regex}/`;
  const owners: [name: string, selection: Pick<Task, "files" | "exclude" | "inputs">][] = [
    ["the policy", { exclude }],
    // The globs of `file-names` often describe files that must never exist.
    ...rules
      .filter(({ check }) => check !== "file-names")
      .map(({ check, options }): [string, SelectionOptions] => [
        options.id?.at(-1) ?? check,
        options,
      ]),
    ...tasks.map((task): [string, Task] => [task.name, task]),
  ];
  const howToFix = "Correct it in the policy. To list the files: git ls-files";
  const diagnoses = owners.flatMap(([name, selection]) => {
    const unmatched = selection.files?.filter(matchesNothing) ?? [];
    if (unmatched.length > 0 && unmatched.length === selection.files?.length)
      return [
        fail(
          `${name} checks nothing: no file matches ${unmatched.map(show).join(" or ")}`,
          howToFix,
        ),
      ];
    const others = [...(selection.exclude ?? []), ...(selection.inputs ?? [])];
    return [...unmatched, ...others.filter(matchesNothing)].map((pattern) =>
      warn(`${show(pattern)} in ${name} matches no file`, howToFix),
    );
  });
  const hasGlobs = owners.some(
    ([, selection]) => selection.files?.length || selection.exclude?.length,
  );
  return diagnoses.length === 0 && hasGlobs ? [ok("every glob matches a file")] : diagnoses;
}

export function diagnoseAllowEntries(tree: Tree, { allow = [] }: Policy): Diagnosis[] {
  const files = allow.length > 0 ? [...tree.below("")] : [];
  return allow
    .filter((entry) => selectPaths(files, { files: entry.files }).length === 0)
    .map((entry) =>
      warn(
        `this allow entry matches no file: ${allowEntryText(entry)}`,
        "Remove it, unless another branch or repository needs it.",
      ),
    );
}

export function diagnoseEmptyPolicy({ file, policy }: LoadedPolicy): Diagnosis[] {
  if ([...policy.rules.map(({ options }) => options), ...policy.tasks].some(isOn)) return [];
  return [
    fail(
      `${file ?? "the policy"} checks nothing, so every commit passes`,
      "Give it a check or a task, or start from a preset:\nextends: recommended",
    ),
  ];
}

function isOn({ level }: { level: string }): boolean {
  return level !== "off";
}
