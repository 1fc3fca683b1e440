import { existsSync, realpathSync } from "node:fs";
import { delimiter, join } from "node:path";
import { quote } from "../shell/quote.js";
import { gitVariables } from "./git-variables.js";
import { packageRoot } from "./package-root.js";

/** How the user can start this installation on this repository. A bare one has no root. */
export function programName(root: string | undefined): string {
  return gitVariables(root) + startingWords(root ?? ".");
}

function startingWords(root: string): string {
  const own = packageRoot();
  const cli = join(own, "dist", "cli.js");
  const leadsTo = (link: string, target: string): boolean =>
    existsSync(link) && realpathSync(link) === target;
  if (leadsTo(join(root, "node_modules", "stagegate"), own)) return "npx stagegate";
  if (/[/\\]\.yarn[/\\]/.test(own)) return "yarn stagegate";
  // npm and npx put these folders on PATH for one command only.
  const folders = (process.env.PATH ?? "")
    .split(delimiter)
    .filter((at) => !at.includes("node_modules"));
  const isOnPath = folders.some((folder) => existsSync(join(folder, "stagegate")));
  return isOnPath ? "stagegate" : `node ${quote(cli.replaceAll("\\", "/"))}`;
}
