// The tables of file and folder names that count as junk. "Certain" junk never belongs in git,
// while some projects commit "doubtful" junk on purpose.
import type { Stack } from "./manifests.js";

/** `$&` in the `.gitignore` line stands for the matched text. */
type JunkName = [name: RegExp, what: string, ignoreLine: string];

/** Files that are always junk. The expressions are tested on the name without its folder. */
export const certainJunkNames: JunkName[] = [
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

/**
 * Files that some projects commit on purpose. The expressions are tested on the whole path. For an
 * entry without a `.gitignore` line, the suggestion is to ignore only that path.
 */
export const doubtfulJunkPaths: [path: RegExp, what: string, ignoreLine?: string][] = [
  [/\.tfstate(\.\d+)?(\.backup)?$/, "Terraform's state, which often holds secrets", "*$&"],
  [/\.terraform\.tfstate\.lock\.info$|\.tfplan$/, "a file of one Terraform run", "*$&"],
  [
    /(^|\/)\.idea\/(.*\/)?(workspace|tasks|usage\.statistics|dataSources\.local)\.xml$|.\.iws$/,
    "one person's IDE state",
  ],
  [/\.(suo|(cs|fs|vb|vcx)proj\.user|DotSettings\.user)$/, "one person's IDE settings", "*$&"],
  [/(CMakeLists\.txt|\.pro)\.user$|\.sublime-workspace$/, "one person's IDE settings", "*$&"],
  [/(?<![^/])CMakeUserPresets\.json$/, "one person's build settings", "$&"],
  [/(?<![^/])\.claude\/settings\.local\.json$/, "one person's tool settings"],
  [/(?<![^/])\.(Rhistory|RData|(bash|zsh|python|node_repl)_history)$/, "a saved session", "$&"],
  [/(?<![^/])(\.coverage|\.eslintcache|\.phpunit\.result\.cache)$/, "a tool's output", "$&"],
  [/\.tsbuildinfo$|\.synctex\.gz$|\.fdb_latexmk$/, "a build's cache", "*$&"],
  [/(?<![^/])(CMakeCache\.txt|pyvenv\.cfg)$/, "generated for one machine", "$&"],
  [/(?<![^/])((p?npm|lerna)-debug\.log|yarn-(debug|error)\.log|nohup\.out)$/, "a log", "$&"],
  [/(?<![^/])(hs_err_pid\d+\.log|core\.\d{3,})$|\.(hprof|stackdump)$/, "a crash dump"],
  [/\.(class|o|gcda|gcno)$/, "a compiler's output", "*$&"],
  [/\.(sqlite3?|db)-(journal|wal|shm)$/, "a database's temporary file", "*$&"],
  [/:Zone\.Identifier$/, "a mark of a Windows download", "*$&"],
];

/** What a folder's name says about the folder. */
export interface JunkFolderKind {
  what: string;
  /** The stacks whose tools create this folder beside their manifest. */
  beside: Stack[];
  /** How certainly the folder is junk when one of those manifests is beside it. */
  withManifest: Certainty;
  /** How certainly the folder is junk without such a manifest. If absent, it is then not junk. */
  alone?: Certainty;
}

export type Certainty = "certain" | "doubtful";

const generated = "the generated folder";
const dependencies = "the folder of installed packages";
const personal = "the folder of personal settings";

type Row = [names: string, what: string, beside?: Stack[]];

/** Folders that are junk by their name alone. */
const always: Row[] = [
  ["node_modules __pycache__ __MACOSX .pytest_cache .mypy_cache .ruff_cache", generated],
  [".ipynb_checkpoints .venv", generated],
];

/** Names that little else has: certain junk beside a listed stack's manifest, else doubtful. */
const distinctive: Row[] = [
  [".next .nuxt .svelte-kit .angular .parcel-cache", generated, ["node"]],
  [".docusaurus .nyc_output .pnpm-store .wrangler", generated, ["node"]],
  [".tox .nox .eggs .pytype __pypackages__", generated, ["python"]],
  [".gradle .cxx .kotlin .externalNativeBuild", generated, ["gradle"]],
  [".bloop .metals", generated, ["maven"]],
  [".vs", personal, ["solution", "dotnet"]],
  ["xcuserdata", personal],
  [".Rproj.user", personal, ["r"]],
  ["DerivedData", generated, ["xcode"]],
  ["CMakeFiles cmake-build-debug cmake-build-release", generated, ["cmake"]],
  [".dart_tool", generated, ["dart"]],
  [".stack-work dist-newstyle", generated, ["haskell"]],
  [".zig-cache zig-cache zig-out", generated, ["zig"]],
  ["elm-stuff", generated, ["elm"]],
  [".terraform", generated, ["terraform"]],
  [".terragrunt-cache", generated, ["terragrunt"]],
  ["cdk.out", generated, ["cdk"]],
  [".serverless", generated, ["serverless"]],
  [".vagrant", generated, ["vagrant"]],
  [".godot", generated, ["godot"]],
  ["DerivedDataCache", generated, ["unreal"]],
  [".jekyll-cache", generated, ["jekyll"]],
  [".sass-cache .direnv .aws-sam .snakemake .nextflow .doctrees htmlcov lcov-report", generated],
  [".astro .turbo .expo .hypothesis", generated],
  ["bower_components jspm_packages site-packages", dependencies],
];

/** Ordinary words, but nobody commits a folder of this name beside the stack's manifest. */
const certainBeside: Row[] = [
  ["target", generated, ["cargo", "maven"]],
  ["obj", generated, ["dotnet"]],
  [".build", generated, ["swift"]],
  ["_build", generated, ["elixir", "ocaml"]],
  ["Library Temp", generated, ["unity"]],
  ["Intermediate", generated, ["unreal"]],
];

/** Usually output, but some projects publish from these folders or keep their own scripts there. */
const doubtfulBeside: Row[] = [
  ["dist", generated, ["node", "python"]],
  ["build", generated, ["gradle", "dart", "python"]],
  ["coverage storybook-static playwright-report .output", generated, ["node"]],
  ["bin", generated, ["dotnet"]],
  ["Pods", dependencies, ["cocoapods"]],
  ["vendor", dependencies, ["composer"]],
  ["deps", dependencies, ["elixir"]],
  ["Logs", generated, ["unity"]],
  ["UserSettings", personal, ["unity"]],
  ["Binaries Saved", generated, ["unreal"]],
  [".import", generated, ["godot"]],
  ["_site", generated, ["jekyll", "node"]],
  ["site", generated, ["mkdocs"]],
];

/** Builds the table of all known junk folders, by name. */
export function junkFolderKinds(): Map<string, JunkFolderKind> {
  const kinds = (
    rows: Row[],
    withManifest: Certainty,
    alone?: Certainty,
  ): [string, JunkFolderKind][] =>
    rows.flatMap(([names, what, beside = []]) =>
      names
        .split(" ")
        .map((name): [string, JunkFolderKind] => [name, { what, beside, withManifest, alone }]),
    );
  return new Map([
    ...kinds(always, "certain", "certain"),
    ...kinds(distinctive, "certain", "doubtful"),
    ...kinds(certainBeside, "certain"),
    ...kinds(doubtfulBeside, "doubtful"),
    [
      "*.egg-info",
      { what: generated, beside: ["python"], withManifest: "certain", alone: "doubtful" },
    ],
  ]);
}

/** Files that a tool leaves in a folder that it owns, whatever that folder is called. */
export const markerFiles: [marker: RegExp, what: string][] = [
  [/(?<=\/)pyvenv\.cfg$/, "the Python environment"],
  [/(?<=\/)conda-meta\/history$/, "the conda environment"],
  [/(?<=\/)(CACHEDIR\.TAG|\.rustc_info\.json|project\.assets\.json)$/, generated],
  [/(?<=\/)(CMakeCache\.txt|meson-private\/coredata\.dat)$/, "the build folder"],
];
