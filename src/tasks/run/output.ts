import { stripVTControlCharacters } from "node:util";
import type { Site } from "../../checkout/environment.js";
import { maskSecrets } from "../../checks/secrets/mask.js";
import { formatSize } from "../../text/units.js";
import { colourCode } from "../../text/visible.js";

const keptAtEachEnd = 32 * 1024;
const shownLive = 8 * 1024;

/** The start and the end of what a task prints, in constant memory. */
export interface Output {
  add(chunk: Buffer): void;
  text(): string;
  /** The last few KB. */
  tail(): string;
}

export function createOutput(): Output {
  let head = Buffer.alloc(0);
  let tail: Buffer = Buffer.alloc(0);
  let total = 0;
  return {
    add(chunk) {
      total += chunk.length;
      const room = keptAtEachEnd - head.length;
      if (room > 0) head = Buffer.concat([head, chunk.subarray(0, room)]);
      const rest = chunk.subarray(Math.max(0, room));
      tail = (rest.length < keptAtEachEnd ? Buffer.concat([tail, rest]) : rest).subarray(
        -keptAtEachEnd,
      );
    },
    tail: () =>
      Buffer.concat([tail.length < shownLive ? head : Buffer.of(), tail])
        .subarray(-shownLive)
        .toString(),
    text() {
      const lost = total - head.length - tail.length;
      if (lost === 0) return Buffer.concat([head, tail]).toString();
      // Half a word at a cut could be half a secret, which masking would not recognise.
      const start = head.toString().replace(/(?<=\s)\S{1,2000}$/, "");
      const end = tail.toString().replace(/^\S{1,2000}/, "");
      return `${start}\n... ${formatSize(lost)} left out ...\n${end}`;
    },
  };
}

/** Without colours, redrawn lines and secrets, and with paths that lead to the user's own files. */
export function presentOutput(text: string, site: Pick<Site, "folder" | "root">): string {
  return maskSecrets(tidy(stripVTControlCharacters(text), site));
}

/** As `presentOutput`, in colour. Undefined if it has none, or a colour splits a secret or a path. */
export function presentInColour(
  text: string,
  site: Pick<Site, "folder" | "root">,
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

/** For the live list. A word at a cut, or one still being written, could be half a secret. */
export function presentTail(text: string, site: Pick<Site, "folder" | "root">): string {
  const whole = text.replace(/[\w+/=-]{12,200}$|(?<=:\/\/[^\s/:]{0,100}:)[^\s/@]{1,256}$/, "");
  return presentInColour(whole, site) ?? presentOutput(whole, site);
}

function tidy(text: string, { folder, root }: Pick<Site, "folder" | "root">): string {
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
