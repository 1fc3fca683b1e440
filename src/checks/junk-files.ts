// The `junk-files` check: reports build output, installed packages and personal files. The names
// that count as junk are listed in file-kinds/junk-kinds.ts.
import { isNewPath, type Change } from "../snapshot/types.js";
import { groupBy } from "../system/collections.js";
import { baseName } from "../text/paths.js";
import { matchAny } from "../text/path-patterns.js";
import { plural } from "../text/units.js";
import { createFolderFinder, isPlaceholderIn, type JunkFolder } from "./file-kinds/junk-folders.js";
import { certainJunkNames, doubtfulJunkPaths } from "./file-kinds/junk-kinds.js";
import { defineCheck, problemAt, type Problem } from "./support/check.js";
import { fixturesOption } from "./support/fixtures.js";

interface Junk extends Omit<JunkFolder, "folder"> {
  /** What to untrack and ignore: the file itself, or the junk folder that holds it. */
  target: string;
}

// The tests of a tool that reads `.env` or `node_modules/` often keep small fake ones.
const testFolder = /(^|\/)(tests?|__tests__|specs?|playground)\//;
const fakedByTests = /\/(\.env[^/]*|node_modules\/)$/;
const maxFakeFolderFiles = 50;

export const junkFiles = defineCheck({
  id: "junk-files",
  summary:
    "Build output, environments, personal files, `.env`, and leftovers of editors and merges.",
  hint: "Take it out of the commit, and keep it out, with stagegate ignore PATH.",
  caveats: [
    "Checks new paths only. A folder is reported once, and one that already had tracked files counts as committed on purpose.",
    "A folder is certain junk by a name such as `node_modules/`, by a marker in it (`CACHEDIR.TAG`, `pyvenv.cfg`, `CMakeCache.txt`), or by the manifest beside it: `target/` by `Cargo.toml`, `obj/` by a `.csproj`, `.terraform/` by a `.tf` file.",
    "What some projects commit on purpose has the level `doubtful`: `dist/` beside `package.json`, `Pods/`, `terraform.tfstate`, `.idea/workspace.xml` and their like.",
    "`.env`, `.env.local` and `.env.*.local` are junk. `.env.example` is not, nor `.env.production` and its like, which frameworks expect to be committed.",
    "Under a folder of tests, such as `test/` or `spec/`, `.env` passes, and so does a `node_modules/` of up to 50 files. A folder of that size that is known by its marker or manifest is doubtful there.",
  ],
  recommended: "error",
  checksEachCommit: true,
  options: {
    ...fixturesOption,
    doubtful: {
      type: "level",
      default: "warn",
      description: "The level for what is sometimes committed on purpose.",
    },
  },

  inspect({ snapshot, changes, options }) {
    const added = changes.filter(isNewPath);
    if (added.length === 0) return [];
    const isFixture = matchAny(options.fixtures);
    const findFolder = createFolderFinder(snapshot);
    const found = added.flatMap((change) => {
      const junk = classify(change, findFolder(change.path));
      return junk && !isFixture(change.path) ? [{ change, ...junk }] : [];
    });
    const groups = groupBy(found, ({ change, target }) => `${change.commit} ${target}`);
    return [...groups.values()].flatMap(([first, ...rest]): Problem[] => {
      if (!first) return [];
      const { change, target, what, pattern, certainty, isUnmistakable } = first;
      const mayBeFake = testFolder.test(target) && rest.length < maxFakeFolderFiles;
      if (mayBeFake && fakedByTests.test(target)) return [];
      const isDoubtful = certainty === "doubtful" || (mayBeFake && !isUnmistakable);
      const others = rest.length > 0 ? `, with ${plural(rest.length, "other file")}` : "";
      return [
        problemAt(change, {
          message: what + others,
          level: isDoubtful ? options.doubtful : undefined,
          hint: isDoubtful
            ? "This is usually added by accident. If so, take it out with stagegate ignore PATH."
            : undefined,
          suggestions: [
            { action: "untrack", target },
            { action: "ignore", target, pattern },
          ],
        }),
      ];
    });
  },
});

function classify({ path, bases }: Change, above: JunkFolder | undefined): Junk | undefined {
  const isInFolder = above && (above.isUnmistakable || !isPlaceholderIn(above.folder, path));
  const inFolder = isInFolder
    ? { ...above, target: above.folder, what: `in ${above.what} ${above.folder}` }
    : undefined;
  if (inFolder?.certainty === "certain") return inFolder;
  // A doubtful folder only warns, so it must not hide a file in it, such as `.env`, that blocks.
  const certain = matchName(certainJunkNames, baseName(path));
  if (certain) return { ...certain, target: path, certainty: "certain", isUnmistakable: true };
  if (inFolder) return inFolder;
  const isMoved = bases.some((base) => baseName(base.path) === baseName(path));
  const doubtful = isMoved ? undefined : matchName(doubtfulJunkPaths, path);
  return doubtful && { ...doubtful, target: path, certainty: "doubtful" };
}

function matchName(
  kinds: typeof doubtfulJunkPaths,
  name: string,
): Pick<Junk, "what" | "pattern"> | undefined {
  for (const [test, what, line] of kinds) {
    const matched = test.exec(name)?.[0];
    if (matched) return { what, pattern: line?.replace("$&", () => matched) };
  }
  return undefined;
}
