// Decides which of the real repository's git settings the tasks' repository gets, and whether
// through its config file or through environment variables.
import { isAbsolute, join, resolve } from "node:path";
import type { Repository } from "../../git/repository.js";
import { settingValue, type Setting } from "../../git/settings.js";
import { quote } from "../../shell/quote.js";

type Pair = [key: string, value: string];

export interface TaskGitSettings {
  /** Settings for the private config file. None of them can hold a credential. */
  stored: Pair[];
  /** Settings for the tasks' environment, which are never written to disk. */
  passed: Pair[];
}

// These settings describe the real git folder, point back to it, or are set by stagegate itself.
const droppedKeys =
  /^(core\.(repositoryformatversion|bare|worktree|hookspath|fsmonitor\w*|splitindex|usereplacerefs|sparsecheckout\w*)$|index\.sparse$|submodule\.recurse$|lfs\.storage$|(extensions|include|includeif|hook|gc|maintenance)\.)/;

// The keys that are known to be safe on disk. Any other key may hold a token.
const storableKeys =
  /^((user|author|committer)\.(name|email|signingkey|useconfigonly)$|(branch|commit|i18n|init|pull|fetch|rebase|tag|log|status|blame|color|feature|index|gitflow|submodule)\.|(merge|diff)\.[^.]+$|push\.(default|followtags|autosetupremote)$|remote\.pushdefault$|remote\..*\.(url|pushurl|fetch|push|promisor|partialclonefilter|tagopt|mirror|prune|gh-resolved)$|core\.(autocrlf|eol|safecrlf|filemode|symlinks|ignorecase|precomposeunicode|comment\w+|whitespace|quotepath|abbrev|excludesfile|attributesfile|longpaths|logallrefupdates)$|filter\.(lfs\.|.*\.required$))/;

export function taskGitSettings(
  repository: Repository,
  settings: Setting[],
  gitFolder: string,
): TaskGitSettings {
  const parts = settingsToPassOn(settings).map(({ key, value }): Partial<TaskGitSettings> => {
    if (/^remote\..*\.(push)?url$/.test(key)) return remoteUrlSettings(repository, key, value);
    if (/^filter\.(?!lfs\.).*\.(clean|smudge|process)$/.test(key) && value !== "")
      return { stored: [[key, filterCommand(repository, key, gitFolder)]] };

    return isSafeToStore(key, value) ? { stored: [[key, value]] } : { passed: [[key, value]] };
  });
  return {
    stored: [
      ...parts.flatMap(({ stored = [] }) => stored),
      ...overrides(repository, settings, gitFolder),
    ],
    passed: parts.flatMap(({ passed = [] }) => passed),
  };
}

/**
 * Whether a setting is safe to write to disk. A setting in the environment overrides the config of
 * every repository that a task uses, so only those that may be secret go there.
 */
function isSafeToStore(key: string, value: string): boolean {
  const name = key.replace(/\..*\./s, ".");
  if (/pass|pwd|token|secret|auth(?!or)|cred|cookie|(?<!signing)key/.test(name)) return false;
  if (storableKeys.test(key)) return withoutCredentials(value) === value;
  // Under an unknown key, only a boolean, a small number or one short word is safe.
  return name === key && /^(\d{1,3}|[a-z][a-z-]{0,11}|[A-Z]{1,6}-?)$/.test(value);
}

/**
 * Selects the settings to pass on. Git reads the global and system files by itself, except for
 * those that `includeIf` chose for the real repository.
 */
function settingsToPassOn(settings: Setting[]): Setting[] {
  const isShared = ({ scope, isConditional }: Setting): boolean =>
    !isConditional && !["local", "worktree", "command"].includes(scope);
  // A global or system value that comes later must still win. `user.*` is always passed on, since
  // another includeIf may match the checkout's own path.
  const first = new Map<string, number>();
  for (const [index, setting] of settings.entries())
    if (!first.has(setting.key) && (!isShared(setting) || setting.key.startsWith("user.")))
      first.set(setting.key, index);
  return settings.filter(
    ({ key }, index) => index >= (first.get(key) ?? Infinity) && !droppedKeys.test(key),
  );
}

