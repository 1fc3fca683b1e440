import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import { Folder, repository } from "../support/repository.js";

afterEach(() => vi.unstubAllEnvs());

// Each thing that a verdict depends on holds a word, and the tasks object to one of the words.
const words = ["red", "blue"];
const places = [
  "src/a.txt",
  "src/b.txt",
  "notes.md",
  "script",
  "program",
  "dependency",
  "copy",
  "policy",
  "variable",
  "commit",
  "removal",
];

function policy(word: string, cache: boolean) {
  const scan = 'sh scan.sh "$(word)" "$(cat node_modules/list/lib/word)" "$(cat .env)" "$WORD"';
  const tasks = {
    format: { run: `sed -i "s/^$(word)$/& neat/" {files}`, files: "*.md", fix: true, inputs: [] },
    narrow: { run: `${scan} ${word} -- src/*`, always: true, inputs: "src/", format: "lines" },
    given: { run: `${scan} ${word} -- {files}`, files: "src/", format: "lines", existing: "warn" },
    whole: { run: `! git diff --cached | grep -x +${word}`, always: true, after: "narrow" },
  };
  const keyed = Object.entries(tasks).map(([name, task]) => [name, { ...task, cache }]);
  return JSON.stringify({ copy: ".env", tasks: Object.fromEntries(keyed) });
}

/** Names the settings of every run, and fails where a file has the word that most of them have. */
const script = (word: string) => `said="${word} $1 $2 $3 $4 $5"; shift 6
most=$(printf '%s\\n' $said | sort | uniq -c | sort -r | awk 'NR == 1 { print $2 }')
echo "src/keep.txt:1: $said"
! grep -Hn "$most" "$@"
`;

test("a remembered verdict is the one that a fresh run gives", async () => {
  const change = fc.tuple(fc.constantFrom(...places), fc.constantFrom(...words));
  let remembered = 0;
  await fc.assert(
    fc.asyncProperty(fc.array(change, { minLength: 24, maxLength: 24 }), async (changes) => {
      const [repo, side] = [repository(), new Folder()];
      const apply = (place: string, word: string) => {
        if (place === "script") repo.stage({ "scan.sh": script(word) });
        else if (place === "program") side.script("word", `echo ${word}`);
        else if (place === "dependency") repo.write({ "node_modules/list/lib/word": word });
        else if (place === "copy") repo.write({ ".env": word });
        else if (place === "variable") vi.stubEnv("WORD", word);
        else if (place === "commit") repo.seed();
        else if (place === "removal") repo.git("rm", "-qf", "--ignore-unmatch", "src/b.txt");
        else if (place === "policy")
          side.write({ kept: policy(word, true), fresh: policy(word, false) });
        else repo.stage({ [place]: `${word}\n` });
      };
      vi.stubEnv("PATH", `${side.root}:${process.env.PATH}`);
      repo.stage({ ".gitignore": "node_modules\n.env\n", "src/keep.txt": "keep\n" });
      for (const place of places) apply(place, place.startsWith("src/") ? "blue" : "red");
      for (const [place, word] of changes) {
        apply(place, word);
        const kept = await repo.report({ config: side.path("kept") });
        if (!kept.summary.remembered) continue;
        remembered++;
        const fresh = await repo.report({ config: side.path("fresh") });
        expect({ ...kept, summary: { ...kept.summary, remembered: undefined } }).toEqual(fresh);
      }
    }),
    { seed: 14, numRuns: 1, endOnFailure: true },
  );
  expect(remembered).toBeGreaterThan(5);
}, 300_000);
