// Makes seeded random edits to small projects, and compares each result with that of the real tool,
// run by hand in a clean clone. DIFFERENTIAL_EDITS=30 makes more edits, and prints the counts.
import fc from "fast-check";
import { describe, expect } from "vitest";
import { Folder } from "../../support/folder.js";
import { cloneOf, installedRepository } from "../../support/repository.js";
import {
  sampleProjects,
  type Kind,
  type ProjectState,
  type SampleProject,
} from "../../support/sample-projects.js";
import { pathWith, testWith } from "../../support/tools.js";

const editCount = Number(process.env.DIFFERENTIAL_EDITS ?? 3);
let lastId = 0;
const line = (kind: Kind) => ({ kind, id: ++lastId });

type Edit = (state: ProjectState, module: string, at: number) => void;
const adding =
  (kind: Kind): Edit =>
  ({ modules }, module, at) =>
    void modules[module].splice(at % (modules[module].length + 1), 0, line(kind));
const edits: Record<string, Edit> = {
  "good code": adding("good"),
  "more good code": adding("good"),
  "bad code": adding("bad"),
  "lax code": adding("lax"),
  "a call": adding("call"),
  "a syntax error": adding("broken"),
  "a removal": ({ modules }, module, at) => void modules[module].splice(at % 4, 1),
  "a swap of one problem for another": ({ modules }, module) => {
    modules[module] = [...modules[module].filter(({ kind }) => kind !== "bad"), line("bad")];
  },
  "a rename": ({ modules }, module) => {
    modules[`${module}x`] = modules[module];
    delete modules[module];
  },
  "a reformat": (state) => void (state.isWrapped = !state.isWrapped),
  "a config change": (state) => void (state.isStrict = !state.isStrict),
  "a signature change": (state) => void (state.apiArity = 3 - state.apiArity),
  "an upgrade": (state) => void (state.libraryArity = 3 - state.libraryArity),
  // One side changes the signature, and the other adds a call.
  "a merge": adding("call"),
  "a sound merge": adding("good"),
};

/** The ids of the lines that are wrong, whether or not the tool gets as far as reporting them. */
function wrongLines(project: SampleProject, state: ProjectState) {
  const kinds = ["bad", "broken", ...project.rejects(state)];
  return Object.values(state.modules)
    .flat()
    .flatMap(({ kind, id }) => (kinds.includes(kind) ? `v${id}` : []));
}

