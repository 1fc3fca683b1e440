import { folderOf } from "../text/names.js";
import { callsOf, filesNamed } from "./support/detect.js";
import { files, pythonSigns } from "./support/python.js";
import type { Site, StarterTool } from "./tool.js";

export const ruff: StarterTool = {
  name: "ruff",
  title: "Ruff",
  signs: (survey) => [...filesNamed(survey, /^\.?ruff\.toml$/), ...pythonSigns(survey, "ruff")],
  draft: () => ({
    does: "lints Python, and fixes what it can",
    program: "ruff",
    // Without --force-exclude, a file that is named escapes the project's exclude.
    options: ["check --fix --force-exclude --output-format concise {files}"],
    files,
    fix: true,
    format: "lines",
    existing: "warn",
  }),
  output: { fatalForFile: /^(error: )?(E999|E902|SyntaxError|invalid-syntax)\b/ },
};

export const ruffFormat: StarterTool = {
  name: "ruff-format",
  title: "Ruff",
  signs: (survey) =>
    ruff.signs(survey).filter((sign) => {
      const site = { survey, folder: folderOf(sign), sign };
      const hasBlack = survey.signsOf("black").some((one) => sign.startsWith(folderOf(one)));
      return !hasBlack || callsRuffFormat(site);
    }),
  draft: (site) => ({
    does: "formats Python",
    program: "ruff",
    options: ["format --force-exclude {files}"],
    files,
    fix: true,
    obstacle:
      callsRuffFormat(site) || /^\[(tool\.ruff\.)?format\]/m.test(site.survey.read(site.sign) ?? "")
        ? undefined
        : "nothing shows that the project formats with Ruff",
  }),
};

export function callsRuffFormat(site: Site): boolean {
  return callsOf(site, "ruff").some(([command]) => command === "format");
}
