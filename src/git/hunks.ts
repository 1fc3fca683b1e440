// Runs git's line diff, for the changed line ranges of blobs or for a readable patch.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { gitLines, gitText, streamGit, unexpectedOutput } from "./run.js";
import type { Scratch } from "./scratch.js";

/** `count` lines from `first`, counted from 1. With a count of 0, the gap before that line. */
export interface Span {
  first: number;
  count: number;
}

/** A range of lines in the old blob, and the range that replaces it in the new blob. */
export interface Hunk {
  before: Span;
  after: Span;
}

export interface BlobPair {
  before: string;
  after: string;
}

/**
 * The lines in which each pair differs, by git's own diff. The blobs go into two temporary trees
 * with numbers as names, so that two processes serve any number of pairs, and no file name or
 * attribute affects the result.
 */
export async function diffBlobs(scratch: Scratch, pairs: BlobPair[]): Promise<Hunk[][]> {
  const hunks = pairs.map((): Hunk[] => []);
  if (pairs.length === 0) return hunks;
  const context = scratch.isolatedGit();
  const treeListing = (side: keyof BlobPair): string =>
    pairs.map((pair, index) => `100644 blob ${pair[side]}\t${index}\n`).join("");
  const input = `${treeListing("before")}\n${treeListing("after")}`;
  const trees = await gitLines(context, ["mktree", "--batch", "--missing"], { input });
  if (trees.length !== 2) throw unexpectedOutput("two trees");
  const command = ["diff-tree", "-p", "-U0", "--text", "--no-renames", "--indent-heuristic"];
  await streamGit(context, [...command, ...trees], {}, createHunkParser(hunks));
  return hunks;
}

/** As `diffBlobs`, for texts. Their blobs are stored in the scratch repository only. */
export async function diffTexts(scratch: Scratch, pairs: [string, string][]): Promise<Hunk[][]> {
  if (pairs.length === 0) return [];
  const folder = scratch.newFolder();
  const names = pairs.flat().map((text, index) => {
    writeFileSync(join(folder, String(index)), text, "latin1");
    return `${index}\n`;
  });
  const command = ["hash-object", "-w", "--no-filters", "--stdin-paths"];
  const oids = await gitLines(scratch.isolatedGit(folder), command, { input: names.join("") });
  return diffBlobs(
    scratch,
    pairs.map((_, index) => ({ before: oids[2 * index] ?? "", after: oids[2 * index + 1] ?? "" })),
  );
}

// Returns a function that parses a patch chunk by chunk, and fills `hunks` from these lines:
// diff --git a/7 b/7
// @@ -3,0 +4,2 @@ context
// Content always follows a +, - or \, so only the first bytes of each line need keeping.
export function createHunkParser(hunks: Hunk[][]): (chunk: Buffer) => void {
  const longestHeader = 64;
  let lineStart = "";
  let current: Hunk[] | undefined;

  function readLine(line: string): void {
    if (line.startsWith("diff ")) current = hunks[Number(/ a\/(\d+) /.exec(line)?.[1])];
    if (!line.startsWith("@@")) return;
    const found = /^@@ -(\d+)(?:,(\d+))? \+(\d+)(?:,(\d+))? @@/.exec(line);
    if (!found || !current) throw unexpectedOutput("a hunk's line numbers");
    current.push({ before: toSpan(found[1], found[2]), after: toSpan(found[3], found[4]) });
  }

  return (chunk) => {
    for (let at = 0; at < chunk.length;) {
      const newline = chunk.indexOf(10, at);
      const end = newline < 0 ? chunk.length : newline;
      lineStart += chunk.toString(
        "latin1",
        at,
        Math.min(end, at + longestHeader - lineStart.length),
      );
      if (newline < 0) return;
      readLine(lineStart);
      lineStart = "";
      at = newline + 1;
    }
  };
}

/** For an empty span, git names the line before the gap. */
function toSpan(first = "", count = "1"): Span {
  return { first: Number(first) + Number(count === "0"), count: Number(count) };
}

/** A patch for people to read. The user's git settings do not affect it. */
export function formatPatch(scratch: Scratch, before: string, after: string): Promise<string> {
  return gitText(scratch.isolatedGit(), ["diff-tree", "-p", "--no-renames", before, after], {
    config: ["core.quotePath=false"],
  });
}
