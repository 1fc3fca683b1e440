import { isRecord } from "../../system/collections.js";
import { compareText } from "../../text/names.js";
import type { Pattern } from "../../text/patterns.js";
import { fromPython, Untranslatable } from "../../text/python-expression.js";
import { joinWords } from "../../text/shell.js";
import { readList, readMapping, readText, type KeyPath } from "../../text/values.js";
import {
  addTask,
  nameOfCommand,
  Unsupported,
  type Conversion,
  type Settings,
} from "../conversion.js";

type Mapping = Record<string, unknown>;

/** A command, a script or a job, with what it inherits from its hook and groups. */
interface Job {
  name?: string;
  options: Mapping;
  at: KeyPath;
}

const inherited = ["glob", "root", "exclude", "env", "files", "skip", "only", "piped"];

export function convertLefthook(
  conversion: Conversion,
  data: unknown,
  hasLintStaged: boolean,
): void {
  const top = readMapping(data ?? {}, []);
  for (const key of ["extends", "remotes", "rc"]) {
    if (top[key]) conversion.omitted.push(`lefthook's ${key}: what it names was not read.`);
  }
  for (const [hook, value] of Object.entries(top)) {
    if (!isRecord(value) || !(value.commands ?? value.scripts ?? value.jobs)) continue;
    if (!["pre-commit", "commit-msg", "pre-push"].includes(hook)) {
      conversion.omitted.push(`${hook}: there is no such hook here.`);
      continue;
    }
    if (value.setup) conversion.omitted.push(`${hook}'s setup: install those tools beforehand.`);
    let previous: string | undefined;
    for (const job of jobsOf(value, [hook], {})) {
      const { run, script, skip, only, piped } = job.options;
      const label = job.name ?? nameOfCommand(readText(run ?? script, [...job.at, "run"]));
      try {
        if (hasLintStaged && typeof run === "string" && nameOfCommand(run) === "lint-staged")
          continue;
        const settings = {
          ...settingsOf(job, hook, top),
          level: skip === true ? "off" : undefined,
          after: piped && previous ? [previous] : undefined,
        };
        previous = addTask(conversion, label, { settings });
        if ((skip && skip !== true) || only)
          conversion.omitted.push(
            `${previous}'s ${only ? "only" : "skip"} conditions: the task always runs.`,
          );
      } catch (error) {
        if (!(error instanceof Unsupported || error instanceof Untranslatable)) throw error;
        conversion.omitted.push(`${label} (${hook}): ${error.message}.`);
      }
    }
  }
}

function jobsOf(group: Mapping, at: KeyPath, outer: Mapping): Job[] {
  const shared = {
    ...outer,
    ...Object.fromEntries(inherited.filter((key) => key in group).map((key) => [key, group[key]])),
  };
  const rank = ({ options }: Job): number => Number(options.priority) || Infinity;
  const named = (key: string): Job[] =>
    Object.entries(readMapping(group[key] ?? {}, [...at, key]))
      .map(([name, value]) => ({
        name,
        at: [...at, key, name],
        options: {
          ...shared,
          ...(key === "scripts" && { script: name }),
          ...readMapping(value, [...at, key, name]),
        },
      }))
      .sort((left, right) => rank(left) - rank(right) || compareText(left.name, right.name));
  const listed = readList(group.jobs ?? [], [...at, "jobs"], (value, place) => {
    const job = readMapping(value, place);
    if (isRecord(job.group)) return jobsOf({ ...job, ...job.group }, [...place, "group"], shared);
    return [
      {
        name: typeof job.name === "string" ? job.name : undefined,
        at: place,
        options: { ...shared, ...job },
      },
    ];
  });
  return [...named("scripts"), ...named("commands"), ...listed.flat()];
}

function settingsOf({ options, at }: Job, hook: string, top: Mapping): Settings {
  const text = (key: string): string | undefined =>
    options[key] === undefined ? undefined : readText(options[key], [...at, key]);
  if (options.interactive ?? options.use_stdin)
    throw new Unsupported("a task has no terminal and no input");
  const root = text("root")?.replace(/^\.(\/|$)|\/$/g, "") || undefined;
  const line = commandOf(text, hook, top);
  // A task's changes are staged by `fix`, and its own git add would reach only its private index.
  const run = line.replace(/\s*(&&|;|\n)\s*git add \{files\}\s*$/, "");
  const { exclude, glob, file_types: types } = options;
  const globs = (value: unknown, key: string): Pattern[] =>
    readList(value, [...at, key], readText).map((one) =>
      globOf(one, top.glob_matcher === "doublestar"),
    );
  const files = glob === undefined ? undefined : globs(glob, "glob");
  const excluded =
    typeof exclude === "string" && /[\\^$|(]/.test(exclude)
      ? [{ regex: fromPython(exclude) }]
      : globs(exclude ?? [], "exclude");
  const allExcluded = [...(root && files ? [`!/${root}/`] : []), ...excluded];
  return {
    run,
    files,
    exclude: allExcluded.length > 0 ? allExcluded : undefined,
    ...(types !== undefined && typesOf(readList(types, [...at, "file_types"], readText))),
    cwd: root,
    env: options.env,
    fix: (hook === "pre-commit" && (options.stage_fixed === true || run !== line)) || undefined,
    hook: hook === "pre-commit" ? undefined : hook,
    timeout: text("timeout"),
    message: text("fail_text"),
  };
}

function commandOf(text: (key: string) => string | undefined, hook: string, top: Mapping): string {
  const script = text("script");
  const folder =
    typeof top.source_dir === "string" ? top.source_dir.replace(/\/$/, "") : ".lefthook";
  const start = script
    ? [text("runner"), joinWords([`${folder}/${hook}/${script}`])]
    : [text("run")];
  const line = [...start, text("args") ?? (script && hook === "commit-msg" ? "{1}" : undefined)]
    .filter(Boolean)
    .join(" ");
  const templates = isRecord(top.templates) ? top.templates : {};
  const expanded = line.replace(/\{(\w+)\}/g, (whole, name: string) =>
    typeof templates[name] === "string" ? templates[name] : whole,
  );
  return expanded
    .trim()
    .replace(
      /(?<!\$)\{(staged_files|push_files|all_files|files|cmd|\d|lefthook_job_name)\}/g,
      (whole, name: string) => {
        if (
          name === "staged_files" ||
          name === "push_files" ||
          (hook === "commit-msg" && (name === "0" || name === "1"))
        )
          return "{files}";
        throw new Unsupported(`${whole} has no counterpart here`);
      },
    );
}

/** By default, lefthook's * crosses folders. */
function globOf(glob: string, isDoubleStar: boolean): string {
  return isDoubleStar
    ? glob
    : glob
        .replace(/(?<!\*\*)\/\*(?!\*)(?=[^/]*$)/, "/**/*")
        .replace(/(^|\/)\*\*(?=[^/])/, "$1**/*");
}

function typesOf(names: string[]): Settings {
  const unknown = names.find((name) => !/^(not )?(text|binary|executable|symlink)$/.test(name));
  if (unknown) throw new Unsupported(`the file type ${unknown} has no counterpart here`);
  const excluded = names.filter((name) => name.startsWith("not ")).map((name) => name.slice(4));
  return { types: names.filter((name) => !name.startsWith("not ")), "exclude-types": excluded };
}
