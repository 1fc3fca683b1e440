// One small project for each real tool, built from the same description, for the differential test.
import type { Files } from "./folder.js";

/**
 * - `good` and `bad`: code that the tool accepts, and code that it does not
 * - `lax`: code that only the strict config rejects
 * - `call`: a call of the project's `api` with one argument
 * - `use`: a call of the installed library with one argument
 * - `broken`: a syntax error
 */
export type Kind = "good" | "bad" | "lax" | "call" | "use" | "broken";

export interface Line {
  kind: Kind;
  id: number;
}

export interface ProjectState {
  /** The lines of each module, by name. Each is in one of two packages, `a` and `b`. */
  modules: Record<string, Line[]>;
  isWrapped: boolean;
  isStrict: boolean;
  /** How many arguments `api` and the library's function take. */
  apiArity: number;
  libraryArity: number;
}

export interface SampleProject {
  task: object;
  /** The program that must be installed, and the locked tools to put on PATH. */
  program: string;
  locked?: string[];
  /** The kinds of line that the tool rejects in this state, besides `bad` and `broken`. */
  rejects(state: ProjectState): Kind[];
  render(state: ProjectState): Files;
  /** The ignored files that installing the packages would give. */
  installed?(state: ProjectState): Files;
}

const ignore = { ".gitignore": "node_modules\nsite\ntarget\nCargo.lock\n.*_cache\n" };
const names = (count: number, suffix: string) =>
  Array.from({ length: count }, (_, index) => `p${index}${suffix}`).join(", ");
const typed = ({ isStrict, apiArity, libraryArity }: ProjectState): Kind[] => [
  ...(isStrict ? ["lax" as const] : []),
  ...(apiArity === 1 ? [] : ["call" as const]),
  ...(libraryArity === 1 ? [] : ["use" as const]),
];
const strictOnly = ({ isStrict }: ProjectState): Kind[] => (isStrict ? ["lax"] : []);

/** In a template, # is the line's id, and ~ is a space, or a line break once the code is wrapped. */
function modules(
  state: ProjectState,
  path: (name: string) => string,
  head: (name: string) => string,
  templates: Record<Kind, string>,
): Files {
  const text = ({ kind, id }: Line) =>
    templates[kind].replaceAll("#", `v${id}`).replaceAll("~", state.isWrapped ? "\n        " : " ");
  return Object.fromEntries(
    Object.entries(state.modules).map(([name, lines]) => [
      path(name),
      `${head(name)}${lines.map((line) => `\n${text(line)}\n`).join("")}`,
    ]),
  );
}

const manifest = ({ libraryArity }: ProjectState) =>
  JSON.stringify({ type: "module", dependencies: { library: `${libraryArity}.0.0` } });

