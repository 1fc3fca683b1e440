// Cleans up a task's captured output for display.
import { stripVTControlCharacters } from "node:util";
import type { CommandLocation } from "../../checkout/environment.js";
import { maskSecrets } from "../../checks/secrets/mask.js";
import { colourCode } from "../../text/visible.js";

/** Removes colours and redrawn lines, masks secrets, and points paths at the user's own files. */
export function presentOutput(
  text: string,
  site: Pick<CommandLocation, "folder" | "root">,
): string {
  return maskSecrets(tidy(stripVTControlCharacters(text), site));
}

/**
 * As `presentOutput`, but keeps colours. Undefined if there are none, or a colour splits a secret
 * or a path.
 */
export function presentInColour(
  text: string,
  site: Pick<CommandLocation, "folder" | "root">,
): string | undefined {
  if (!text.includes("\x1b[")) return undefined;
  const pieces = text
    .split(colourCode)
    .map((piece, index) => (index % 2 ? piece : stripVTControlCharacters(piece)));
  const coloured = maskSecrets(tidy(pieces.join(""), site));
  return stripVTControlCharacters(coloured).trim() === presentOutput(text, site).trim()
    ? coloured
    : undefined;
}

/**
 * The latest output, for the live progress list. An unfinished last word is dropped, since it could
 * be half a secret.
 */
export function presentTail(text: string, site: Pick<CommandLocation, "folder" | "root">): string {
  const whole = text.replace(/[\w+/=-]{12,200}$|(?<=:\/\/[^\s/:]{0,100}:)[^\s/@]{1,256}$/, "");
  return presentInColour(whole, site) ?? presentOutput(whole, site);
}

function tidy(text: string, { folder, root }: Pick<CommandLocation, "folder" | "root">): string {
  const redrawn = text
    .split(/\r*\n/)
    .map((line) => line.slice(line.lastIndexOf("\r", line.length - 2) + 1).replace(/\r$/, ""))
    .join("\n");
  const spellings = [
    (path: string): string => path,
    (path: string): string => encodeURI(path.replaceAll("\\", "/")),
  ];
  return spellings
    .reduce((now, spell) => now.replaceAll(spell(folder), () => spell(root)), redrawn)
    .replace(/^\n+/, "")
    .trimEnd();
}
