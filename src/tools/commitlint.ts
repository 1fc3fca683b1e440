// commitlint: how to detect it, and the commit-msg task that `init` writes for it.
import { parentFolder } from "../text/paths.js";
import { filesNamed, manifestsWithKey } from "./support/detect.js";
import type { StarterTool } from "./types.js";

export const commitlint: StarterTool = {
  name: "commitlint",
  title: "commitlint",
  package: "@commitlint/cli",
  detect: (project) =>
    [
      ...filesNamed(
        project,
        /^(\.commitlintrc(\.(json|ya?ml|[cm]?[jt]s))?|commitlint\.config\.[cm]?[jt]s)$/,
      ),
      ...manifestsWithKey(project, "commitlint"),
    ].filter((path) => parentFolder(path) === ""),
  task: () => ({
    description: "checks the commit message",
    program: "commitlint",
    options: ["--edit {files}"],
    hook: "commit-msg",
  }),
};
