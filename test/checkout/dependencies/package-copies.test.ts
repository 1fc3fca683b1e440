// A task that refuses linked packages gets copies, and no other task pays for them.
import { expect, test } from "vitest";
import { isCached } from "../../support/cache.js";
import type { Files } from "../../support/folder.js";
import { blockedBy, passed, unwrapped, withTasks } from "../../support/tasks.js";

// Like some bundlers, this refuses any module whose real path is outside the project.
const bundler = `require("fs").appendFileSync(process.env.OUT + "/runs", "x");
const text = require("./app.js");
for (const file in require.cache)
  if (!file.startsWith(process.cwd())) console.log("outside the project"), process.exit(1);
if (/broken/.test(text)) console.log(text), process.exit(1);
`;
const dep = "node_modules/dep/index.js";
const exporting = (text: string) => `module.exports = "${text}";\n`;

function project(task: object = {}, files: Files = {}) {
  const { repo, out } = withTasks(
    { build: { run: "node bundle.js", ...task } },
    {
      ".gitignore": "node_modules\ndist\n",
      "bundle.js": bundler,
      "app.js": 'module.exports = require("dep");\n',
      ...files,
    },
  );
  repo.write({ [dep]: exporting("sound!") });
  let edits = 0;
  const commit = (more: Files = {}) => repo.stage({ "a.js": `${edits++};\n`, ...more }).commit();
  return { repo, commit, runs: () => out.read("runs").length };
}

test("the task runs twice only the first time, and other tasks still get links", () => {
  const { repo, commit, runs } = project();
  const first = commit();
  expect(first).toMatchObject(passed);
  expect(unwrapped(first.stderr)).toContain("build failed with links to your node_modules");
  expect([commit(), runs()]).toMatchObject([passed, 3]);
  expect(repo.stagegate("exec", "--", "node", "bundle.js").status).toBe(0);
  repo.policy("tasks: { look: test -L node_modules/dep }");
  expect(commit()).toMatchObject(passed);
});

test("doctor --tasks finds a file that is needed besides the copies", () => {
  const { repo, commit } = project({ run: "node bundle.js && test -f dist/a" });
  const { stdout } = repo.write({ "dist/a": "" }).stagegate("doctor", "--tasks");
  expect(stdout.match(/(copy|link): .*/g)).toEqual(["copy: [/dist]"]);
  repo.policy(repo.read(".stagegate.yaml").replace(/}\n$/, ", copy: [/dist] }"));
  expect(commit()).toMatchObject(passed);
});

test.each([
  [
    "edited with its time set back",
    `cp -p ${dep} old; sed s/sound!/broken/ old > ${dep}; touch -r old ${dep}`,
  ],
  [
    "reinstalled",
    `mv node_modules old; mkdir -p node_modules/dep; sed s/sound!/broken/ old/dep/index.js > ${dep}`,
  ],
  ["left without a file", `rm ${dep}`],
  ["removed", "mv node_modules/dep node_modules/other"],
])("a package that is %s is seen by the next run", (_, change) => {
  const { repo, commit } = project();
  expect(commit()).toMatchObject(passed);
  repo.sh(change);
  expect(commit()).toMatchObject(blockedBy(/broken|Cannot find module/));
});

test("a copy is reused, unless a task has written to it, which the user's package never shows", () => {
  const spoil = `echo 'module.exports = "broken"' > ${dep}`;
  const { repo, commit } = project({
    run: `node bundle.js && ${spoil} && node -p 'fs.statSync("node_modules/other/a").ctimeMs' >> "$OUT/times"`,
  });
  repo.write({ "node_modules/other/a": "" });
  expect([commit(), commit()]).toMatchObject([passed, passed]);
  expect(repo.read(dep)).toBe(exporting("sound!"));
  expect(repo.sh('uniq "$OUT/times" | wc -l').trim()).toBe("1");
});

test("a cached pass is reused, and dropped when a package changes", () => {
  const { repo } = project({ cache: true });
  expect(isCached(repo.stage({ a: "" }), () => {})).toBe(true);
  expect(isCached(repo, () => repo.write({ [dep]: exporting("newer!") }))).toBe(false);
});

test("pnpm's links lead to the copies, and a workspace package is the staged one", () => {
  const { repo, commit } = project({}, { "lib/index.js": exporting("sound") });
  const store = (name: string) => `node_modules/.pnpm/${name}@1/node_modules`;
  repo.sh("rm -r node_modules");
  repo
    .write({
      [`${store("dep")}/dep/index.js`]: 'module.exports = require("inner") + require("lib");\n',
      [`${store("inner")}/inner/index.js`]: exporting("inner"),
      "lib/index.js": exporting("broken, but not staged"),
    })
    .link("node_modules/dep", ".pnpm/dep@1/node_modules/dep")
    .link(`${store("dep")}/inner`, "../../inner@1/node_modules/inner")
    .link(`${store("dep")}/lib`, "../../../../lib");
  expect(commit()).toMatchObject(passed);
  expect(commit({ "lib/index.js": exporting("broken") })).toMatchObject(blockedBy("innerbroken"));
});

test("a task that fails both ways shows its real problem, and runs once from then on", () => {
  const { commit, runs } = project();
  const broken = { "app.js": 'module.exports = require("dep") + " broken";\n' };
  for (let run = 0; run < 3; run++) expect(commit(broken)).toMatchObject(blockedBy("broken"));
  expect(runs()).toBe(4);
  expect(commit({ "app.js": 'require("dep");\n' })).toMatchObject(passed);
  expect(commit()).toMatchObject(passed);
});

test("a task that has passed with links is tried with copies only after a change to its setup", () => {
  const { commit, runs } = project({}, { "app.js": exporting("sound") });
  expect(commit()).toMatchObject(passed);
  expect([commit({ "app.js": exporting("broken") }), runs()]).toMatchObject([
    blockedBy("broken"),
    2,
  ]);
  expect(commit({ "app.js": 'require("dep");\n', "app.config.js": "" })).toMatchObject(passed);
});

test.each(["dist", "node_modules/.generated"])(
  "what the failed run has left in %s does not make the second one pass",
  (folder) => {
    const { commit } = project({
      run: `test -e ${folder}/a || { mkdir ${folder}; touch ${folder}/a; false; }`,
    });
    expect(commit()).toMatchObject(blockedBy("exit code 1"));
  },
);

// A limit on file sizes stands in for a full disk. Elsewhere, a clone may not count against it.
test.runIf(process.platform === "linux")("a copy that fails is named as a likely cause", () => {
  const { repo, runs } = project();
  repo.stage({ a: "" }).write({ "node_modules/dep/large": Buffer.alloc(9_000_000) });
  for (let run = 0; run < 2; run++)
    expect(repo.run("sh", ["-c", "ulimit -f 8000; git commit -m a"])).toMatchObject(
      blockedBy("could not be copied"),
    );
  expect(runs()).toBe(3);
});
