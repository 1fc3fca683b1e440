// Recognizes folders that do not hold the project's own code: vendored code, test fixtures and
// examples.
import { fixturesOption } from "../../checks/support/fixtures.js";
import { unique } from "../../system/collections.js";
import { parentFolder, foldersAbove } from "../../text/paths.js";
import { matchAny } from "../../text/path-patterns.js";
import type { ToolUsage, ScannedProject } from "../types.js";
import { folderGlob } from "./globs.js";

const isVendored = matchAny([
  ...fixturesOption.fixtures.default,
  "{vendor,vendored,third_party,third-party,3rdparty,Pods}/",
]);
const isExample = matchAny(["{example,examples,samples,template,templates,template-*}/"]);

/** The outermost third-party folder above this path, or else the path's own folder. */
export function thirdPartyFolder(path: string): string {
  return foldersAbove(path).find(isThirdPartyFolder) ?? parentFolder(path);
}

export function isThirdPartyFolder(folder: string): boolean {
  return isVendored(`${folder}_`) || isExample(`${folder}_`);
}

/** The folders of vendored code and test fixtures that hold files matching `names`. */
export function vendoredFolders({ thirdParty }: ScannedProject, names: RegExp): string[] {
  const folders = unique(thirdParty.filter((path) => names.test(path)).map(parentFolder));
  return unique(
    folders.flatMap(
      (folder) => foldersAbove(`${folder}_`).find((above) => isVendored(`${above}_`)) ?? [],
    ),
  );
}

/** `vendoredFolders` as globs for a task's `exclude`. */
export function vendoredGlobs({ project }: ToolUsage, names: RegExp): string[] {
  return vendoredFolders(project, names).map(folderGlob);
}
