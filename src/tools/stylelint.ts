import { dependsOn, filesNamed, manifestsWithKey } from "./support/detect.js";
import { ofKinds } from "./support/globs.js";
import type { StarterTool } from "./tool.js";

export const stylelint: StarterTool = {
  name: "stylelint",
  title: "stylelint",
  package: "stylelint",
  signs: (survey) => [
    ...filesNamed(
      survey,
      /^(\.stylelintrc(\.(json|ya?ml|[cm]?js))?|stylelint\.config\.[cm]?[jt]s)$/,
    ),
    ...manifestsWithKey(survey, "stylelint"),
  ],
  draft: ({ survey, folder }) => ({
    does: "lints style sheets, and fixes what it can",
    program: "stylelint",
    options: ["--fix --allow-empty-input --formatter unix {files}"],
    // Without a parser for them, it takes these for broken CSS.
    files: ofKinds(
      "css",
      dependsOn(survey, /^(stylelint|postcss)-.*(scss|sass)|^stylelint-config-twbs/) && "scss",
      dependsOn(survey, /^(stylelint|postcss)-(.*-)?less$/) && "less",
      dependsOn(survey, /^stylelint-config-.*vue/) && "vue",
    ),
    fix: true,
    format: "lines",
    existing: "warn",
    cache: true,
    isRooted: survey.read(`${folder}.stylelintignore`) !== undefined,
  }),
  output: { fatalForFile: /\(CssSyntaxError\)( \[error\])?$/, strictOptions: /--max-warnings\b/ },
  artifacts: { builds: [".stylelintcache"] },
};
