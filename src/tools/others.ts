// Tools for which stagegate has only an output rule or an artifact rule, and no starter task. A
// tool that needs more gets a file of its own.
import type { ArtifactRules, Tool } from "./types.js";

const buildFolderWith = (marker: string): ArtifactRules => ({
  isBuildFolder: (_, entries) => entries.includes(marker),
});

export const otherTools: Tool[] = [
  { name: "cabal", artifacts: { builds: ["dist-newstyle"] } },
  { name: "cc", output: { isFatalForRun: (message) => message.startsWith("fatal error: ") } },
  { name: "cmake", artifacts: buildFolderWith("CMakeCache.txt") },
  { name: "dotnet", artifacts: buildFolderWith("project.assets.json") },
  { name: "flake8", output: { fatalForFile: /^(error: )?E(999|902)\b/ } },
  {
    name: "gradle",
    artifacts: {
      caches: [".gradle"],
      isBuildFolder: (name, entries) =>
        name === "build" && entries.includes("classes") && entries.includes("tmp"),
    },
  },
  { name: "hypothesis", artifacts: { caches: [".hypothesis"] } },
  { name: "maven", artifacts: buildFolderWith("maven-status") },
  { name: "mix", artifacts: { builds: ["_build"] } },
  { name: "ninja", artifacts: buildFolderWith("build.ninja") },
  { name: "nox", artifacts: { builds: [".nox"] } },
  { name: "npm", artifacts: { builds: ["node_modules"] } },
  { name: "nx", artifacts: { caches: [".nx"] } },
  { name: "pylint", output: { fatalForFile: /^(error: )?E0001\b/ } },
  { name: "rubocop", output: { fatalForFile: /\bLint\/Syntax\b/ } },
  { name: "stack", artifacts: { builds: [".stack-work"] } },
  { name: "swift", artifacts: { builds: [".build"] } },
  { name: "tox", artifacts: { builds: [".tox"] } },
  { name: "turbo", artifacts: { caches: [".turbo"] } },
  { name: "venv", artifacts: buildFolderWith("pyvenv.cfg") },
  { name: "yamllint", output: { fatalForFile: /\(syntax\)( \[error\])?$/ } },
];
