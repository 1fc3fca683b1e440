// Decides which of the real repository's settings the tasks' repository gets, and by which way.
import { isAbsolute, join, resolve } from "node:path";
import type { Repository } from "../../git/repository.js";
import { settingOf, type Setting } from "../../git/settings.js";
import { quote } from "../../shell/quote.js";

type Pair = [key: string, value: string];

export interface CarriedSettings {
  /** For the private config file. None of them can hold a credential. */
  stored: Pair[];
  /** For the tasks' environment, and so never on disk. */
  passed: Pair[];
}

// These describe the real git folder, lead back to it, or are our own.
const left =
  /^(core\.(repositoryformatversion|bare|worktree|hookspath|fsmonitor\w*|splitindex|usereplacerefs|sparsecheckout\w*)$|index\.sparse$|submodule\.recurse$|lfs\.storage$|(extensions|include|includeif|hook|gc|maintenance)\.)/;

// A list of what is known to be harmless, as any other key may hold a token.
const storable =
  /^((user|author|committer)\.(name|email|signingkey|useconfigonly)$|(branch|commit|i18n|init|pull|fetch|rebase|tag|log|status|blame|color|feature|index|gitflow|submodule)\.|(merge|diff)\.[^.]+$|push\.(default|followtags|autosetupremote)$|remote\.pushdefault$|remote\..*\.(url|pushurl|fetch|push|promisor|partialclonefilter|tagopt|mirror|prune|gh-resolved)$|core\.(autocrlf|eol|safecrlf|filemode|symlinks|ignorecase|precomposeunicode|comment\w+|whitespace|quotepath|abbrev|excludesfile|attributesfile|longpaths|logallrefupdates)$|filter\.(lfs\.|.*\.required$))/;

export function carrySettings(
  repository: Repository,
  settings: Setting[],
  gitFolder: string,
): CarriedSettings {
  const parts = ownSettings(settings).map(({ key, value }): Partial<CarriedSettings> => {
    if (/^remote\..*\.(push)?url$/.test(key)) return carryAddress(repository, key, value);
    if (/^filter\.(?!lfs\.).*\.(clean|smudge|process)$/.test(key) && value !== "")
      return { stored: [[key, filterCall(repository, key, gitFolder)]] };

    return isHarmless(key, value) ? { stored: [[key, value]] } : { passed: [[key, value]] };
  });
  return {
    stored: [
      ...parts.flatMap(({ stored = [] }) => stored),
      ...overrides(repository, settings, gitFolder),
    ],
    passed: parts.flatMap(({ passed = [] }) => passed),
  };
}

/** In the environment a setting overrides every repository's own, so only doubtful ones go there. */
function isHarmless(key: string, value: string): boolean {
  const name = key.replace(/\..*\./s, ".");
  if (/pass|pwd|token|secret|auth(?!or)|cred|cookie|(?<!signing)key/.test(name)) return false;
  if (storable.test(key)) return withoutCredentials(value) === value;
  // A switch, a small number or one short word.
  return name === key && /^(\d{1,3}|[a-z][a-z-]{0,11}|[A-Z]{1,6}-?)$/.test(value);
}

/** Git reads the user's and the system's files by itself, but for what `includeIf` chose. */
function ownSettings(settings: Setting[]): Setting[] {
  const isShared = ({ scope, isConditional }: Setting): boolean =>
    !isConditional && !["local", "worktree", "command"].includes(scope);
  // A shared value that comes later must still win. The identity is pinned in any case, since
  // another includeIf may match the checkout's own path.
  const first = new Map<string, number>();
  for (const [index, setting] of settings.entries())
    if (!first.has(setting.key) && (!isShared(setting) || setting.key.startsWith("user.")))
      first.set(setting.key, index);
  return settings.filter(
    ({ key }, index) => index >= (first.get(key) ?? Infinity) && !left.test(key),
  );
}

/** The file gets an address that is safe to keep, and `insteadOf` turns it into one that works. */
function carryAddress({ cwd }: Repository, key: string, address: string): CarriedSettings {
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

/** Over HTTP, a token may stand in the place of the user's name, or in the query. */
function withoutCredentials(address: string): string {
  return /^(\w+::)?(https?|ftps?):\/\//i.test(address)
    ? address.replace(/(?<=:\/\/)[^/]*@/, "").replace(/\?.*/s, "")
    : address.replace(/(?<=:\/\/[^/:@]*):[^/]*@/, "@");
}

/** A filter such as git-crypt has its key in the real git folder, and its line may hold a password. */
function filterCall(repository: Repository, key: string, gitFolder: string): string {
  const variables = `GIT_DIR=${quote(repository.gitFolder)} GIT_WORK_TREE="$PWD" GIT_INDEX_FILE=${quote(join(gitFolder, "index"))}`;
  if (key.endsWith(".process")) return `export ${variables}; eval "$(git config ${quote(key)})"`;
  const call = `export ${variables}; eval "$(git config ${quote(key)} | sed 's/%f/"$1"/g')"`;
  return `run() { ${call.replaceAll("%", "%%")}; }; run %f`;
}

function overrides(repository: Repository, settings: Setting[], gitFolder: string): Pair[] {
  const promisor = settingOf(settings, "extensions.partialclone");
  const has = (prefix: string): boolean => settings.some(({ key }) => key.startsWith(prefix));
  const when = (condition: unknown, ...pair: Pair): Pair[] => (condition ? [pair] : []);
  return [
    ["gc.auto", "0"],
    ["maintenance.auto", "false"],
    ...when(has("core.fsmonitor"), "core.fsmonitor", "false"),
    // A task's own commit must not start the user's hooks, and so stagegate again.
    ...when(has("core.hookspath"), "core.hooksPath", join(gitFolder, "hooks")),
    ...settings.flatMap(({ key }) =>
      when(/^hook\..+\.event$/.test(key), key.replace(/event$/, "enabled"), "false"),
    ),
    ...when(promisor, `remote.${promisor}.promisor`, "true"),
    ...when(has("filter.lfs."), "lfs.storage", lfsStorage(repository, settings)),
  ];
}

export function lfsStorage({ commonFolder }: Repository, settings: Setting[]): string {
  return resolve(commonFolder, settingOf(settings, "lfs.storage") ?? "lfs");
}

/** These take the place of any that stagegate itself was given, which are among them. */
export function asVariables(settings: Pair[]): Record<string, string> {
  if (settings.length === 0) return {};
  const variables = settings.flatMap(([key, value], index): Pair[] => [
    [`GIT_CONFIG_KEY_${index}`, key],
    [`GIT_CONFIG_VALUE_${index}`, value],
  ]);
  return { ...Object.fromEntries(variables), GIT_CONFIG_COUNT: String(settings.length) };
}
