// Converts the hooks of a pre-commit config. Each becomes a check or a task, or, if stagegate has
// no equivalent, a task that delegates the hook to pre-commit or prek.
import { joinWords } from "../../shell/quote.js";
import { splitWords } from "../../shell/words.js";
import { fileTypeNames } from "../../snapshot/file-types.js";
import { unique } from "../../system/collections.js";
import type { Pattern } from "../../text/path-patterns.js";
import { InvalidValue } from "../../text/config-values.js";
import {
  addTask,
  withoutUndefined,
  emptyConversion,
  Unsupported,
  type Conversion,
  type Settings,
  type Stage,
} from "../conversion.js";
import { negated, Untranslatable } from "../python-expression.js";
import { formatPreCommitCall } from "./call.js";
import {
  readPreCommitConfig,
  toPatterns,
  type Filter,
  type PreCommitHook,
  type PreCommitConfig,
} from "./config.js";
import { counterparts, pygrep, type Counterpart } from "./equivalent-checks.js";
import { placeHooks, type PlacedHook } from "./stages.js";

/** Matches the URL of the pre-commit-hooks repository. */
const preCommitHooksRepo =
  /^(\w+:\/\/|git@)(\w+@)?(www\.)?github\.com[/:]pre-commit\/pre-commit-hooks(\.git)?\/?$/i;

export interface ConversionOptions {
  /** The config's path, if the runner would not find it under its usual name in the checkout. */
  path?: string;
  /** Whether only prek can read the config. */
  needsPrek?: boolean;
  /** For one of several configs that run together: the stages that the root config turns on. */
  workspaceStages?: Stage[];
}

export function convertPreCommit(
  data: unknown,
  { path, needsPrek, workspaceStages }: ConversionOptions = {},
): Conversion {
  const config = readPreCommitConfig(data);
  if (workspaceStages) config.installedStages = workspaceStages;
  const conversion = { ...emptyConversion(), exclude: topLevelExclude(config) };
  const { placed, stages } = placeHooks(config, conversion);
  const reasons = new Map(placed.map((placedHook) => [placedHook, delegationReason(placedHook)]));
  const runner = needsPrek || isOnlyForPrek(config) ? "prek" : "pre-commit";
  // Without the dot, prek would run the hooks of that id in the configs below this one too.
  const scope = workspaceStages ? ".:" : "";
  const commandFor = (stage: Stage, ...ids: string[]): string =>
    formatPreCommitCall({ runner, words: ids.map((id) => scope + id), config: path, stage });

  // The runner takes an id, and runs every hook that has it.
  for (const { hook, stage } of placed) {
    const sameId = placed.filter((other) => other.stage === stage && other.hook.id === hook.id);
    const reason = sameId.map((placedHook) => reasons.get(placedHook)).find(Boolean);
    if (!reason) convertHook(conversion, hook, stage);
    if (!reason || sameId[0]?.hook !== hook) continue;
    const filter = sameId.length === 1 && stage !== "commit-msg" ? tryFileFilter(hook) : {};
    const always = hook.alwaysRun || filter.files === undefined || undefined;
    addHookTask(
      conversion,
      hook,
      stage,
      { run: commandFor(stage, hook.id), ...filter, always },
      reason,
    );
  }

  // Only the runner reads hook manifests, and a manifest may put a hook without `stages` at another
  // stage.
  const idsWithoutStages = placed
    .filter(
      (placedHook) =>
        reasons.get(placedHook) && !placedHook.hook.stages && placedHook.hook.repo !== "local",
    )
    .map(({ hook }) => hook.id);
  for (const stage of stages.filter((other) => other !== "pre-commit")) {
    const taken = placed
      .filter((placedHook) => placedHook.stage === stage)
      .map(({ hook }) => hook.id);
    const skipped = unique(config.hooks.map(({ id }) => id)).filter(
      (id) => !idsWithoutStages.includes(id) || taken.includes(id),
    );
    if (idsWithoutStages.every((id) => skipped.includes(id))) continue;
    const run = workspaceStages
      ? commandFor(stage, ...unique(idsWithoutStages).filter((id) => !skipped.includes(id)))
      : `SKIP="$SKIP",${joinWords([skipped.join(",")])} ${commandFor(stage)}`;
    addTask(conversion, `other-${stage}-hooks`, {
      settings: { run, hook: stage, always: true },
      delegated: "only their manifests say which other hooks run at this stage",
    });
  }
  return conversion;
}

