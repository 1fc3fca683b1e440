import { isRecord } from "../../system/collections.js";
import { joinWords, splitWords } from "../../text/shell.js";
import { readList, readMapping, readText, type KeyPath } from "../../text/values.js";
import { addTask, nameOfCommand, type Conversion } from "../conversion.js";

/** Adds the config of `folder`. A file belongs to the nearest config, so `inner` folders are left out. */
export function convertLintStaged(
  conversion: Conversion,
  data: unknown,
  folder: string,
  inner: string[],
): void {
  const top = readMapping(data, []);
  // Before version 9, the globs were under `linters`.
  const [linters, at, ignored] = isRecord(top.linters)
    ? [top.linters, ["linters"], readList(top.ignore ?? [], ["ignore"], readText)]
    : [top, [], []];
  const exclude = [
    ...ignored.map((glob) => below(folder, glob)),
    ...inner.map((path) => `/${path}`),
  ];

  for (const [glob, commands] of Object.entries(linters)) {
    if (glob === "$schema") continue;
    let previous: string | undefined;
    for (const command of readCommands(commands, [...at, glob])) {
      // Changes are staged without it.
      if (command.trim() === "git add") continue;
      const isNegated = /^!(?!\()/.test(glob);
      const settings = {
        run: `${joinWords(splitWords(command))} {files}`,
        files: isNegated
          ? [below(folder, "*"), `!${below(folder, glob.slice(1))}`]
          : [below(folder, glob)],
        exclude: exclude.length > 0 ? exclude : undefined,
        cwd: folder.slice(0, -1) || undefined,
        // lint-staged stages whatever any command changes.
        fix: true,
        after: previous && [previous],
      };
      previous = addTask(conversion, nameOfCommand(command), { settings });
    }
  }
}

function readCommands(value: unknown, at: KeyPath): string[] {
  return Array.isArray(value)
    ? value.flatMap((item, index) => readCommands(item, [...at, index]))
    : [readText(value, at)];
}

function below(folder: string, glob: string): string {
  // lint-staged reads *.{js} as *.js.
  const mended = glob.replace(/\{([^{},]*)\}/g, (braces, inside: string) =>
    inside.includes("..") ? braces : inside,
  );
  if (folder === "") return mended;
  return mended.includes("/") ? folder + mended.replace(/^\.\//, "") : `${folder}**/${mended}`;
}