export const sampleProjects: Record<string, SampleProject> = {
  tsc: {
    program: "node",
    locked: ["typescript"],
    task: { run: "tsc --noEmit --pretty false", files: "*.ts", format: "lines" },
    rejects: typed,
    render: (state) => ({
      ...ignore,
      "package.json": manifest(state),
      "tsconfig.json": '{ "extends": "./base.json" }',
      "base.json": JSON.stringify({
        compilerOptions: { strict: state.isStrict, lib: ["es5"], types: [], skipLibCheck: true },
      }),
      "api.ts": `export function api(${names(state.apiArity, ": number")}) {}\n`,
      ...modules(
        state,
        (name) => `${name[0]}/${name}.ts`,
        () => 'import { api } from "../api";\nimport { library } from "library";\n',
        {
          good: "export const #: number =~1;",
          bad: 'export const #: number =~"text";',
          lax: "export function #(~#_) {}",
          call: "export const # = api(~1);",
          use: "export const # = library(~1);",
          broken: "export const # = ;",
        },
      ),
    }),
    installed: ({ libraryArity }) => ({
      "node_modules/library/index.d.ts": `export function library(${names(libraryArity, ": number")}): void;\n`,
    }),
  },
  eslint: {
    program: "node",
    locked: ["eslint"],
    task: { run: "eslint --format json .", files: "*.js", format: "eslint" },
    rejects: (state) => typed({ ...state, apiArity: 1 }),
    render: (state) => ({
      ...ignore,
      "package.json": manifest(state),
      "eslint.config.mjs": `import shared from "library";
export default [shared, { rules: { "no-undef": 2, "no-var": ${state.isStrict ? 2 : 0} } }];\n`,
      ...modules(
        state,
        (name) => `${name[0]}/${name}.js`,
        () => "export {};\n",
        {
          good: "export const # =~1;",
          bad: "export const # =~#_;",
          lax: "export var # =~1;",
          call: "export const # =~2;",
          use: "export const # = 1 == [~1];",
          broken: "export const # = ;",
        },
      ),
    }),
    installed: ({ libraryArity }) => ({
      "node_modules/library/index.js": `module.exports = { rules: { eqeqeq: ${libraryArity === 1 ? 0 : 2} } };\n`,
    }),
  },
  ruff: {
    program: "ruff",
    locked: ["ruff"],
    task: { run: "ruff check --output-format concise .", files: "*.py", format: "lines" },
    rejects: strictOnly,
    render: (state) => ({
      ...ignore,
      "ruff.toml": `lint.select = ["F821"${state.isStrict ? ', "E731"' : ""}]\n`,
      ...modules(
        state,
        (name) => `${name[0]}/${name}.py`,
        () => '"""A module."""\n',
        {
          good: "# = (~1)",
          bad: "# = (~#_)",
          lax: "# = lambda: (~1)",
          call: "# = (~2)",
          use: "# = (~3)",
          broken: "# = = 1",
        },
      ),
    }),
  },
  mypy: {
    program: "mypy",
    task: { run: "mypy api.py a b", files: "*.py", format: "lines" },
    rejects: typed,
    render: (state) => ({
      ...ignore,
      "requirements.txt": `library==${state.libraryArity}\n`,
      "mypy.ini": `[mypy]\nerror_summary = False\ndisallow_untyped_defs = ${state.isStrict}\n`,
      "a/__init__.py": "",
      "b/__init__.py": "",
      "api.py": `def api(${names(state.apiArity, ": int")}) -> int:\n    return 1\n`,
      ...modules(
        state,
        (name) => `${name[0]}/${name}.py`,
        () => "from api import api\nfrom library import library\n",
        {
          good: "#: int = (~1)",
          bad: '#: int = int("1") + len(#_,~)',
          lax: "def #(~p): pass",
          call: "# = api(~1)",
          use: "# = library(~1)",
          broken: "# = = 1",
        },
      ),
    }),
    installed: ({ libraryArity }) => ({
      "site/library.pyi": `def library(${names(libraryArity, ": int")}) -> int: ...\n`,
    }),
  },
  "go vet": {
    program: "go",
    task: { run: "go vet ./...", files: "*.go", format: "lines" },
    rejects: (state) => typed({ ...state, isStrict: false }),
    render: (state) => ({
      ...ignore,
      "go.mod": `module m.test/m\n\ngo 1.19\n\nrequire m.test/library v0.0.0\n\nreplace m.test/library => ./_library${state.libraryArity}\n`,
      ...Object.fromEntries(
        [1, 2].flatMap((arity) => [
          [`_library${arity}/go.mod`, "module m.test/library\n"],
          [`_library${arity}/a.go`, `package library\n\nfunc F(${names(arity, " int")}) {}\n`],
        ]),
      ),
      "api/api.go": `package api\n\nfunc F(${names(state.apiArity, " int")}) {}\n`,
      ...modules(
        state,
        (name) => `${name[0]}/${name}.go`,
        (name) =>
          `package ${name[0]}\n\nimport "m.test/m/api"\nimport "m.test/library"\n\nvar _, _ = api.F, library.F\n`,
        {
          good: "var # =~1",
          bad: "func F#(# int) { # =~# }",
          lax: "var # =~2",
          call: "func #() { api.F(1) }",
          use: "func #() { library.F(1) }",
          broken: "var # = = 1",
        },
      ),
    }),
  },
  clippy: {
    program: "cargo-clippy",
    task: {
      run: "cargo clippy --offline --message-format short -- -D warnings",
      files: "*.rs",
      format: "lines",
    },
    rejects: typed,
    render(state) {
      const crate = (name: string, needs: string) =>
        `[package]\nname = "${name}"\nversion = "0.1.0"\nedition = "2021"\n[dependencies]\n${needs}\n`;
      const library = `library = { path = "../library${state.libraryArity}" }\napi = { path = "../api" }`;
      const list = (name: string) =>
        Object.keys(state.modules)
          .filter((module) => module[0] === name)
          .map((module) => `pub mod ${module};\n`)
          .join("");
      const source = (arity: number) =>
        `pub fn f(${names(arity, ": u8").replaceAll("p", "_p")}) {}\n`;
      return {
        ...ignore,
        "Cargo.toml":
          '[workspace]\nresolver = "2"\nmembers = ["a", "b"]\nexclude = ["library1", "library2"]\n',
        "clippy.toml": `too-many-arguments-threshold = ${state.isStrict ? 2 : 7}\n`,
        "a/Cargo.toml": crate("a", library),
        "b/Cargo.toml": crate("b", `${library}\na = { path = "../a" }`),
        "a/src/lib.rs": list("a"),
        "b/src/lib.rs": list("b"),
        "api/Cargo.toml": crate("api", ""),
        "api/src/lib.rs": source(state.apiArity),
        ...Object.fromEntries(
          [1, 2].flatMap((arity) => [
            [`library${arity}/Cargo.toml`, crate("library", "")],
            [`library${arity}/src/lib.rs`, source(arity)],
          ]),
        ),
        ...modules(
          state,
          (name) => `${name[0]}/src/${name}.rs`,
          () => "// A module.\n",
          {
            good: "pub fn #() -> u8 {~1 }",
            bad: "pub fn #(n: u8) -> bool { n ==~n }",
            lax: "pub fn #(_a: u8, _b: u8,~_c: u8) {}",
            call: "pub fn #() { api::f(~1) }",
            use: "pub fn #() { library::f(~1) }",
            broken: "pub fn #() { = }",
          },
        ),
      };
    },
  },
};
