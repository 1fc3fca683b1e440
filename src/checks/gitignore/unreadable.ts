// Finds a .gitignore, .gitattributes or .editorconfig that is stored in a form in which its rules
// cannot be read.
import { decodeText, firstInvalidByte, hasUtf16Bom } from "../../text/decode.js";
import { baseName } from "../../text/paths.js";
import { lfsObjectSize } from "../file-kinds/lfs-pointer.js";
import { replaceRange, type ContentFile, type ContentProblem } from "../support/check.js";

/** The program that reads each kind of rule file. */
export const ruleFileReaders = new Map([
  [".gitignore", "git"],
  [".gitattributes", "git"],
  [".editorconfig", "EditorConfig"],
]);

export function findUnreadable(file: ContentFile): ContentProblem | undefined {
  const { path, text, isBinary } = file;
  const name = baseName(path);
  const reader = ruleFileReaders.get(name);
  if (isBinary) {
    return {
      message: `holds UTF-16 text, which ${reader} cannot read`,
      hint: "Windows PowerShell's > and >> write UTF-16. Save the file as UTF-8, then stage it again.",
      // Rules in the other two files change how files are stored, so a person must turn them on.
      edits: name === ".gitignore" ? conversionToUtf8(file) : undefined,
    };
  }
  if (lfsObjectSize(text) !== undefined) {
    return {
      message: `is stored in Git LFS, so ${reader} may read the pointer instead of the rules`,
      hint: `Add the line "${name} !filter" to the end of .gitattributes and stage that, then run git add --renormalize on this file.`,
    };
  }
  // A CR that is doubled or in brackets belongs to a rule, as in the one for the icon file of macOS.
  if (!text.includes("\n") && /[^\r[]\r+[^\r\]]/.test(text)) {
    return {
      message: `has only CR between its lines, which ${reader} reads as one line`,
      hint: "Save the file with LF or CRLF line endings, then stage it again.",
    };
  }
  if (name === ".gitattributes" && /^\xef\xbb\xbf[ \t]*[^\s#]/.test(text)) {
    return {
      offset: 0,
      message: "a byte-order mark hides this rule from git at checkout",
      hint: "Save the file as UTF-8 without a byte-order mark, then stage it again.",
    };
  }
  return undefined;
}

function conversionToUtf8({ bytes, text }: ContentFile): ContentProblem["edits"] {
  const decoded = hasUtf16Bom(bytes) ? decodeText(bytes) : undefined;
  // PowerShell's >> appends UTF-16 to a UTF-8 file. For ASCII rules, dropping the NULs undoes that.
  const fixed =
    decoded === undefined
      ? text.replace(/\xff\xfe|\0/g, "")
      : Buffer.from(decoded).toString("latin1");
  // UTF-32 also starts with the mark of UTF-16, and would keep its NULs.
  const isSafe = !fixed.includes("\0") && firstInvalidByte(Buffer.from(fixed, "latin1")) < 0;
  return isSafe ? replaceRange(0, text.length, fixed) : undefined;
}
