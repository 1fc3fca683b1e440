import { folderOf } from "../text/names.js";
import { filesNamed, manifestsWithKey } from "./support/detect.js";
import type { StarterTool } from "./tool.js";

export const commitlint: StarterTool = {
  name: "commitlint",
  title: "commitlint",
  package: "@commitlint/cli",
  signs: (survey) =>
    [
      ...filesNamed(
        survey,
        /^(\.commitlintrc(\.(json|ya?ml|[cm]?[jt]s))?|commitlint\.config\.[cm]?[jt]s)$/,
      ),
      ...manifestsWithKey(survey, "commitlint"),
    ].filter((path) => folderOf(path) === ""),
  draft: () => ({
    does: "checks the commit message",
    program: "commitlint",
    options: ["--edit {files}"],
    hook: "commit-msg",
  }),
};
