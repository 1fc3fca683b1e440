// The `file-names` check: reports paths that the policy's `allow`, `deny` or `pattern` rules out.
import { isNewPath } from "../snapshot/types.js";
import { compileExpression, withinTimeLimit } from "../text/regex.js";
import { baseName } from "../text/paths.js";
import { selectPaths } from "../text/path-patterns.js";
import { defineCheck, problemAt } from "./support/check.js";

export const fileNames = defineCheck({
  id: "file-names",
  summary: "Paths that the policy does not allow.",
  hint: "Rename it with git mv, or take it out of the commit with git rm --cached.",
  caveats: ["`deny` wins over `allow`. With neither and no `pattern`, nothing is reported."],
  options: {
    allow: { type: "patterns", description: "A whitelist: every other path is reported." },
    deny: { type: "patterns", default: [], description: "Paths that are reported." },
    pattern: {
      type: "expression",
      description:
        "Must be found in each file's name, without its folder. Anchor it with `^` and `$`.",
    },
    existing: {
      type: "level",
      default: "off",
      description: "The level for a change to a tracked file whose path is not allowed.",
    },
  },

  inspect({ changes, options: { allow, deny, pattern, existing } }) {
    const checked = existing === "off" ? changes.filter(isNewPath) : changes;
    const denied = new Set(selectPaths(checked, { files: deny }));
    const allowed = new Set(selectPaths(checked, { files: allow }));
    const misnamed = new Set(pattern === undefined ? [] : namesNotMatching(checked, pattern));
    return checked.flatMap((change) => {
      const message = denied.has(change)
        ? "the policy denies this path"
        : !allowed.has(change)
          ? "not among the paths that the policy allows"
          : misnamed.has(change) && `the name does not match /${pattern}/`;
      return message
        ? [problemAt(change, { message, level: isNewPath(change) ? undefined : existing })]
        : [];
    });
  },
});

function namesNotMatching<Item extends { path: string }>(items: Item[], source: string): Item[] {
  const expression = compileExpression(source);
  return withinTimeLimit([source], "file names", () =>
    items.filter(({ path }) => !expression.test(baseName(path))),
  );
}
