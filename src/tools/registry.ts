// The list of the tools that stagegate knows. To add a tool, write its file in this folder and list
// it here.
import { biome } from "./biome.js";
import { black } from "./black.js";
import { cargo } from "./cargo.js";
import { clangFormat } from "./clang-format.js";
import { commitlint } from "./commitlint.js";
import { eslint } from "./eslint.js";
import { go } from "./go.js";
import { gofmt } from "./gofmt.js";
import { mypy } from "./mypy.js";
import { otherTools } from "./others.js";
import { oxlint } from "./oxlint.js";
import { prettier } from "./prettier.js";
import { ruff, ruffFormat } from "./ruff.js";
import { rustfmt } from "./rustfmt.js";
import { shellcheck } from "./shellcheck.js";
import { stylelint } from "./stylelint.js";
import { terraform } from "./terraform.js";
import type { StarterTool, Tool } from "./types.js";
import { tsc } from "./tsc.js";

/** `init` writes tasks in this order. Fixers run as listed, and a linter's fix may need formatting. */
export const starterTools: StarterTool[] = [
  oxlint,
  eslint,
  stylelint,
  biome,
  prettier,
  tsc,
  ruff,
  ruffFormat,
  black,
  mypy,
  gofmt,
  rustfmt,
  clangFormat,
  shellcheck,
  commitlint,
];

export const tools: Tool[] = [...starterTools, cargo, go, terraform, ...otherTools];

export const outputRules = tools.flatMap(({ output }) => output ?? []);
export const artifactRules = tools.flatMap(({ artifacts }) => artifacts ?? []);
export const stateRules = artifactRules.flatMap(({ state }) => state ?? []);
