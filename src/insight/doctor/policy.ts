import { join, posix } from "node:path";
import { findProgram, isExecutable } from "../../checkout/programs.js";
import type { LoadedPolicy, Policy, Selection, Task } from "../../policy/types.js";
import { unstagedPolicies } from "../../policy/working-copy.js";
import { modes, type Tree } from "../../snapshot/types.js";
import { runnerOf } from "../../tasks/delegation.js";
import { selectPaths, type Pattern } from "../../text/patterns.js";
import { pathspec, quote, splitWords } from "../../text/shell.js";
import { fail, ok, warn, type Diagnosis } from "./diagnosis.js";

const shellWords =
  /^([[({!.:]|\w+\(|(cd|case|command|echo|eval|exec|exit|export|false|for|if|printf|read|set|test|trap|true|until|while|umask|ulimit|unset|wait|shift|type|alias|getopts|readonly|source)$)|[$`]/;

export function diagnoseSource(
  root: string,
  tree: Tree,
  loaded: LoadedPolicy,
  program: string,
): Diagnosis[] {
  const { file, remarks = [] } = loaded;
  if (!file)
    return [warn("there is no policy, so the recommended preset applies", `${program} init`)];
  if (!(file in loaded.stagedTexts))
    return [
      fail(`${file} is valid, but not staged, so nobody else gets it`, `git add ${pathspec(file)}`),
    ];
  const unstaged = unstagedPolicies(root, tree, loaded).map(({ problem, command }) =>
    fail(problem, command),
  );
  return [
    ...(unstaged.length > 0 ? unstaged : [ok(`${file} is valid and staged`)]),
    ...remarks.map((remark) => warn(remark)),
  ];
}

export function diagnoseGlobs(tree: Tree, { rules, tasks, exclude }: Policy): Diagnosis[] {
  const files = [...tree.below("")];
  const isDead = (pattern: Pattern): boolean =>
    selectPaths(files, {
      files: [typeof pattern === "string" ? pattern.replace(/^!(?!\()/, "") : pattern],
    }).length === 0;
  const show = (pattern: Pattern): string =>
    typeof pattern === "string" ? `"${pattern}"` : `/${pattern.regex}/`;
  const owners: [name: string, selection: Pick<Selection, "files" | "exclude">][] = [
    ["the policy", { exclude }],
    // The names that this check is given are often those that must never exist.
    ...rules
      .filter(({ check }) => check !== "file-names")
      .map(({ check, options }): [string, Selection] => [options.id?.at(-1) ?? check, options]),
    ...tasks.map((task): [string, Task] => [task.name, task]),
  ];
  const remedy = "Correct it in the policy. To list the files: git ls-files";
  const diagnoses = owners.flatMap(([name, selection]) => {
    const dead = selection.files?.filter(isDead) ?? [];
    if (dead.length > 0 && dead.length === selection.files?.length)
      return [
        fail(`${name} judges nothing: no file matches ${dead.map(show).join(" or ")}`, remedy),
      ];
    return [...dead, ...(selection.exclude?.filter(isDead) ?? [])].map((pattern) =>
      warn(`${show(pattern)} in ${name} matches no file`, remedy),
    );
  });
  const hasGlobs = owners.some(
    ([, selection]) => selection.files?.length || selection.exclude?.length,
  );
  return diagnoses.length === 0 && hasGlobs ? [ok("every glob matches a file")] : diagnoses;
}

export function diagnoseTask(root: string, tree: Tree, { link }: Policy, task: Task): Diagnosis {
  const { name } = task;
  if (task.delegated) {
    const runner = runnerOf(root, task);
    return runner
      ? ok(`${name} is run by ${runner}`)
      : fail(
          `${name} needs pre-commit or prek: ${task.delegated}`,
          "npm install --global @j178/prek",
        );
  }
  if (task.cwd && !tree.hasFolder(task.cwd))
    return fail(
      `${name} runs in ${task.cwd}, which holds no staged file`,
      `git add ${pathspec(task.cwd)}`,
    );
  const program =
    splitWords(task.run.replace(/^\s*#.*/gm, "").replace(/[;|&<>]/g, " ")).find(
      (word) => !/^\w+=[^(`]*$/.test(word),
    ) ?? ":";
  if (shellWords.test(program) && !program.includes("/"))
    return ok(`${name} is a shell script, which was not looked into`);
  const missing = fail(
    `${name}'s command ${program} was not found`,
    `Install it, or correct run. If it is an npm package: npm install --save-dev ${quote(program)}`,
  );
  if (!program.includes("/"))
    return findProgram(root, task, program) ? ok(`${name} finds ${program}`) : missing;
  if (/[$`~]/.test(program)) return ok(`${name} is a shell script, which was not looked into`);

  const path = posix.join(task.cwd, program);
  const isLinked = link.some((entry) => `/${path}`.includes(`/${entry.replace(/^\//, "")}/`));
  if (program.startsWith("/") || isLinked) {
    return isExecutable(program.startsWith("/") ? program : join(root, path))
      ? ok(`${name} finds ${program}`)
      : { ...missing, remedy: "Install it, or correct run in the policy." };
  }
  const entry = tree.get(path);
  if (!entry)
    return fail(
      `${name}'s script ${path} is not staged, so the task cannot see it`,
      `git add ${pathspec(path)}`,
    );
  return entry.mode === modes.file
    ? fail(
        `${name}'s script ${path} is staged without its executable bit`,
        `git add --chmod=+x ${pathspec(path)}`,
      )
    : ok(`${name} finds ${program}`);
}
