// Tools for which stagegate has only an output rule or an artifact rule, and no starter task. A
// tool that needs more gets a file of its own.
import { syntaxProbe, type ArtifactRules, type Tool } from "./types.js";

const buildFolderWith = (marker: string): ArtifactRules => ({
  isBuildFolder: (_, entries) => entries.includes(marker),
});

export const otherTools: Tool[] = [
  { name: "angular", artifacts: { caches: [".angular/cache"] } },
  { name: "cabal", artifacts: { builds: ["dist-newstyle"] } },
  {
    name: "cc",
    command: "cc|gcc|clang|(c|g|clang)\\+\\+",
    packages: "none",
    followsImports: true,
    output: {
      noise: /: (In function|At top level)|^\d+ (warning|error).* generated\.$/,
      fatalForRun: /^fatal error: /,
      // Under -Werror, the compiler itself calls them errors.
      warnings: { label: /^(warning|note): / },
    },
  },
  { name: "cmake", artifacts: buildFolderWith("CMakeCache.txt") },
  { name: "cspell", artifacts: { caches: [".cspellcache"] } },
  { name: "dotnet", artifacts: buildFolderWith("project.assets.json") },
  {
    name: "flake8",
    configs: [".flake8", "setup.cfg", "tox.ini"],
    packages: "python",
    probe: syntaxProbe(/\.py$/),
    output: { fatalForFile: /^(error: )?E(999|902)\b/ },
  },
  {
    name: "golangci-lint",
    configs: ["yml", "yaml", "toml", "json"].map((extension) => `.golangci.${extension}`),
    packages: "none",
    followsImports: true,
    output: {
      noise: /^\d+ issues?[:.]$|^\* \w+: \d+$/,
      fatalForRun: /\(typecheck\)$/,
      uncappedBy: [/max-issues-per-linter\W+0\b/, /max-same-issues\W+0\b/],
    },
  },
  {
    name: "gradle",
    artifacts: {
      caches: [".gradle"],
      isBuildFolder: (name, entries) =>
        name === "build" && entries.includes("classes") && entries.includes("tmp"),
    },
  },
  { name: "hypothesis", artifacts: { caches: [".hypothesis"] } },
  { name: "make", output: { noise: /^make(\[\d+\])?: (Entering|Leaving) directory/ } },
  { name: "maven", artifacts: buildFolderWith("maven-status") },
  {
    name: "mix",
    artifacts: {
      isBuildFolder: (name, entries) =>
        name === "_build" && entries.some((entry) => /^(dev|test|prod)$/.test(entry)),
    },
  },
  { name: "next", artifacts: { caches: [".next/cache"] } },
  { name: "ninja", artifacts: buildFolderWith("build.ninja") },
  { name: "nox", artifacts: { builds: [".nox"] } },
  {
    name: "npm",
    command: "p?np[mx]|yarn|bunx?",
    packages: "node",
    // These lines repeat the command, with its file names.
    output: { noise: /^[>$] |^npm (warn|notice|(error|ERR!) command) / },
    artifacts: { builds: ["node_modules"] },
  },
  { name: "nx", artifacts: { caches: [".nx"] } },
  { name: "parcel", artifacts: { caches: [".parcel-cache"] } },
  { name: "php-cs-fixer", artifacts: { caches: [".php-cs-fixer.cache"] } },
  {
    name: "pylint",
    configs: [".pylintrc", "pylintrc", "pyproject.toml"],
    packages: "python",
    followsImports: true,
    output: {
      noise: /^\*+ Module |^Your code has been rated /,
      fatalForFile: /^(error: )?E0001\b/,
    },
  },
  { name: "rubocop", output: { fatalForFile: /\bLint\/Syntax\b/ } },
  { name: "stack", artifacts: { builds: [".stack-work"] } },
  { name: "swift", artifacts: buildFolderWith("workspace-state.json") },
  { name: "tox", artifacts: { builds: [".tox"] } },
  { name: "turbo", artifacts: { caches: [".turbo"] } },
  { name: "venv", artifacts: buildFolderWith("pyvenv.cfg") },
  {
    name: "yamllint",
    configs: [".yamllint", ".yamllint.yaml", ".yamllint.yml"],
    packages: "python",
    output: {
      fatalForFile: /\(syntax\)( \[error\])?$/,
      warnings: { label: /^\[warning\] /, strictSettings: /yamllint .*(--strict|(?<= )-\w*s)\b/ },
    },
  },
];
