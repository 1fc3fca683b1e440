// The `junk-files` check: reports build output, installed packages and personal files. The names
// that count as junk are listed in file-kinds/junk-kinds.ts.
import type { Suggestion } from "../findings/finding.js";
import { isNewPath } from "../snapshot/types.js";
import { plural } from "../text/units.js";
import { findJunk, findPatternsMatching } from "./file-kinds/junk.js";
import { defineCheck, problemAt } from "./support/check.js";
import { fixturesOption } from "./support/fixtures.js";

const doubtfulHint = "This is usually added by accident. If so, take it out and ignore it.";

export const junkFiles = defineCheck({
  id: "junk-files",
  summary:
    "Build output, environments, personal files, `.env`, and leftovers of editors and merges.",
  hint: "Take it out of the commit, and ignore it.",
  caveats: [
    "Checks new paths only. A folder is reported once, and one that already had tracked files counts as committed on purpose.",
    "No other check or task is given a file that this one refuses, and no fix changes it.",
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
    const found = findJunk(snapshot, changes.filter(isNewPath), options.fixtures);
    if (found.length === 0) return [];
    const refused = new Set(found.flatMap((junk) => junk.changes));
    const tooWide = findPatternsMatching(
      snapshot,
      snapshot.changes.filter((change) => !refused.has(change)),
    );
    return found.map((junk) => {
      const { changes: refuses, target, what, isDoubtful } = junk;
      const pattern = tooWide.has(junk.pattern) ? undefined : junk.pattern;
      const others = refuses.length > 1 ? `, with ${plural(refuses.length - 1, "other file")}` : "";
      const suggestions: Suggestion[] = [{ action: "ignore", target, pattern }];
      // A rule alone leaves a committed file in git.
      if (pattern && snapshot.kind !== "staged") suggestions.push({ action: "ignore", target });
      return problemAt(refuses[0], {
        message: what + others,
        level: isDoubtful ? options.doubtful : undefined,
        hint: isDoubtful ? doubtfulHint : undefined,
        refuses,
        suggestions,
      });
    });
  },
});
