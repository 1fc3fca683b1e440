// Makes untrusted text safe to print, by escaping the characters that a terminal would act on or
// hide.

/** Controls, zero-width and bidirectional marks, line separators, and bytes that are not UTF-8. */
const unsafe =
  /[\x00-\x1f\x7f-\x9f\u061c\u200b\u200e\u200f\u2028-\u202e\u2060-\u2069\ufeff\ud800-\udfff]/gu;
const named: Record<string, string> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };

/** Escapes every character that a terminal would act on or hide, including newlines and tabs. */
export function visible(text: string): string {
  return text.replace(
    unsafe,
    (character) => named[character] ?? escapeCode(character.charCodeAt(0)),
  );
}

/** Like `visible`, but keeps newlines and tabs, for text of several lines. */
export function visibleLines(text: string): string {
  return text.replace(/[^\n\t]+/g, visible);
}

function escapeCode(code: number): string {
  const isByte = code < 0x80 || (code >= 0xdc80 && code <= 0xdcff);
  return isByte
    ? `\\x${(code & 0xff).toString(16).padStart(2, "0")}`
    : `\\u${code.toString(16).padStart(4, "0")}`;
}

/** Matches a terminal's code for a colour or a style. `split` puts the codes at the odd indexes. */
export const colourCode = /(\x1b\[[\d;:]{0,60}m)/;

/** Like `visibleLines`, but keeps colour codes, and resets the colour at the end of the text. */
export function visibleInColour(text: string): string {
  const pieces = text
    .split(colourCode)
    .map((piece, index) => (index % 2 ? piece : visibleLines(piece)));
  return pieces.join("") + (pieces.length > 1 ? "\x1b[0m" : "");
}
