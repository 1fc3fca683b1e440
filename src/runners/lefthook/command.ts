// Builds the command line and the environment of the task for a lefthook job.
import { posix } from "node:path";
import { joinWords } from "../../shell/quote.js";
import { isRecord } from "../../system/collections.js";
import { Unsupported } from "../conversion.js";
import { toText } from "./jobs.js";
import type { Mapping } from "./merge.js";
import { allLevels, jobFolder, type JobScope } from "./scope.js";

/** Matches commands that prompt the user, and so need a terminal. */
const prompts =
  /\/dev\/tty|\$\{?(EDITOR|VISUAL)|(^|[\s;&|(/])(cz|czg|git-cz|commitizen|fzf|gum (choose|confirm|input|filter|write)|gitmoji|vim?|nano|sudo|git (add|checkout) (-p|--patch))(?![\w-])|(^|[\n;&]|\bthen|\bdo)\s*read(\s|$)|\b(input|prompt|confirm)\(|inquirer|readline|\bgets\b/;

/** The job's command with its templates filled in. lefthook's placeholders are left as they are. */
export function jobCommand(job: Mapping, name: string, scope: JobScope): string {
  const script = toText(job.script);
  const given = toText(job.args);
  const line = script
    ? `${scriptStart(script, toText(job.runner), scope)} ${given ?? "{0}"}`
    : `${toText(job.run)} ${given ?? ""}`;
  const templates: Mapping = {
    ...(isRecord(scope.config.templates) && scope.config.templates),
    lefthook_job_name: joinWords([name]),
  };
  return line
    .replace(/\{([\w-]+)\}/g, (whole, key: string) =>
      Object.hasOwn(templates, key) ? (toText(templates[key]) ?? "") : whole,
    )
    .trim();
}

/** Whether an `interactive` command, or a script that it names, seems to ask questions. */
export function promptsUser(line: string, scope: JobScope): boolean {
  const scripts = line
    .split(/\s+/)
    .map((word) => posix.join(jobFolder(scope) ?? "", word))
    .filter((path) => scope.project.isTracked(path));
  return [line, ...scripts.map((path) => scope.project.read(path) ?? "")].some((text) =>
    prompts.test(text),
  );
}

/** The task's `env`, and the lines that must come before its command. */
export function jobEnvironment(scope: JobScope): { env?: Mapping; preamble: string[] } {
  const variables = Object.entries(
    Object.fromEntries(
      allLevels(scope).flatMap(({ env }) => (isRecord(env) ? Object.entries(env) : [])),
    ),
  ).map(([name, value]): [string, string] => [name, toText(value) ?? ""]);
  const plain = variables.filter(([, value]) => !value.includes("$"));
  // lefthook expands variables in `env` values, as in `PATH: $PATH:bin`, so the shell sets those.
  const exports = variables
    .filter(([, value]) => value.includes("$"))
    .map(([name, value]) => `export ${name}="${value.replace(/["`\\]|\$(?![\w{])/g, "\\$&")}"`);
  return {
    env: plain.length > 0 ? Object.fromEntries(plain) : undefined,
    preamble: [...startupLines(scope), ...exports],
  };
}

/** The shell lines that load the file that lefthook's `rc` setting names. */
function startupLines(scope: JobScope): string[] {
  const written = toText(scope.config.rc);
  if (written === undefined) return [];
  const isElsewhere = /^["']?[/~$]/.test(written);
  // An untracked file is not in the task's checkout, so it is read from the working tree.
  const start = scope.project.isTracked(posix.normalize(written)) ? "." : '"$STAGEGATE_WORKTREE"';
  const path = isElsewhere ? written : `${start}/${posix.normalize(written)}`;
  const line = `[ -f ${path} ] && . ${path}`;
  const root = jobFolder(scope);
  if (!root) return [line];
  return [`cd ${root.replace(/[^/]+/g, "..")}`, line, joinWords(["cd", `./${root}`])];
}

/** The command that starts a job's script file, with an interpreter if it needs one. */
function scriptStart(script: string, runner: string | undefined, scope: JobScope): string {
  const { config, project, section } = scope;
  const candidates = [
    toText(config.source_dir) ?? ".lefthook",
    toText(config.source_dir_local) ?? ".lefthook-local",
    ".config/lefthook",
    ".config/lefthook-local",
  ].map((folder) => posix.join(".", folder, section, script));
  const [path, second] = candidates.filter((candidate) => project.read(candidate) !== undefined);
  if (path === undefined) throw new Unsupported(`its script ${candidates[0]} is missing`);
  if (second !== undefined) throw new Unsupported(`it runs both ${path} and ${second}`);
  if (!project.isTracked(path)) scope.note(`Add ${path} to git, or its task will not find it.`);
  const relative = posix.relative(`/${jobFolder(scope) ?? ""}`, `/${path}`);
  // lefthook makes a script executable before running it, so git may not have the executable bit.
  const interpreter = project.isExecutable(path)
    ? undefined
    : (/^#!\s*(?:\S*\/env\s+(?:-S\s+)?)?(.+)/.exec(project.read(path) ?? "")?.[1]?.trim() ?? "sh");
  return [runner ?? interpreter, joinWords([relative])].filter(Boolean).join(" ");
}
