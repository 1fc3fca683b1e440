// A command's output, in a form that is the same on every machine.
import { Folder } from "./folder.js";
import { cli } from "./paths.js";

export const fixedTime = {
  GIT_AUTHOR_DATE: "2020-01-01T00:00Z",
  GIT_COMMITTER_DATE: "2020-01-01T00:00Z",
};

export const jsonOutput = (repo: Folder, ...args: string[]) =>
  JSON.parse(repo.stagegate(...args, "--format", "json").stdout);

export function transcript(repo: Folder, ...args: string[]) {
  const { status, output } = repo
    .with({ PATH: `${new Folder().link("stagegate", cli).root}:${process.env.PATH}` })
    .stagegate(...args);
  return `${output}exit ${status}`
    .replaceAll(repo.root, "ROOT")
    .replace(/(Node.js|git) \d\S*/g, "$1 VERSION");
}

export function printedFindings(repo: Folder, ...args: string[]) {
  const { stdout } = repo.stagegate("check", "--format", "json", ...args);
  return JSON.parse(stdout).findings as { check: string; path?: string; output?: string }[];
}
