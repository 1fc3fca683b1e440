// Writes and reads the record from which `fix --undo` restores files. A user's unstaged work may
// survive only there, so every later release must read it. The record is JSON, in the shape of
// `UndoRecord`.
import { createHash } from "node:crypto";
import { appendFileSync, mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Repository } from "../git/repository.js";
import { isAbsent } from "../snapshot/types.js";
import { isRecord } from "../system/collections.js";
import { errorMessage, StagegateError } from "../system/errors.js";
import { readIfPresent } from "../system/files.js";
import type { Fix } from "./types.js";

export interface UndoRecord {
  /** 2 only if the fix added or deleted a file, which a reader of version 1 would get wrong. */
  version: 1 | 2;
  /**
   * Whether the fixes went to an index that git discards if the commit fails, as under `commit -a`.
   */
  temporaryIndex: boolean;
  /** HEAD at the time of the fix. If HEAD is still the same, no commit has been made since. */
  head?: string;
  files: UndoFile[];
}

/**
 * One fixed file. `Content` is a Buffer while the record is written, and Base64 in the record.
 * In version 2, the missing side of an added or deleted file has the mode `000000`, and under
 * `working` it has `absent`.
 */
export interface UndoFile<Content = string> {
  path: string;
  /** `content` is kept here because git prunes a blob that nothing refers to. */
  before: { mode: string; oid: string; content: Content };
  after: { mode: string; oid: string };
  /**
   * The working file before and after the fix. Absent if the fix left it alone. `before.content` is
   * omitted if it equalled the staged blob.
   */
  working?: {
    before: { mode: number; content?: Content; absent?: true };
    after: { mode: number; sha256?: string; absent?: true };
  };
  /** See `checksumFor`. The first releases wrote none. */
  checksum?: string;
}

/** Writes a new record to a temporary file. */
export interface UndoWriter {
  add(file: UndoFile<Buffer>): void;
  /** Finishes the temporary file. This may fail on a full disk. */
  close(): void;
  /** Moves the temporary file into place, replacing the record of the previous fix. */
  publish(): void;
  discard(): void;
}

// A multiple of three, so that Base64 pads only the last piece.
const pieceLength = 3 * 65536;

export function undoPath({ gitFolder }: Repository): string {
  return join(gitFolder, "stagegate", "undo.json");
}

export function sha256(content: Buffer): string {
  return createHash("sha256").update(content).digest("hex");
}