/** What the tool finds in a clean clone of HEAD: the ids of the lines that it names. */
function runByHand(project: SampleProject, repo: Folder, state: ProjectState) {
  const clone = cloneOf(repo).write(project.installed?.(state) ?? {});
  const { run } = project.task as { run: string };
  const env = { ...repo.env, MYPYPATH: clone.path("site") };
  const { status, output } = clone.with(env).run("sh", ["-c", run]);
  const places = run.startsWith("eslint")
    ? JSON.parse(output).flatMap((file: { filePath: string; messages: { line: number }[] }) =>
        file.messages.map(({ line }) => [file.filePath.slice(clone.root.length + 1), line]),
      )
    : Array.from(output.matchAll(/([\w/]+\.\w+)[:(](\d+)/g), (match) => match.slice(1));
  const ids = places.map(([path, number]: [string, number]) =>
    clone.read(path).split("\n").slice(0, number).join().match(/v\d+/g)?.at(-1),
  );
  return { hasFailed: status !== 0, ids: ids as string[] };
}

function save(project: SampleProject, repo: Folder, state: ProjectState, before?: ProjectState) {
  const [files, old] = [state, before].map((each) => (each ? project.render(each) : {}));
  for (const path of Object.keys(old)) if (!(path in files)) repo.git("rm", "-qf", path);
  const changed = Object.entries(files).filter(([path, text]) => old[path] !== text);
  repo.write(Object.fromEntries(changed));
  if (state.libraryArity !== before?.libraryArity) repo.write(project.installed?.(state) ?? {});
  repo.git("add", "-A");
}

describe.each(Object.entries(sampleProjects))("%s", (name, project) => {
  testWith(project.program).each([
    ["a clean project", 1],
    ["old findings", 2],
  ])(
    "with %s, a commit passes only if it adds no problem",
    (history, seed) => {
      const bad = () => (history === "old findings" ? [line("bad")] : []);
      const start: ProjectState = {
        modules: {
          a1: [line("good"), ...bad(), line("call"), line("lax"), line("good")],
          a2: [line("good"), line("use"), line("good"), line("good")],
          b1: [line("use"), line("good"), ...bad(), line("good"), line("call")],
        },
        ...{ isWrapped: false, isStrict: false, apiArity: 1, libraryArity: 1 },
      };
      const repo = installedRepository();
      repo.env = {
        PATH: pathWith(...(project.locked ?? [])),
        MYPYPATH: repo.path("site"),
        GOPROXY: "off",
      };
      repo.policy(
        JSON.stringify({ tasks: { tool: { ...project.task, existing: "warn", cache: true } } }),
      );
      save(project, repo, start);
      repo.seed();

      const choices = fc.sample(
        fc.noBias(fc.tuple(fc.constantFrom(...Object.keys(edits)), fc.nat(99), fc.nat(99))),
        { seed: seed * 100 + name.length * 7 + name.charCodeAt(0), numRuns: editCount },
      );
      const counts = {
        passed: 0,
        blocked: 0,
        wrongPasses: [] as string[],
        wrongBlocks: [] as string[],
      };
      let [state, found] = [start, runByHand(project, repo, start)];
      expect(found.hasFailed).toBe(history === "old findings");
      for (const [kind, pick, at] of choices) {
        const next = structuredClone(state);
        const modules = Object.keys(next.modules);
        edits[kind](next, modules[pick % modules.length], at);
        const [head, parents] = [repo.git("rev-parse", "HEAD"), [state]];
        let result;
        if (kind.endsWith("merge")) {
          const ours = { ...state, apiArity: 3 - state.apiArity };
          const isSound = kind === "a sound merge";
          if (isSound)
            Object.assign(ours, {
              apiArity: state.apiArity,
              modules: { ...state.modules, [`b${++lastId}`]: [] },
            });
          repo.git("switch", "-qC", "side");
          save(project, repo, next, state);
          repo.seed().git("switch", "-q", "main");
          save(project, repo, ours, state);
          repo.seed();
          parents.splice(0, 1, ours, structuredClone(next));
          Object.assign(next, {
            apiArity: ours.apiArity,
            modules: { ...ours.modules, ...next.modules },
          });
          result = repo.tryGit("merge", "-q", "--no-edit", "side");
        } else {
          save(project, repo, next, state);
          result = repo.commit("--allow-empty");
        }
        if (result.status !== 0) repo.seed();

        const now = runByHand(project, repo, next);
        const old = parents.flatMap((parent) => wrongLines(project, parent));
        const isNewByHand =
          parents.length === 1
            ? now.ids.some((id) => !found.ids.includes(id)) || (now.hasFailed && !found.hasFailed)
            : now.ids.some((id) => !old.includes(id));
        const addsProblem = wrongLines(project, next).some((id) => !old.includes(id));
        const report = `${kind}:\n${result.output}`;
        counts[result.status === 0 ? "passed" : "blocked"]++;
        if (result.status === 0 && (isNewByHand || addsProblem)) counts.wrongPasses.push(report);
        if (result.status !== 0 && !isNewByHand && !addsProblem) counts.wrongBlocks.push(report);

        // Some blocked commits are forced through, which leaves old findings of every kind.
        const hasStopper = Object.values(state.modules)
          .flat()
          .some((each) => each.kind === "broken");
        if (hasStopper && at % 2 === 0) {
          const repaired = structuredClone(next);
          for (const [module, lines] of Object.entries(repaired.modules))
            repaired.modules[module] = lines.filter((each) => each.kind !== "broken");
          save(project, repo, repaired, next);
          [state, found] = [repaired, runByHand(project, repo.seed(), repaired)];
        } else if (result.status === 0 || (history === "old findings" && at % 3 === 0))
          [state, found] = [next, now];
        else {
          repo.git("reset", "-q", "--hard", head);
          if (next.libraryArity !== state.libraryArity)
            repo.write(project.installed?.(state) ?? {});
        }
      }
      if (process.env.DIFFERENTIAL_EDITS) console.log(JSON.stringify({ name, history, ...counts }));
      expect(counts.wrongPasses).toEqual([]);
      if (history === "a clean project") expect(counts.wrongBlocks).toEqual([]);
    },
    60_000 * editCount,
  );
});
