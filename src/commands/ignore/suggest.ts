// Finds what git should ignore in a project, for `ignore --suggest` and `audit`: the junk in the index
// and on disk, and the rules that the project's manifests call for.
import { findJunk, type Junk } from "../../checks/file-kinds/junk.js";
import { fixturesOption } from "../../checks/support/fixtures.js";
import { git, splitFields } from "../../git/run.js";
import type { Session } from "../../git/session.js";
import { createTree } from "../../git/tree.js";
import { ignoreArgument } from "../../report/suggestions.js";
import { matchingRules } from "../../snapshot/rule-files.js";
import { modes, type Change, type Tree } from "../../snapshot/types.js";
import { groupBy, sum, unique } from "../../system/collections.js";
import { present } from "../../system/errors.js";
import { listManifestRules } from "./manifest-rules.js";
import { withoutPolicyExceptions } from "./policy-exceptions.js";

export interface RuleSuggestion {
  /** A path that the rule would cover. A folder ends in a slash. */
  path: string;
  /** The rule for every path of this kind. Without a pattern, the rule is for `path` alone. */
  pattern?: string;
  reason: string;
  /** How many of the files that it covers are in git. */
  tracked: number;
}

/** Rules, and the arguments of `stagegate ignore` that add them and untrack their files. */
export interface AdviceGroup {
  /** Whether some projects commit these files on purpose. */
  isDoubtful: boolean;
  rules: RuleSuggestion[];
  /** Quoted for a shell. */
  options: string[];
  paths: string[];
}

export interface Advice {
  groups: AdviceGroup[];
  /** The files, tracked or not, that the groups cover. */
  covered: Set<string>;
  /** Sorts paths of other commits into junk, by the project as it is now. */
  findJunkAmong(paths: string[]): Junk[];
}

const fixtures = [...fixturesOption.fixtures.default];

export async function findAdvice(
  session: Session,
  index: Tree,
  untracked: string[],
): Promise<Advice> {
  const asNew = (path: string): Change => ({
    path,
    mode: modes.file,
    oid: "0".repeat(40),
    size: 0,
    bases: [],
  });
  // Git lists a nested repository with a slash.
  const paths = [
    ...[...index.below("")].map(({ path }) => path),
    ...untracked.filter((path) => !path.endsWith("/")),
  ];
  const files = unique(paths).map(asNew);
  const tree = createTree(files);
  const findAmong = (wanted: Change[], others: Change[] = []): Junk[] =>
    findJunk({ tree, changes: files.concat(others), removed: [] }, wanted, fixtures);

  const found = findAmong(await withoutPolicyExceptions(session, index, files));
  const inJunk = new Set(found.flatMap(({ changes }) => changes.map(({ path }) => path)));
  const wanted = listManifestRules(tree, index, (path) => inJunk.has(path));
  const matches = await matchingRules(
    session,
    [
      ...found.map(({ changes }) => changes[0].path),
      ...wanted.map(({ path }) => samplePath(path)),
    ].map((path) => ({ path, files: index })),
  );
  // A `!` rule says that the file is wanted.
  const junk = found.filter((_, at) => !matches[at]?.pattern.startsWith("!"));
  const lacking = wanted
    .filter((_, at) => !matches[found.length + at])
    .map(({ manifest, ...rule }) => ({ ...rule, reason: `for ${manifest}`, tracked: 0 }));
  const called = new Set(lacking.map(ruleKey));
  const isDoubtful = (one: Junk): boolean =>
    one.isDoubtful && (countTracked(index, one) > 0 || !called.has(ruleKey(toRule(index, one))));
  const groups = [
    await toGroup(
      session,
      index,
      false,
      lacking,
      junk.filter((one) => !isDoubtful(one)),
    ),
    await toGroup(session, index, true, [], junk.filter(isDoubtful)),
  ];
  return {
    groups: groups.filter(({ rules }) => rules.length > 0),
    covered: new Set(junk.flatMap(({ changes }) => changes.map(({ path }) => path))),
    findJunkAmong: (others) => findAmong(others.map(asNew), others.map(asNew)),
  };
}

/** A rule such as `target/*` or `*.py[cod]` covers what is in the folder, but not the folder. */
function samplePath(path: string): string {
  return path.endsWith("/") ? `${path}any${path.endsWith("__pycache__/") ? ".pyc" : ""}` : path;
}

function ruleKey({ path, pattern }: Pick<RuleSuggestion, "path" | "pattern">): string {
  return pattern ?? `/${path}`;
}

function countTracked(index: Tree, { changes }: Junk): number {
  return changes.filter(({ path }) => index.get(path)).length;
}

function toRule(index: Tree, junk: Junk): RuleSuggestion {
  const { target, pattern, what } = junk;
  const reason = target.endsWith("/") ? what.slice("in ".length, -target.length - 1) : what;
  return { path: target, pattern, reason, tracked: countTracked(index, junk) };
}

async function toGroup(
  session: Session,
  index: Tree,
  isDoubtful: boolean,
  lacking: RuleSuggestion[],
  junk: Junk[],
): Promise<AdviceGroup> {
  const found = junk.map((one) => toRule(index, one));
  const rules = [...groupBy([...lacking, ...found], ruleKey).values()].map((same) => ({
    ...present(same[0]),
    tracked: sum(same.map(({ tracked }) => tracked)),
  }));
  const patterns = rules.flatMap(({ pattern }) => pattern ?? []);
  // A rule alone leaves committed files in git. They are named one by one if it also matches others.
  const committed = found.filter(({ pattern, tracked }) => pattern !== undefined && tracked > 0);
  const own = new Set(junk.flatMap(({ changes }) => changes.map(({ path }) => path)));
  const isExact =
    committed.length > 0 && (await listMatching(session, patterns)).every((path) => own.has(path));
  const named = [...rules.filter(({ pattern }) => !pattern), ...(isExact ? [] : committed)];
  return {
    isDoubtful,
    rules,
    options: [
      ...(isExact ? ["--committed"] : []),
      ...patterns.map((one) => ignoreArgument("", one)),
    ],
    paths: named.map(({ path }) => path),
  };
}

/** The tracked files that these patterns match. */
async function listMatching({ repository }: Session, patterns: string[]): Promise<string[]> {
  if (repository.root === undefined) return [];
  const options = patterns.map((pattern) => `--exclude=${pattern}`);
  return splitFields(
    await git(repository, ["ls-files", "-z", "--cached", "--ignored", ...options]),
  );
}
