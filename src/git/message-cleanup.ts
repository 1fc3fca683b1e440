// Reproduces git's cleanup of a commit message, so that the commit-msg hook checks the text that
// git will store.
import { gitVersion, type Repository } from "./repository.js";
import { gitLines } from "./run.js";

const scissors = " ------------------------ >8 ------------------------";

export interface MessageCleanup {
  /** The value of `commit.cleanup`. */
  mode: string;
  commentPrefix: string;
  isEdited: boolean;
}

/** Git does not tell the hook about `--cleanup`, so the `commit.cleanup` setting is used. */
export async function readMessageCleanup(
  repository: Repository,
): Promise<MessageCleanup & { encoding?: string }> {
  const keys = "^(commit\\.cleanup|core\\.comment(char|string)|i18n\\.commitencoding)$";
  const settings = await gitLines(repository, ["config", "--get-regexp", keys], { allow: [1] });
  const hasString = settings.some((line) => line.startsWith("core.commentstring"));
  const commentKey = hasString
    ? commentKeyPrefix(await gitVersion(repository))
    : "core.commentchar";
  const lastValue = (key: string): string | undefined =>
    settings.findLast((line) => line.startsWith(key))?.replace(/^\S+ ?/, "");
  return {
    mode: lastValue("commit.cleanup") ?? "default",
    commentPrefix: lastValue(commentKey) ?? "#",
    // Git sets GIT_EDITOR to ":" for its hooks when it opens no editor.
    isEdited: repository.env.GIT_EDITOR !== ":",
    encoding: lastValue("i18n."),
  };
}

/**
 * The prefix of the config keys from which this git version reads its comment character. Since
 * 2.45, the later of `core.commentChar` and `core.commentString` wins.
 */
export function commentKeyPrefix(version: string): string {
  const [major = 0, minor = 0] = version.match(/\d+/g)?.map(Number) ?? [];
  return major > 2 || minor >= 45 ? "core.comment" : "core.commentchar";
}

/** The message that git will store, from the file that the commit-msg hook is given. */
export function cleanMessage(
  raw: string,
  { mode, commentPrefix, isEdited }: MessageCleanup,
): string {
  const lines = raw.split("\n");
  const prefix =
    commentPrefix.toLowerCase() === "auto" ? detectCommentPrefix(lines) : commentPrefix;
  const cut = lines.findIndex((line) => line.trimEnd() === prefix + scissors);
  const kept = cut < 0 ? lines : lines.slice(0, cut);
  if (mode === "verbatim") return kept.join("\n");
  // The user may have chosen `:` as editor, so look for git's template too. It ends in a bare
  // comment character.
  const hasTemplate = isEdited || cut >= 0 || raw.endsWith(`\n${prefix}\n`);
  const stripsComments = mode === "strip" || (mode === "default" && hasTemplate);
  const text = kept
    .filter((line) => !(stripsComments && line.startsWith(prefix)))
    .map((line) => line.replace(/(?<![ \t\r])[ \t\r]+$/, ""))
    .join("\n")
    .replace(/\n{3,}/g, "\n\n")
    .replace(/^\n+|\n+$/g, "");
  return text && `${text}\n`;
}

/**
 * Detects the comment character under `auto`, where git picks one that starts no line of the
 * message and writes its template with it.
 */
function detectCommentPrefix(lines: string[]): string {
  const marked =
    lines.find((line) => line.trimEnd().slice(1) === scissors) ??
    lines.findLast((line) => /^[#;@!$%^&|:]\r?$/.test(line));
  return marked?.charAt(0) ?? "\0";
}