/**
 * The config file gets a remote URL without credentials. An `insteadOf` rule restores them, or
 * makes a relative path absolute.
 */
function remoteUrlSettings({ cwd }: Repository, key: string, address: string): TaskGitSettings {
  const safe = withoutCredentials(address);
  if (safe !== address)
    return { stored: [[key, safe]], passed: [[`url.${address}.insteadOf`, safe]] };
  const isRelative =
    !isAbsolute(address) && !/^~|^[^/]*:/.test(address) && resolve(cwd, address) !== cwd;
  const rewrite: Pair[] = isRelative
    ? [[`url.${resolve(cwd, address)}${address.endsWith("/") ? "/" : ""}.insteadOf`, address]]
    : [];
  return { stored: [[key, address], ...rewrite], passed: [] };
}

/** Over HTTP, a token may also be given as the user name, or in the query. */
function withoutCredentials(address: string): string {
  return /^(\w+::)?(https?|ftps?):\/\//i.test(address)
    ? address.replace(/(?<=:\/\/)[^/]*@/, "").replace(/\?.*/s, "")
    : address.replace(/(?<=:\/\/[^/:@]*):[^/]*@/, "@");
}

/**
 * A command that looks up the real filter and runs it with the real git folder. A filter such as
 * git-crypt keeps its key there, and its command line may hold a password.
 */
function filterCommand(repository: Repository, key: string, gitFolder: string): string {
  const variables = `GIT_DIR=${quote(repository.gitFolder)} GIT_WORK_TREE="$PWD" GIT_INDEX_FILE=${quote(join(gitFolder, "index"))}`;
  if (key.endsWith(".process")) return `export ${variables}; eval "$(git config ${quote(key)})"`;
  const call = `export ${variables}; eval "$(git config ${quote(key)} | sed 's/%f/"$1"/g')"`;
  return `run() { ${call.replaceAll("%", "%%")}; }; run %f`;
}

function overrides(repository: Repository, settings: Setting[], gitFolder: string): Pair[] {
  const promisor = settingValue(settings, "extensions.partialclone");
  const has = (prefix: string): boolean => settings.some(({ key }) => key.startsWith(prefix));
  const when = (condition: unknown, ...pair: Pair): Pair[] => (condition ? [pair] : []);
  return [
    ["gc.auto", "0"],
    ["maintenance.auto", "false"],
    ...when(has("core.fsmonitor"), "core.fsmonitor", "false"),
    // A commit made by a task must not start the user's hooks, which would run stagegate again.
    ...when(has("core.hookspath"), "core.hooksPath", join(gitFolder, "hooks")),
    ...settings.flatMap(({ key }) =>
      when(/^hook\..+\.event$/.test(key), key.replace(/event$/, "enabled"), "false"),
    ),
    ...when(promisor, `remote.${promisor}.promisor`, "true"),
    ...when(has("filter.lfs."), "lfs.storage", lfsStorage(repository, settings)),
  ];
}

/** The folder in which git-lfs stores the real repository's objects. */
export function lfsStorage({ commonFolder }: Repository, settings: Setting[]): string {
  return resolve(commonFolder, settingValue(settings, "lfs.storage") ?? "lfs");
}

/**
 * Encodes settings as GIT_CONFIG_* variables. They replace any that stagegate inherited, whose
 * settings were read with all the others.
 */
export function toConfigVariables(settings: Pair[]): Record<string, string> {
  if (settings.length === 0) return {};
  const variables = settings.flatMap(([key, value], index): Pair[] => [
    [`GIT_CONFIG_KEY_${index}`, key],
    [`GIT_CONFIG_VALUE_${index}`, value],
  ]);
  return { ...Object.fromEntries(variables), GIT_CONFIG_COUNT: String(settings.length) };
}
