import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import { Folder } from "../../support/folder.js";
import { repository } from "../../support/repository.js";

afterEach(() => vi.unstubAllEnvs());

// Each thing that a result depends on holds "red" or "blue", and the tasks object to one of those.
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
  "branch",
  "tag",
  "setting",
  "library",
  "linked script",
  "unnamed variable",
];

function policy(word: string, cache: boolean) {
  const scan = 'sh scan.sh "$(word)" "$(cat node_modules/list/lib/word)" "$(cat .env)" "$WORD"';
  // `echo` always passes, so there is always a result that could be wrongly taken.
  const tasks = {
    format: { run: `sed -i "s/^$(word)$/& neat/" {files}`, files: "*.md", fix: true, inputs: [] },
    echo: { run: `${scan} ${word} -- src/keep.txt`, always: true, inputs: "src/", format: "lines" },
    narrow: { run: `${scan} ${word} -- src/*`, always: true, inputs: "src/", format: "lines" },
    given: { run: `${scan} ${word} -- {files}`, files: "src/", format: "lines", existing: "warn" },
    // Neither the command nor its script shows that these call git, or what they read.
    asks: {
      run: 'echo "src/keep.txt:1: $(sh node_modules/ask)"',
      always: true,
      inputs: "src/keep.txt",
      format: "lines",
    },
    reads: {
      run: 'echo "src/keep.txt:1: $(sh node_modules/read) $(sh linked)"',
      always: true,
      inputs: "src/keep.txt",
      format: "lines",
    },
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

test("a cached result is the one that a fresh run gives", async () => {
  // Every place changes twice, in any order, so that no seed can leave one out.
  const order = fc.shuffledSubarray([...places, ...places], { minLength: 2 * places.length });
  let cached = 0;
  await fc.assert(
    fc.asyncProperty(order, async (changes) => {
      const [repo, side] = [repository(), new Folder()];
      const apply = (place: string, word: string) => {
        if (place === "script") repo.stage({ "scan.sh": script(word) });
        else if (place === "program") side.script("word", `echo ${word}`);
        else if (place === "dependency") repo.write({ "node_modules/list/lib/word": word });
        else if (place === "copy") repo.write({ ".env": word });
        else if (place === "variable") vi.stubEnv("WORD", word);
        else if (place === "unnamed variable") vi.stubEnv("OTHER", word);
        else if (place === "branch") repo.git("switch", "-qC", word);
        else if (place === "tag")
          repo.sh(
            `git tag -l | xargs git tag -d; git tag ${word} $(git rev-list --max-parents=0 HEAD)`,
          );
        else if (place === "setting") repo.git("config", "team.word", word);
        else if (place === "library") side.write({ "lib/word": word });
        else if (place === "linked script") side.write({ linked: `echo ${word}` });
        else if (place === "commit") repo.seed();
        else if (place === "removal") repo.git("rm", "-qf", "--ignore-unmatch", "src/b.txt");
        else if (place === "policy")
          side.write({ kept: policy(word, true), fresh: policy(word, false) });
        else repo.stage({ [place]: `${word}\n` });
      };
      vi.stubEnv("PATH", `${side.root}:${process.env.PATH}`);
      vi.stubEnv("NODE_PATH", side.path("lib"));
      repo.write({
        "node_modules/ask": "echo $(git branch --show-current; git tag; git config team.word)",
        "node_modules/read": 'echo $(cat "$NODE_PATH/word" .git/HEAD) $OTHER',
      });
      repo.link("linked", side.path("linked")).git("add", "linked");
      repo.stage({ ".gitignore": "node_modules\n.env\n", "src/keep.txt": "keep\n" });
      const held = new Map(
        places.map((place) => [place, place.startsWith("src/") ? "blue" : "red"]),
      );
      for (const [place, word] of held) apply(place, word);
      await repo.report({ config: side.path("kept") });
      for (const place of changes) {
        const word = held.get(place) === "red" ? "blue" : "red";
        held.set(place, word);
        apply(place, word);
        const kept = await repo.report({ config: side.path("kept") });
        if (!kept.summary.remembered) continue;
        cached++;
        const fresh = await repo.report({ config: side.path("fresh") });
        expect({ ...kept, summary: { ...kept.summary, remembered: undefined } }).toEqual(fresh);
      }
    }),
    { seed: 14, numRuns: 1, endOnFailure: true },
  );
  expect(cached).toBeGreaterThan(5);
}, 300_000);
