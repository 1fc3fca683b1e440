import { isNewPath } from "../snapshot/types.js";
import { groupBy } from "../system/collections.js";
import { baseName } from "../text/names.js";
import { matchAny } from "../text/patterns.js";
import { plural } from "../text/units.js";
import { defineCheck, faultAt, type Fault } from "./support/check.js";
import { fixturesOption } from "./support/fixtures.js";

/** `$&` in the ignore line stands for the matched text. */
const junkNames: [name: RegExp, what: string, ignoreLine: string][] = [
  [/^\.DS_Store$/, "a macOS Finder file", "$&"],
  [/^\._./, "a macOS resource fork", "._*"],
  [/^(Thumbs\.db|ehthumbs\.db|desktop\.ini)$/i, "a Windows Explorer file", "$&"],
  [/^\..+\.sw[nop]$/, "a Vim swap file", ".*.sw[nop]"],
  [/.~$/, "an editor's backup", "*~"],
  [/^#.+#$/, "an Emacs autosave", "\\#*#"],
  [/^\.#./, "an Emacs lock", ".#*"],
  [/^~\$./, "an Office lock", "~$*"],
  [/^\.~lock\..+#$/, "a LibreOffice lock", ".~lock.*#"],
  [/(?<!^Cargo\.toml)\.orig$/, "a leftover of a merge", "*.orig"],
  [/\.rej$/, "a leftover of a patch", "*.rej"],
  [/_(BACKUP|BASE|LOCAL|REMOTE)_\d{3,}(?=\.|$)/, "a leftover of a merge tool", "*$&*"],
  [/^\.env((\.[\w-]+)?\.local)?$/, "local settings, which often hold secrets", "$&"],
  [/\.py[co]$/, "compiled Python", "*.py[co]"],
];

const junkFolder =
  /(?:^|\/)(node_modules|__pycache__|__MACOSX|\.(?:pytest_cache|mypy_cache|ruff_cache|ipynb_checkpoints|venv))\//;

// Tests of tools that read these keep small made-up ones.
const madeForTests =
  /(^|\/)(tests?|__tests__|specs?|playground)\/(.*\/)?(\.env[^/]*|node_modules\/)$/;
const largestMadeUpFolder = 50;

export const junkFiles = defineCheck({
  id: "junk-files",
  summary: "Leftovers of editors, systems and merges, `.env`, and dependency folders.",
  hint: "Take it out of the commit with git rm --cached, and add a line for it to .gitignore.",
  caveats: [
    "Judges new paths only. A folder such as `node_modules/` or `__pycache__/` is reported once.",
    "`.env`, `.env.local` and `.env.*.local` are junk. `.env.example` is not, nor `.env.production` and its like, which frameworks expect to be committed.",
    "Under a folder of tests, such as `test/` or `spec/`, `.env` passes, and so does a `node_modules/` of up to 50 files.",
  ],
  recommended: "error",
  lasting: true,
  options: { ...fixturesOption },

  inspect({ changes, options }) {
    const isFixture = matchAny(options.fixtures);
    const found = changes.filter(isNewPath).flatMap((change) => {
      const junk = classify(change.path);
      return junk && !isFixture(change.path) ? [{ change, ...junk }] : [];
    });
    const groups = groupBy(found, ({ change, target }) => `${change.commit} ${target}`);
    return [...groups.values()].flatMap(([first, ...rest]): Fault[] => {
      if (!first) return [];
      const { change, target, what, line } = first;
      if (madeForTests.test(target) && rest.length < largestMadeUpFolder) return [];
      const others = rest.length > 0 ? `, with ${plural(rest.length, "other file")}` : "";
      return [
        faultAt(change, {
          message: what + others,
          hint: `Take it out of the commit with git rm --cached, and add the line ${line} to .gitignore.`,
          remedies: [
            { action: "untrack", target },
            { action: "ignore", pattern: line },
          ],
        }),
      ];
    });
  },
});

function classify(path: string): { target: string; what: string; line: string } | undefined {
  const folder = junkFolder.exec(path);
  if (folder) {
    const target = path.slice(0, folder.index + folder[0].length);
    return { target, what: `in the generated folder ${target}`, line: `${folder[1]}/` };
  }
  const name = baseName(path);
  for (const [pattern, what, line] of junkNames) {
    const matched = pattern.exec(name)?.[0];
    if (matched) return { target: path, what, line: line.replace("$&", () => matched) };
  }
  return undefined;
}
