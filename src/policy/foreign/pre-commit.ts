import { unique } from "../../collections.js";
import { fileTypeNames } from "../../snapshot/file-types.js";
import type { Pattern } from "../../text/patterns.js";
import { fromPython, negated, Untranslatable } from "../../text/python-expression.js";
import { joinWords, splitWords } from "../../text/shell.js";
import type { TaskHook } from "../types.js";
import { InvalidValue } from "../values.js";
import {
  addTask,
  compact,
  emptyConversion,
  Unsupported,
  type Conversion,
  type Settings,
} from "./conversion.js";
import { counterparts, pygrep, type Counterpart } from "./counterparts.js";
import {
  readPreCommitConfig,
  type Filter,
  type Hook,
  type PreCommitConfig,
} from "./pre-commit-config.js";

const ourStages: TaskHook[] = ["pre-commit", "commit-msg", "pre-push"];
const commonHooks =
  /^(\w+:\/\/|git@)(\w+@)?(www\.)?github\.com[/:]pre-commit\/pre-commit-hooks(\.git)?\/?$/i;

/** `path` is where pre-commit can find the config, if not under its usual name in the checkout. */
export function convertPreCommit(data: unknown, path?: string): Conversion {
  const config = readPreCommitConfig(data);
  const conversion = { ...emptyConversion(), exclude: topLevelExclude(config) };
  const delegated: { hook: Hook; stage: TaskHook; reason: string }[] = [];
  for (const hook of config.hooks) {
    for (const stage of stagesOf(hook, config, conversion)) {
      try {
        convertHook(conversion, hook, stage);
      } catch (error) {
        if (!(error instanceof Unsupported || error instanceof Untranslatable)) throw error;
        const reason =
          error instanceof Unsupported
            ? error.message
            : `its regular expression uses what JavaScript lacks (${error.message})`;
        delegated.push({ hook, stage, reason });
      }
    }
  }

  const runner = config.hooks.some(({ repo }) => repo === "builtin") ? "prek" : "pre-commit";
  const commandFor = (stage: TaskHook, ...id: string[]): string =>
    [
      joinWords([runner, "run", ...id, ...(path ? ["--config", path] : [])]),
      stageOptions[stage],
      "{files}",
    ].join(" ");
  for (const one of delegated) {
    const { hook, stage, reason } = one;
    // The runner takes an id, and runs every hook that has it.
    const namesakes = delegated.filter(
      (other) => other.hook.id === hook.id && other.stage === stage,
    );
    if (namesakes[0] !== one) continue;
    const filter = namesakes.length === 1 ? filterIfPossible(hook) : {};
    const always = hook.alwaysRun || filter.files === undefined || undefined;
    addHookTask(
      conversion,
      hook,
      stage,
      { run: commandFor(stage, hook.id), ...filter, always },
      reason,
    );
  }

  // A hook without `stages` may have other stages in its manifest, which only the runner reads.
  const open = unique(
    delegated
      .filter(({ hook }) => !hook.stages && hook.repo !== "local")
      .map(({ hook }) => hook.id),
  );
  for (const stage of open.length > 0 ? (["commit-msg", "pre-push"] as const) : []) {
    if (
      !config.installedStages.includes(stage) &&
      !conversion.tasks.some(({ settings }) => settings.hook === stage)
    )
      continue;
    const taken = delegated.filter((one) => one.stage === stage).map(({ hook }) => hook.id);
    const skipped = unique(config.hooks.map(({ id }) => id)).filter(
      (id) => !open.includes(id) || taken.includes(id),
    );
    if (open.every((id) => skipped.includes(id))) continue;
    const run = `SKIP="$SKIP",${joinWords([skipped.join(",")])} ${commandFor(stage)}`;
    addTask(conversion, `other-${stage}-hooks`, {
      settings: { run, hook: stage, always: true },
      delegated: "only their manifests say which other hooks run at this stage",
    });
  }
  return conversion;
}

const stageOptions: Record<TaskHook, string> = {
  "pre-commit": "--files",
  "commit-msg": "--hook-stage commit-msg --commit-msg-filename",
  "pre-push": "--hook-stage pre-push --files",
};

function stagesOf(
  { id, stages }: Hook,
  { defaultStages, installedStages }: PreCommitConfig,
  conversion: Conversion,
): TaskHook[] {
  const named = stages ?? defaultStages ?? ["pre-commit", "pre-push"];
  const runsAtCommit = named.includes("pre-commit");
  // pre-commit runs only in the hooks that were installed, and by default that is one.
  const ours = ourStages.filter(
    (stage) =>
      named.includes(stage) &&
      (stage === "pre-commit" || !runsAtCommit || installedStages.includes(stage)),
  );
  if (ours.length > 0) return ours;
  const notes = named.every((stage) => stage === "manual") ? conversion.manual : conversion.omitted;
  notes.push(`${id}: only pre-commit itself has the stage ${named.join(" or ")}.`);
  return [];
}

