// Finds the ignored folders that `!` rules point into. Git never looks inside such a folder.
import type { IgnoreRule } from "../../snapshot/types.js";
import { baseName, fromLatin1, parentFolder } from "../../text/paths.js";
import type { CheckContext } from "../support/check.js";
import { readRules } from "./rules.js";

/** For a rule of the .gitignore at `file`, the rule that ignores the folder that it points into. */
export type ExcludingRule = (file: string, rule: string) => IgnoreRule | undefined;

export async function findExcludedFolders(context: CheckContext<unknown>): Promise<ExcludingRule> {
  const { snapshot } = context;
  const changes = context.changes.filter(({ path }) => baseName(path) === ".gitignore");
  const folders = new Set<string>();
  await snapshot.blobs.stream(changes, (oid, content) => {
    const rules = readRules(content.toString("latin1"));
    for (const { path } of changes.filter((change) => change.oid === oid)) {
      for (const { text } of rules) folders.add(folderOfException(path, text));
    }
  });
  const paths = [...folders].filter(Boolean);
  const rules = await snapshot.ignoreRules(paths.map((path) => ({ path })));
  const byFolder = new Map(paths.map((path, index) => [path, rules[index]]));
  return (file, rule) => byFolder.get(folderOfException(file, rule));
}

/** For the rule `!a/b/*.c`, the folder `a/b/`, which all of its matches share. Empty if none. */
function folderOfException(file: string, rule: string): string {
  if (rule.length > 1000) return "";
  const folder = /^!\/?((?:(?!\.\.?\/)[^/*?[\\\0]{1,200}\/)+)(?=\S)/.exec(rule)?.[1];
  return folder ? parentFolder(file) + fromLatin1(folder) : "";
}
