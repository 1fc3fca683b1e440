// Builds a `Snapshot` from a tree and its differences. The index and commit ranges both use it.
import type { Difference } from "../git/raw-diff.js";
import type { Session } from "../git/session.js";
import { listSettings, settingValue } from "../git/settings.js";
import { once } from "../system/collections.js";
import { present } from "../system/errors.js";
import { readAddedLines } from "./added-lines.js";
import { earlierRuleFiles, findAttributeChanges } from "./earlier-rules.js";
import { readEditorConfig } from "./editorconfig.js";
import {
  readAttributes,
  findIgnoreRules,
  readRuleFiles,
  ruleFilesFor,
  type RuleQuery,
  type RuleFiles,
} from "./rule-files.js";
import {
  modes,
  type Change,
  type CommitMessage,
  type PathInCommit,
  type Snapshot,
  type Tree,
} from "./types.js";

/** What differs between the kinds of snapshot. Everything else is derived from these parts. */
export interface SnapshotParts {
  kind: Snapshot["kind"];
  tree: Tree;
  differences: Difference[];
  messages?: CommitMessage[];
  targetBranch?: () => Promise<string | undefined>;
  /** Set when no check will run. Only checks read sizes, which cost a process, so they stay 0. */
  skipsSizes?: boolean;
  /** For a history: the .gitignore and .gitattributes files of each commit. */
  ruleFilesAt?: (commit: string) => RuleFiles;
}

export async function createSnapshot(session: Session, parts: SnapshotParts): Promise<Snapshot> {
  const { kind, tree, differences, ruleFilesAt } = parts;
  const query = ({ path, commit }: PathInCommit): RuleQuery => ({
    path,
    files: commit && ruleFilesAt ? ruleFilesAt(commit) : tree,
  });
  const changes = await withSizes(session, differences, parts.skipsSizes);
  const attributeFiles = once(() =>
    readRuleFiles(session, ruleFilesFor(changes.map(query), ".gitattributes").flat()),
  );
  const byChange = <Value>(values: Value[]): ((change: Change) => Value) => {
    const known = new Map(changes.map((change, index) => [change, values[index]]));
    return (change) => present(known.get(change));
  };
  return {
    kind,
    tree,
    changes,
    removed: differences.flatMap(({ path, bases, isDeleted }) =>
      bases.filter((base) => isDeleted || base.path !== path),
    ),
    messages: parts.messages ?? [],
    blobs: session.objects,
    targetBranch: parts.targetBranch ?? (() => Promise.resolve(undefined)),
    attributes: once(async () => byChange(await readAttributes(session, changes.map(query)))),
    mentionsAttribute: async (text) =>
      (await attributeFiles()).some((content) => content.includes(text)),
    attributeChanges: (name, value) => findAttributeChanges(session, parts, name, value),
    ignoreRules: (places) => findIgnoreRules(session, places.map(query)),
    editorConfig: once(async () =>
      byChange(
        await readEditorConfig(
          session,
          tree,
          changes.map(({ path }) => path),
        ),
      ),
    ),
    mayConvertEndings: once(async () => kind !== "staged" || (await hasAutoCrlf(session))),
    addedLines: (wanted) => readAddedLines(session, wanted),
    async wasIgnored(paths) {
      const versions = earlierRuleFiles(parts, ".gitignore");
      const queries = versions.flatMap((files) => paths.map((path) => ({ path, files })));
      const rules = await findIgnoreRules(session, queries);
      return paths.map((_, index) =>
        versions.some((_, version) => rules[version * paths.length + index]),
      );
    },
  };
}

async function hasAutoCrlf({ repository }: Session): Promise<boolean> {
  const value = settingValue(await listSettings(repository), "core.autocrlf") ?? "false";
  return !/^(false|no|off|0|)$/i.test(value);
}

async function withSizes(
  session: Session,
  differences: Difference[],
  skipsSizes = false,
): Promise<Change[]> {
  const kept = differences.filter(({ isDeleted }) => !isDeleted);
  // A submodule's commit is not among this repository's objects.
  const sizes = skipsSizes
    ? []
    : await session.objects.sizes(kept.filter(({ mode }) => mode !== modes.submodule));
  let taken = 0;
  return kept.map(({ path, mode, oid, bases, commit }) => {
    const size = mode === modes.submodule ? 0 : (sizes[taken++] ?? 0);
    return { path, mode, oid, size, bases, commit };
  });
}
