// Lists the ignore rules that manifests such as package.json and Cargo.toml call for.
import { isPlaceholderIn } from "../../checks/file-kinds/junk-folders.js";
import { junkFolderKinds } from "../../checks/file-kinds/junk-kinds.js";
import { manifestPatterns, type Stack } from "../../checks/file-kinds/manifests.js";
import { fixturesOption } from "../../checks/support/fixtures.js";
import type { Tree } from "../../snapshot/types.js";
import { baseName, compareText, foldersAbove } from "../../text/paths.js";
import { matchAny } from "../../text/path-patterns.js";
import { builtFromTop, stackRules } from "./stack-rules.js";

export interface ManifestRule {
  /** A path that the rule would cover. A folder ends in a slash. */
  path: string;
  /** The rule for every path of this kind. Without a pattern, the rule is for `path` alone. */
  pattern?: string;
  /** The file that calls for the rule. */
  manifest: string;
}

interface StackFolder {
  stack: Stack;
  folder: string;
  manifest: string;
}

/** The rules that the manifests in `project` call for. `index` has the files that are tracked. */
export function listManifestRules(
  project: Tree,
  index: Tree,
  isInJunk: (path: string) => boolean,
): ManifestRule[] {
  return findProjects(project)
    .filter(({ manifest }) => !isInJunk(manifest))
    .flatMap(rulesFor)
    .filter((rule) => !mayBeOnPurpose(index, rule));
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

function rulesFor({ stack, folder, manifest }: StackFolder): ManifestRule[] {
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
function mayBeOnPurpose(tree: Tree, { path, pattern }: ManifestRule): boolean {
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
