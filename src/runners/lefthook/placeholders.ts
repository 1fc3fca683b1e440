// Rewrites lefthook's placeholders, such as {staged_files} and {1}, into what a task's command
// uses.
import { hookInfo } from "../../git/hooks.js";
import { enclosuresAt, type Enclosure } from "../../shell/parse.js";
import { Unsupported } from "../conversion.js";

type Quote = "" | "'" | '"';

/** Matches lefthook's placeholders for lists of files. */
export const fileListPlaceholder = /\{(staged_files|push_files|all_files|files)\}/g;

/**
 * A shell line that sets $quoted_names to the file names as lefthook inserts them: in one string,
 * each quoted if it needs quotes.
 */
const quotedNames = String.raw`quoted_names=$(printf '%s\n' {files} | sed "/[^A-Za-z0-9_@%+=:,./-]/{s/'/'\\\\''/g;s/.*/'&'/;}" | paste -sd ' ' -)`;

/** Replaces lefthook's placeholders for lists of files and for git's arguments. */
export function convertPlaceholders(line: string, hook: string): string {
  const count = hookInfo(hook)?.args ?? 0;
  // A number above the count of git's arguments is no placeholder, as in the regex `[0-9]{4}`.
  const placeholder = new RegExp(
    `(["']?)${fileListPlaceholder.source}\\1|(?<!\\$)\\{([0-${count}])\\}`,
    "g",
  );
  const hasFiles = line.search(fileListPlaceholder) >= 0;
  const usesOwnArguments = /\$\{?[1-9@*]/.test(line);
  const areArgumentsTaken = hasFiles || usesOwnArguments || /\(\)|\b(shift|set --)/.test(line);
  const argumentVariable = (number: number): string =>
    areArgumentsTaken ? `\${STAGEGATE_ARG${number}}` : `\${${number}}`;

  const replaced = line.replace(
    placeholder,
    (_, around: string | undefined, list: unknown, digit: string, offset: number) => {
      const open = enclosuresAt(line, offset).map(({ kind }) => kind);
      const quote = innermostQuote(open);
      if (list === undefined) {
        const numbers = digit === "0" ? [1, 2, 3].slice(0, count) : [Number(digit)];
        const variables = numbers.map(argumentVariable);
        // Git passes a hook up to three arguments, and a missing one must not become an empty one.
        if (quote === "" && digit === "0" && !areArgumentsTaken) return count > 0 ? '"$@"' : "";
        if (quote !== "") return expandInside(quote, variables.join(" "));
        return variables.map((variable) => `"${variable.replace(/[{}]/g, "")}"`).join(" ");
      }
      if (quote === "" && !open.includes("function") && !replacesArguments(line.slice(0, offset)))
        return "{files}";
      if (quote === "" || open.includes("here-document"))
        throw new Unsupported("its list of files is inside a function or a here-document");
      const mark = around ?? "";
      const within = enclosuresAt(line, offset + mark.length).map(({ kind }) => kind);
      return mark + expandInside(innermostQuote(within), "${quoted_names}") + mark;
    },
  );
  if (replaced.includes("${quoted_names}")) return `${quotedNames}\n${replaced}`;
  // Under lefthook, `$1` is empty. In a commit message hook, the author meant the message file.
  const mustClear = usesOwnArguments && !hasFiles && count > 0 && !hook.endsWith("-msg");
  return mustClear ? `set --; ${replaced}` : replaced;
}

/** Spells variables so that they expand, without word splitting, inside this kind of quote. */
function expandInside(quote: Quote, variables: string): string {
  if (quote === "") return `"${variables}"`;
  return quote === '"' ? variables : `'"${variables}"'`;
}

/** Whether the text has `shift` or `set --`. Both change `"$@"`, which `{files}` stands for. */
function replacesArguments(text: string): boolean {
  return /(^|[\s;])(shift|set --)(?=\s|;).*[;\n]/.test(text);
}

/** A here-document expands variables as double quotes do. */
function innermostQuote(open: Enclosure[]): Quote {
  const last = open.at(-1);
  return last === "'" ? "'" : last === '"' || last === "here-document" ? '"' : "";
}