function convertHook(conversion: Conversion, hook: Hook, stage: TaskHook): void {
  const { repo, id, language, entry = "" } = hook;
  if (repo === "local" && /^(system|script|unsupported|unsupported_script)$/.test(language ?? "")) {
    const run = commandOf(hook) + (hook.passesFiles ? " {files}" : "");
    addHookTask(conversion, hook, stage, {
      run,
      ...(stage !== "commit-msg" && filterOf(hook)),
      always: hook.alwaysRun || undefined,
      env: hook.env,
    });
    return;
  }
  const [check, settings] = counterpartOf(hook, entry, stage === "commit-msg");
  const selection =
    check === "commit-message"
      ? {}
      : { ...compact(filterOf(hook)), hook: stage === "pre-push" ? stage : undefined };
  const names = [...(hook.alias ? [hook.alias] : []), id];
  conversion.checks.push({
    check,
    settings: compact({
      id: names.length > 1 ? names : id === check ? undefined : id,
      ...settings,
      ...selection,
    }),
  });
}

function counterpartOf(hook: Hook, entry: string, isForMessage: boolean): Counterpart {
  const { repo, id, language, args } = hook;
  if (repo === "local" && language === "pygrep") {
    const [check, settings] = pygrep(entry, args, isForMessage);
    return [check, { ...settings, message: hook.name?.trim() || undefined }];
  }
  if (isForMessage) throw new Unsupported("it has no counterpart here for messages");
  if (repo === "local" && language === "fail")
    return ["file-names", { deny: ["*"], existing: "error", message: entry.trim() || undefined }];
  if (repo === "local") throw new Unsupported(`the language ${language} needs an environment`);
  const convert =
    (repo === "builtin" || commonHooks.test(repo)) &&
    Object.hasOwn(counterparts, id) &&
    counterparts[id];
  if (!convert) throw new Unsupported("it has no counterpart here");
  if (hook.entry !== undefined) throw new Unsupported("it has an entry of its own");
  return convert(args);
}

/** pre-commit splits an entry into words and starts no shell. */
function commandOf({ entry = "", args, language, shell }: Hook): string {
  if ([entry, ...args].some((word) => word.includes("{files}")))
    throw new Unsupported("{files} means something else here");
  if (shell === "sh" || shell === "bash")
    return joinWords([
      shell,
      ...(shell === "sh" ? ["-ec"] : ["-eo", "pipefail", "-c"]),
      entry,
      shell,
      ...args,
    ]);
  if (shell) throw new Unsupported(`the shell ${shell} has no counterpart here`);
  const [program, ...rest] = splitWords(entry);
  if (!program) throw new Unsupported("its entry is empty");
  return joinWords([
    language?.endsWith("script") && !program.includes("/") ? `./${program}` : program,
    ...rest,
    ...args,
  ]);
}

function addHookTask(
  conversion: Conversion,
  { id, alias }: Hook,
  stage: TaskHook,
  settings: Settings,
  delegated?: string,
): void {
  const isNameFree =
    /^[a-z][^\s,]*$/i.test(id) && !conversion.tasks.some(({ name }) => name === id);
  const names = [...(alias ? [alias] : []), ...(isNameFree ? [] : [id])];
  const hook = stage === "pre-commit" ? undefined : stage;
  addTask(conversion, id, {
    settings: { ...settings, hook, id: names.length > 0 ? names : undefined },
    delegated,
  });
}

function filterOf({ files, exclude, types, typesOr, excludeTypes }: Hook): Settings {
  const unknown = [types, typesOr, excludeTypes]
    .flat()
    .find((type) => type && !fileTypeNames().includes(type));
  if (unknown) throw new Unsupported(`the file type "${unknown}" is not known here`);
  return {
    files: files === undefined ? undefined : toPatterns(files),
    exclude: exclude === undefined ? undefined : toPatterns(exclude),
    types,
    "types-or": typesOr,
    "exclude-types": excludeTypes,
  };
}

/** The runner filters again, so this only spares it a start. */
function filterIfPossible({ files }: Hook): Settings {
  try {
    return files === undefined ? {} : { files: toPatterns(files) };
  } catch (error) {
    if (error instanceof Untranslatable) return {};
    throw error;
  }
}

function toPatterns(filter: Filter): Pattern[] {
  return typeof filter === "string" ? [{ regex: fromPython(filter) }] : filter.globs;
}

function topLevelExclude({ files, exclude }: PreCommitConfig): Pattern[] {
  function read(key: string, filter: Filter | undefined): Pattern[] {
    try {
      return filter === undefined ? [] : toPatterns(filter);
    } catch (error) {
      if (!(error instanceof Untranslatable)) throw error;
      throw new InvalidValue(
        [key],
        `the regular expression for "${key}" cannot be used: ${error.message}`,
        "Write it in the syntax that Python and JavaScript share.",
      );
    }
  }
  const outside = read("files", files).map((pattern) =>
    typeof pattern === "string" ? `!${pattern}` : { regex: negated(pattern.regex) },
  );
  return [...outside, ...read("exclude", exclude)];
}
