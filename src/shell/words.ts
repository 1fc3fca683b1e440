// Takes a command line or a script apart, erring towards too many words.

/** Each may name a program, a script or a folder. Options are kept, for the words after them. */
export function wordsOf(text: string, env: NodeJS.ProcessEnv): string[] {
  const code = withoutComments(text)
    .replace(/^#!/, "")
    .replace(/\$\{(\w+):?[-=]([^}]*)\}/g, (_, name: string, usual: string) => env[name] || usual);
  const words = (code.match(/"[^"\n]*"|'[^'\n]*'|[^\s;&|<>()`=]+/g) ?? []).flatMap((word) =>
    /^["']/.test(word) ? [word, ...word.split(/[\s;&|<>()`=]+/)] : word,
  );
  return words
    .map((word) =>
      word
        .replace(/["'\0]/g, "")
        .replace(/^~(?=\/)/, "$HOME")
        .replace(/\$\{?(\w+)\}?/g, (_, name: string) => env[name] ?? ""),
    )
    .filter((word) => word !== "");
}

export function withoutComments(text: string): string {
  return text.replace(/^\s*(#(?!!)|\/\/ ).*/gm, "");
}

/** The environment variables that it reads by name. */
export function variablesIn(text: string): string[] {
  const named = text.match(/(?<=\$\{?|\benv\.|env(iron)?(\.get)?[[(]["'])\w+/g) ?? [];
  // As in `git var GIT_AUTHOR_IDENT`.
  const people = text.match(/\bGIT_(AUTHOR|COMMITTER)(?=_IDENT)/g) ?? [];
  return [...named, ...people.flatMap((who) => [`${who}_NAME`, `${who}_EMAIL`])];
}

/** The words of a line that has quotes and backslashes, but no other shell syntax. */
export function splitWords(line: string): string[] {
  const words = line.match(/(?:'[^']*'|"(?:\\[^]|[^"\\])*"|\\[^]|\S)+/g) ?? [];
  return words.map((word) =>
    word.replace(
      /'([^']*)'|"((?:\\[^]|[^"\\])*)"|\\([^])/g,
      (_, single?: string, double?: string, escaped?: string) =>
        single ?? double?.replace(/\\(["\\])/g, "$1") ?? escaped ?? "",
    ),
  );
}