export function startUndoRecord(repository: Repository, fixes: Fix[]): UndoWriter {
  const temporaryIndex = repository.indexFile.endsWith(".lock");
  const version = fixes.some(({ before, after }) => isAbsent(before) || isAbsent(after)) ? 2 : 1;
  const pending = `${undoPath(repository)}.${process.pid}.tmp`;
  try {
    mkdirSync(dirname(pending), { recursive: true });
    writeFileSync(
      pending,
      `${JSON.stringify({ version, temporaryIndex, head: repository.head }).slice(0, -1)},"files":[`,
      {
        mode: 0o600,
      },
    );
  } catch (error) {
    throw new StagegateError(
      `no fix was made, as its undo record cannot be written: ${errorMessage(error)}`,
      `Make ${dirname(pending)} a writable folder with free space, then try again.`,
    );
  }
  let count = 0;
  return {
    add(file) {
      // Contents are written in pieces, because a large Base64 string would be copied several
      // times. A NUL marks the place of each content in the JSON.
      const contents = [file.before.content, file.working?.before.content];
      const marked = (state: { content?: Buffer }): object => ({
        ...state,
        content: state.content && "\0",
      });
      const outline = {
        ...file,
        before: marked(file.before),
        working: file.working && { ...file.working, before: marked(file.working.before) },
        checksum: checksumFor(file, file.working?.before.content ?? Buffer.of()),
      };
      let text = `${count++ > 0 ? "," : ""}\n`;
      for (const [index, part] of JSON.stringify(outline)
        .split(/(?<="content":")\\u0000/)
        .entries()) {
        text += part;
        const content = contents[index] ?? Buffer.of();
        for (let at = 0; at < content.length; at += pieceLength) {
          if (at > 0) appendFileSync(pending, text);
          text = (at > 0 ? "" : text) + content.toString("base64", at, at + pieceLength);
        }
      }
      appendFileSync(pending, text);
    },
    close: () => appendFileSync(pending, "\n]}\n"),
    publish: () => renameSync(pending, undoPath(repository)),
    discard: () => rmSync(pending, { force: true }),
  };
}

export function readUndoRecord(repository: Repository): UndoRecord {
  const path = undoPath(repository);
  const bytes = readIfPresent(path);
  if (!bytes)
    throw new StagegateError(
      "there is no fix to undo",
      "Only the last fix can be undone, and only once.",
    );
  const record = parse(bytes);
  if (isRecord(record) && typeof record.version === "number" && record.version > 2) {
    throw new StagegateError(
      `${path} is of version ${record.version}, from a newer stagegate`,
      "Upgrade stagegate, then undo again.",
    );
  }
  if (
    isRecord(record) &&
    (record.version === 1 || record.version === 2) &&
    Array.isArray(record.files) &&
    record.files.every((file) => isUndoFile(file) && isIntact(file))
  ) {
    return record as unknown as UndoRecord;
  }
  throw new StagegateError(
    `${path} is damaged, so nothing was changed`,
    "Keep the fix, or change the files back by hand. The record is JSON, with their earlier contents in Base64.",
  );
}

function parse(bytes: Buffer): unknown {
  try {
    // Each file is on its own line and is parsed alone, because the whole record may exceed the
    // maximum length of a string.
    const lines: string[] = [];
    for (let start = 0; start < bytes.length;) {
      const end = bytes.indexOf("\n", start) + 1 || bytes.length;
      lines.push(bytes.toString("utf8", start, (start = end)));
    }
    if (!lines[0]?.endsWith('"files":[\n')) return JSON.parse(lines.join(""));
    const files = lines.slice(1, -1).map((line): unknown => JSON.parse(line.replace(/,\n$/, "")));
    return { ...(JSON.parse(lines[0] + lines.at(-1)) as object), files };
  } catch {
    return undefined;
  }
}

/** Whether the earlier contents match their hashes. Undoing must never write damage over a file. */
function isIntact(file: UndoFile): boolean {
  const { before, working } = file;
  const staged = Buffer.from(before.content, "base64");
  const blob = createHash(before.oid.length === 64 ? "sha256" : "sha1");
  if (
    !isAbsent(before) &&
    blob.update(`blob ${staged.length}\0`).update(staged).digest("hex") !== before.oid
  )
    return false;
  const content = working?.before.content ?? "";
  if (
    typeof content !== "string" ||
    ![before, file.after].every(({ mode }) => /^[01]\d{5}$/.test(mode))
  )
    return false;
  const bytes = Buffer.from(content, "base64");
  return file.checksum === undefined
    ? bytes.toString("base64") === content
    : file.checksum === checksumFor(file, bytes);
}

/** Covers all that the blob's id does not. */
function checksumFor(
  { path, before, after, working }: UndoFile<unknown>,
  workingContent: Buffer,
): string {
  const states = [working?.before, working?.after].map((state) => [state?.mode, state?.absent]);
  const fields = [
    path,
    before.mode,
    before.oid,
    after.mode,
    after.oid,
    states,
    sha256(workingContent),
  ];
  return sha256(Buffer.from(JSON.stringify(fields)));
}

function isUndoFile(file: unknown): file is UndoFile {
  if (!isRecord(file) || !isRecord(file.before) || !isRecord(file.after)) return false;
  const { path, before, after, working } = file;
  const isWorkingValid =
    working === undefined ||
    (isRecord(working) &&
      isRecord(working.before) &&
      isRecord(working.after) &&
      typeof working.before.mode === "number");
  return (
    isWorkingValid &&
    [path, before.mode, before.oid, before.content, after.mode, after.oid].every(
      (value) => typeof value === "string",
    )
  );
}
