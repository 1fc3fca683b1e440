// These tools have no list of files to ignore, or not in every version, so the task has one.
import { fieldAt } from "../../../system/collections.js";
import { folderOf } from "../../../text/names.js";
import { folderGlob, ofKinds } from "../globs.js";
import { borrowedFolders } from "../scan-project.js";
import {
  callsIn,
  filesNamed,
  filesSaying,
  foldersUpFrom,
  givenOptions,
  readToml,
  recipesIn,
} from "../signs.js";
import type { Site, Tool } from "../types.js";

export const gofmt: Tool = {
  name: "gofmt",
  title: "gofmt",
  signs: (survey) => filesNamed(survey, /^go\.(mod|work)$/),
  draft: (site) => ({
    does: "formats Go",
    program: "gofmt",
    options: [...givenOptions(site, "gofmt", /-s/), "-w {files}"],
    files: ofKinds("go"),
    exclude: ["vendor/", "testdata/"],
    fix: true,
    format: "lines",
  }),
};

export const rustfmt: Tool = {
  name: "rustfmt",
  title: "rustfmt",
  signs: (survey) => survey.named("Cargo.toml"),
  draft: (site) => ({
    does: "formats Rust, in the edition of the crate",
    program: "rustfmt",
    // It would follow each `mod` into files that are not part of the commit.
    options: [`--edition ${editionOf(site)} --config skip_children=true {files}`],
    files: ofKinds("rs"),
    exclude: borrowed(site, /\.rs$/),
    fix: true,
  }),
};

export const clangFormat: Tool = {
  name: "clang-format",
  title: "clang-format",
  signs: (survey) => filesNamed(survey, /^[._]clang-format$/),
  draft: (site) => ({
    does: "formats C and C++",
    program: "clang-format",
    options: ["-i {files}"],
    files: ofKinds("c,h,cc,hh,cpp,hpp,cxx,hxx"),
    exclude: borrowed(site, /\.[ch]([ch]|pp|xx)?$/),
    fix: true,
  }),
};

export const shellcheck: Tool = {
  name: "shellcheck",
  title: "ShellCheck",
  // Nearly every project has a shell script, so that alone is no sign.
  signs: (survey) =>
    [
      ...filesNamed(survey, /^\.?shellcheckrc$/),
      ...recipesIn(survey, "").filter((path) => /shellcheck/i.test(survey.read(path) ?? "")),
      ...(callsIn(survey, "", "shellcheck").length > 0 ? ["package.json"] : []),
      ...filesSaying(survey, /\.(ba)?sh$/, /^\s*# shellcheck \w+=/m),
    ].slice(0, 1),
  isForWholeTree: true,
  draft: (site) => ({
    does: "lints shell scripts",
    program: "shellcheck",
    options: [
      // Otherwise it objects to each sourced file that is not part of the commit.
      "--external-sources --format gcc",
      ...givenOptions(site, "shellcheck", /(-[Sseo]|--(severity|shell|exclude|enable))[= ][\w,]+/),
      "{files}",
    ],
    types: ["shell"],
    "exclude-types": ["zsh", "csh", "tcsh"],
    exclude: borrowed(site, /\.(ba)?sh$/),
    format: "lines",
    existing: "warn",
  }),
};

function borrowed({ survey }: Site, names: RegExp): string[] {
  return borrowedFolders(survey, names).map(folderGlob);
}

/** Only cargo reads it from the manifest. By itself, rustfmt assumes 2015 and rejects `async`. */
function editionOf({ survey, folder, sign }: Site): string {
  const read = (path: string, ...keys: string[]): unknown =>
    fieldAt(readToml(survey, path), ...keys);
  const isCrate = read(sign, "package") !== undefined;
  const own = read(sign, "package", "edition");
  if (isCrate && own === undefined) return "2015";
  const inherited = foldersUpFrom(folder).map((above) =>
    read(`${above}Cargo.toml`, "workspace", "package", "edition"),
  );
  const members = survey
    .named("Cargo.toml")
    .filter((path) => folderOf(path).startsWith(folder))
    .map((path) => read(path, "package", "edition"));
  const editions = [own, ...inherited, ...members].filter((one) => typeof one === "string");
  return editions.find((edition) => /^\d{4}$/.test(edition)) ?? "2015";
}
