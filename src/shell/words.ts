// Extracts words and variable names from a command line or a script, without a full parse.

/**
 * The words that may name a program, a script or a folder, erring towards too many. Options are
 * kept, since they explain the words after them.
 */
export function extractWords(text: string, env: NodeJS.ProcessEnv): string[] {
  const code = withoutComments(text)
    .replace(/^#!/, "")
    .replace(
      /\$\{(\w+):?[-=]([^}]*)\}/g,
      (_, name: string, fallback: string) => env[name] || fallback,
    );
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

function withoutComments(text: string): string {
  return text.replace(/^\s*(#(?!!)|\/\/ ).*/gm, "");
}

/** The environment variables that a shell, JavaScript or Python script reads by name. */
export function variablesReadBy(text: string): string[] {
  return text.match(/(?<=\$\{?|\benv\.|env(iron)?(\.get)?[[(]["'])\w+/g) ?? [];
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
