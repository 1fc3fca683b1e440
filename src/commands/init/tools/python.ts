import { joinWords, quote } from "../../../shell/quote.js";
import { fieldAt, unique } from "../../../system/collections.js";
import { baseName, folderOf } from "../../../text/names.js";
import { listSome } from "../../../text/units.js";
import { ofKinds } from "../globs.js";
import { callsIn, callsOf, filesNamed, filesSaying, givenOptions, readToml } from "../signs.js";
import type { Site, Survey, Tool } from "../types.js";

const files = ofKinds("py,pyi");

export const ruff: Tool = {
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
};

export const ruffFormat: Tool = {
  name: "ruff-format",
  title: "Ruff",
  signs: (survey) =>
    ruff.signs(survey).filter((sign) => {
      const site = { survey, folder: folderOf(sign), sign };
      const hasBlack = black.signs(survey).some((one) => sign.startsWith(folderOf(one)));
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

export const black: Tool = {
  name: "black",
  title: "Black",
  signs: (survey) => pythonSigns(survey, "black"),
  draft(site) {
    const excluded = excludedByBlack(site);
    return {
      does: excluded ? "formats Python, less what its settings exclude" : "formats Python",
      program: "black",
      options: [
        "--quiet",
        ...givenOptions(site, "black", /-S|--skip-string-normalization|(-l|--line-length)[= ]?\d+/),
        excluded !== "" && `--force-exclude ${quote(excluded)}`,
        "{files}",
      ],
      files,
      fix: true,
      cache: true,
      isRooted: baseName(site.sign) === "pyproject.toml",
      obstacle: callsRuffFormat(site) ? "Ruff formats the same files" : undefined,
    };
  },
};

export const mypy: Tool = {
  name: "mypy",
  title: "mypy",
  signs: (survey) => [
    ...filesNamed(survey, /^\.?mypy\.ini$/),
    ...filesSaying(survey, /^setup\.cfg$/, /^\[mypy\]/m),
    ...pythonSigns(survey, "mypy"),
  ],
  draft(site) {
    const [targets = [], ...others] = mypyTargets(site);
    const left = unique(others.flat()).filter(
      (one) => !targets.includes(one) && !targets.includes("."),
    );
    return {
      // Checked together, they might clash over the name of a module.
      does:
        left.length > 0
          ? `checks the types of ${listSome(targets)}. Add a task for its other call, on ${listSome(left)}`
          : "checks the types of the whole project",
      program: "mypy",
      options: [
        // Under `pretty = true` it wraps a message over several lines.
        "--no-pretty",
        ...givenOptions(site, "mypy", /--strict|--ignore-missing-imports/),
        // Given only the changed files, it would miss their callers and overrule its own exclude.
        joinWords(targets),
      ],
      files,
      format: "lines",
      existing: "warn",
      cache: true,
      isRooted: true,
    };
  },
};

/** A table in pyproject.toml, or a requirement. */
function pythonSigns(survey: Survey, name: string): string[] {
  // A line of its own, or an item of a list. isort's `profile = "black"` is neither.
  const requirement = new RegExp(
    String.raw`^\s*${name}\s*($|[[<>=~!;#])|(^\s*|[[,]\s*)["']${name}(\[\w+\])?\s*([<>=~!;].*)?["']`,
    "m",
  );
  return [
    ...filesSaying(
      survey,
      /^pyproject\.toml$/,
      new RegExp(String.raw`^\[+tool\.${name}[\].]`, "m"),
    ),
    ...filesSaying(
      survey,
      /^(pyproject\.toml|Pipfile|.*requirements.*\.(txt|in))$/,
      requirement,
    ).filter((path) => !/(^|\/)(docs?|requirements)\//.test(path)),
  ];
}

function callsRuffFormat(site: Site): boolean {
  return callsOf(site, "ruff").some(([command]) => command === "format");
}

/** Black applies only `force-exclude` to a file that is named, so all three are given as that. */
function excludedByBlack({ survey, folder }: Site): string {
  const settings = fieldAt(readToml(survey, `${folder}pyproject.toml`), "tool", "black");
  const [forced, ...others] = ["force-exclude", "exclude", "extend-exclude"].map((key) => {
    const expression = fieldAt(settings, key);
    return typeof expression === "string" ? onOneLine(expression) : "";
  });
  return others.some(Boolean) ? [forced, ...others].filter(Boolean).join("|") : "";
}

/** To Black, an expression of several lines is a verbose one, with spaces and comments. */
function onOneLine(expression: string): string {
  if (!/\n|^\(\?x\)/.test(expression)) return expression;
  return expression.replace(/(\\.|\[(?:\\.|[^\]\\])*\])|\(\?x\)|#.*|\s+/g, "$1");
}

/** For each of the project's calls. */
function mypyTargets({ survey, folder, sign }: Site): string[][] {
  const namesTargets =
    baseName(sign) === "pyproject.toml"
      ? ["files", "packages", "modules"].some((key) =>
          fieldAt(readToml(survey, sign), "tool", "mypy", key),
        )
      : /^\[mypy\](?:(?!^\[)[^])*^(files|packages|modules)\s*[=:]/m.test(survey.read(sign) ?? "");
  if (namesTargets) return [];
  const isSource = (word: string): boolean => {
    const path = folder + word.replace(/^\.\/|\/$/g, "");
    return survey.paths.some((one) => /\.pyi?$/.test(one) && `${one}/`.startsWith(`${path}/`));
  };
  const called = callsIn(survey, folder, "mypy")
    .map((words) =>
      words.filter((word, at) => words[at - 1] !== "--exclude" && (word === "." || isSource(word))),
    )
    .filter((targets) => targets.length > 0);
  return called.length > 0 ? called : [[isSource("src") ? "src" : "."]];
}
