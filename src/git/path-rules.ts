// Asks git which attributes and ignore rules apply to paths.
import { git, nulTerminated, splitFields, unexpectedOutput, type GitContext } from "./run.js";

/** A path's attributes: `set`, `unset` or a value. Unspecified ones are absent. */
export type Attributes = Readonly<Record<string, string | undefined>>;

export interface IgnoreRule {
  /** The ignore file. */
  source: string;
  line: number;
  pattern: string;
}

// The output of check-attr:   path<NUL>attribute<NUL>value<NUL>
export async function checkAttributes(
  context: GitContext,
  paths: string[],
): Promise<Map<string, Attributes>> {
  const input = nulTerminated(paths);
  const fields = splitFields(await git(context, ["check-attr", "-z", "--stdin", "-a"], { input }));
  if (fields.length % 3 !== 0) throw unexpectedOutput("attributes");
  const attributes = new Map<string, Record<string, string | undefined>>();
  for (let index = 0; index < fields.length; index += 3) {
    const [path = "", name = "", value] = fields.slice(index, index + 3);
    attributes.set(path, { ...attributes.get(path), [name]: value });
  }
  return attributes;
}

// source<NUL>line<NUL>pattern<NUL>path<NUL>      for each path that a rule matches
/** The last rule that matches each path. A pattern that starts with `!` un-ignores the path. */
export async function checkIgnore(
  context: GitContext,
  paths: string[],
): Promise<Map<string, IgnoreRule>> {
  const command = ["check-ignore", "--no-index", "-v", "-z", "--stdin"];
  const fields = splitFields(
    await git(context, command, { input: nulTerminated(paths), allow: [1] }),
  );
  if (fields.length % 4 !== 0) throw unexpectedOutput("ignore rules");
  const rules = new Map<string, IgnoreRule>();
  for (let index = 0; index < fields.length; index += 4) {
    const [source = "", line, pattern = "", path = ""] = fields.slice(index, index + 4);
    rules.set(path, { source, line: Number(line), pattern });
  }
  return rules;
}

/** The paths that the working tree's rules ignore, personal ones included. */
export async function findIgnoredPaths(context: GitContext, paths: string[]): Promise<Set<string>> {
  if (paths.length === 0) return new Set();
  // Without "./", git would read a leading colon as pathspec magic.
  const rules = await checkIgnore(
    context,
    paths.map((path) => `./${path}`),
  );
  return new Set(paths.filter((path) => rules.get(`./${path}`)?.pattern.startsWith("!") === false));
}
