// Finds the ignore rules that a project lacks, from manifests such as package.json and Cargo.toml.
import { isPlaceholderIn } from "../../checks/file-kinds/junk-folders.js";
import { junkFolderKinds } from "../../checks/file-kinds/junk-kinds.js";
import { manifestPatterns, type Stack } from "../../checks/file-kinds/manifests.js";
import { fixturesOption } from "../../checks/support/fixtures.js";
import { readIndex, requireMerged } from "../../git/index-read.js";
import { readNextParents } from "../../git/repository.js";
import type { WorkingSession } from "../../git/session.js";
import { matchingRules } from "../../snapshot/rule-files.js";
import type { Tree } from "../../snapshot/types.js";
import { groupBy } from "../../system/collections.js";
import { present } from "../../system/errors.js";
import { baseName, compareText, foldersAbove } from "../../text/paths.js";
import { matchAny } from "../../text/path-patterns.js";
import { builtFromTop, stackRules } from "./stack-rules.js";

export interface RuleSuggestion {
  /** A path that the rule would cover. A folder ends in a slash. */
  path: string;
  /** The rule for every path of this kind. Without a pattern, the rule is for `path` alone. */
  pattern?: string;
  /** The staged file that calls for the rule. */
  manifest: string;
}

interface StackFolder {
  stack: Stack;
  folder: string;
  manifest: string;
}

/** The rules that the staged manifests call for and the staged ignore files lack. */
export async function suggestRules(session: WorkingSession): Promise<RuleSuggestion[]> {
  const index = await readIndex(session.repository, readNextParents(session.repository));
  requireMerged(index);
  const { tree } = index;
  const wanted = findProjects(tree)
    .flatMap(suggestionsFor)
    .filter((suggestion) => !mayBeOnPurpose(tree, suggestion));
  // A rule such as `target/*` or `*.py[cod]` covers what is in the folder, but not the folder.
  const samplePath = (path: string): string =>
    path.endsWith("/") ? `${path}any${path.endsWith("__pycache__/") ? ".pyc" : ""}` : path;
  const rules = await matchingRules(
    session,
    wanted.map(({ path }) => ({ path: samplePath(path), files: tree })),
  );
  const missing = wanted.filter((_, at) => !rules[at]);
  return [...groupBy(missing, ({ path, pattern }) => pattern ?? `/${path}`).values()].map(
    ([first]) => present(first),
  );
}

function findProjects(tree: Tree): StackFolder[] {
  const kinds = junkFolderKinds();
  const isThirdParty = matchAny([...fixturesOption.fixtures.default, "{vendor,third_party,Pods}/"]);
  const isOwn = (folder: string): boolean =>
    !isThirdParty(`${folder}_`) && !folder.split("/").some((name) => kinds.get(name)?.alone);
  const stacks = Object.keys(manifestPatterns) as Stack[];
  const projects = tree
    .folders()
    .sort(compareText)
    .filter(isOwn)
    .flatMap((folder) => {
      const names = tree.children(folder);
      return stacks.flatMap((stack) => {
        const name = names.find((candidate) => manifestPatterns[stack].test(candidate));
        return name === undefined ? [] : [{ stack, folder, manifest: folder + name }];
      });
    });
  const known = new Set(projects.map(({ stack, folder }) => `${stack} ${folder}`));
  const isInner = ({ stack, folder }: StackFolder): boolean =>
    folder !== "" && foldersAbove(folder).some((outer) => known.has(`${stack} ${outer}`));
  return projects.filter((project) => !(builtFromTop.includes(project.stack) && isInner(project)));
}

function suggestionsFor({ stack, folder, manifest }: StackFolder): RuleSuggestion[] {
  return stackRules[stack].map((rule) =>
    rule.startsWith("/")
      ? { path: folder + rule.slice(1), manifest }
      : {
          path: folder + rule.replace(/\.\*$/, ".backup").replace("*", "any"),
          pattern: rule,
          manifest,
        },
  );
}

/**
 * Whether the path may be tracked on purpose. Ignoring a path untracks it, and a `build/` with
 * staged files may well hold sources.
 */
function mayBeOnPurpose(tree: Tree, { path, pattern }: RuleSuggestion): boolean {
  if (pattern !== undefined) return false;
  const bare = path.replace(/\/$/, "");
  if (tree.get(bare)) return true;
  const names = tree.children(`${bare}/`);
  if (names.every((name) => isPlaceholderIn(path, path + name))) return false;
  const isProject = names.some((name) =>
    Object.values(manifestPatterns).some((test) => test.test(name)),
  );
  return isProject || junkFolderKinds().get(baseName(bare))?.withManifest !== "certain";
}