/** Whether the config needs prek. pre-commit would reject it, or run an entry without its shell. */
function isOnlyForPrek(config: PreCommitConfig): boolean {
  const filters = [config, ...config.hooks].flatMap(({ files, exclude }) => [files, exclude]);
  return (
    filters.some((filter) => typeof filter === "object") ||
    config.hooks.some(({ repo, shell }) => repo === "builtin" || shell !== undefined)
  );
}

/** Why the hook cannot be converted, if it cannot. */
function delegationReason({ hook, stage }: PlacedHook): string | undefined {
  try {
    convertHook(emptyConversion(), hook, stage);
    return undefined;
  } catch (error) {
    if (error instanceof Unsupported) return error.message;
    if (error instanceof Untranslatable)
      return `its regular expression uses what JavaScript lacks (${error.message})`;
    throw error;
  }
}

function convertHook(conversion: Conversion, hook: PreCommitHook, stage: Stage): void {
  const { repo, id, language, entry = "" } = hook;
  if (repo === "local" && /^(system|script|unsupported|unsupported_script)$/.test(language ?? "")) {
    if (hook.passesFiles && asksForLinks(hook))
      throw new Unsupported("tasks are not given symlinks or submodules");
    const run = hookCommand(hook) + (hook.passesFiles ? " {files}" : "");
    addHookTask(conversion, hook, stage, {
      run,
      ...(stage !== "commit-msg" && filterSettings(hook)),
      always: hook.alwaysRun || undefined,
      env: hook.env,
    });
    return;
  }
  if (repo === "local" && language === "fail" && (hook.alwaysRun || stage === "commit-msg")) {
    addHookTask(conversion, hook, stage, {
      run: "false",
      always: true,
      message: entry.trim() || undefined,
    });
    return;
  }
  const [check, settings] = findCounterpart(hook, entry, stage === "commit-msg");
  const selection =
    check === "commit-message"
      ? {}
      : {
          ...withoutUndefined(filterSettings(hook)),
          hook: stage === "pre-push" ? stage : undefined,
        };
  const names = [...(hook.alias ? [hook.alias] : []), id];
  conversion.checks.push({
    check,
    settings: withoutUndefined({
      id: names.length > 1 ? names : id === check ? undefined : id,
      ...settings,
      ...selection,
    }),
  });
}

/**
 * Whether the hook asks for symlinks or submodules. Without `types`, a hook gets only regular
 * files, whatever `types_or` says.
 */
function asksForLinks({ types, typesOr = [] }: PreCommitHook): boolean {
  const asked = types?.length === 0 ? typesOr : (types ?? []);
  return asked.includes("symlink") || asked.includes("directory");
}

function findCounterpart(hook: PreCommitHook, entry: string, isForMessage: boolean): Counterpart {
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
    (repo === "builtin" || preCommitHooksRepo.test(repo)) &&
    Object.hasOwn(counterparts, id) &&
    counterparts[id];
  if (!convert) throw new Unsupported("it has no counterpart here");
  if (hook.entry !== undefined) throw new Unsupported("it has an entry of its own");
  return convert(args);
}

/** The shell line for a local hook. pre-commit splits an entry into words and starts no shell. */
function hookCommand({ entry = "", args, language, shell }: PreCommitHook): string {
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
  { id, alias }: PreCommitHook,
  stage: Stage,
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

function filterSettings({ files, exclude, types, typesOr, excludeTypes }: PreCommitHook): Settings {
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

/**
 * The hook's `files` as patterns, if they can be translated. The runner filters again, so the
 * patterns only avoid starting it for nothing.
 */
export function tryFileFilter({ files }: PreCommitHook): { files?: Pattern[] } {
  try {
    return files === undefined ? {} : { files: toPatterns(files) };
  } catch (error) {
    if (error instanceof Untranslatable) return {};
    throw error;
  }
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
