import { gitLines, gitText, streamGit, unexpectedOutput } from "./run.js";
import type { Scratch } from "./scratch.js";

/** Lines `first` to `last` of the new blob, counted from 1. */
export type LineRange = [first: number, last: number];

export interface BlobPair {
  before: string;
  after: string;
}

/**
 * The lines that each pair adds, by git's own diff. The blobs go into two made-up trees under
 * numbers, so that two processes serve any pairs, and no name or attribute has a say.
 */
export async function addedRanges(scratch: Scratch, pairs: BlobPair[]): Promise<LineRange[][]> {
  const ranges = pairs.map((): LineRange[] => []);
  if (pairs.length === 0) return ranges;
  const context = scratch.isolatedGit();
  const treeOf = (side: keyof BlobPair): string =>
    pairs.map((pair, index) => `100644 blob ${pair[side]}\t${index}\n`).join("");
  const input = `${treeOf("before")}\n${treeOf("after")}`;
  const trees = await gitLines(context, ["mktree", "--batch", "--missing"], { input });
  if (trees.length !== 2) throw unexpectedOutput("two trees");
  const command = ["diff-tree", "-p", "-U0", "--text", "--no-renames", "--indent-heuristic"];
  await streamGit(context, [...command, ...trees], {}, createHunkParser(ranges));
  return ranges;
}

// diff --git a/7 b/7
// @@ -3,0 +4,2 @@ context
// Content always follows a +, - or \, so only the first bytes of each line need keeping.
export function createHunkParser(ranges: LineRange[][]): (chunk: Buffer) => void {
  const longestHeader = 64;
  let opening = "";
  let current: LineRange[] | undefined;

  function readLine(line: string): void {
    if (line.startsWith("diff ")) current = ranges[Number(/ a\/(\d+) /.exec(line)?.[1])];
    if (!line.startsWith("@@")) return;
    const [, first, count = "1"] = /^@@ -[\d,]+ \+(\d+)(?:,(\d+))? @@/.exec(line) ?? [];
    if (!first || !current) throw unexpectedOutput("a hunk's line numbers");
    if (count !== "0") current.push([Number(first), Number(first) + Number(count) - 1]);
  }

  return (chunk) => {
    for (let at = 0; at < chunk.length;) {
      const feed = chunk.indexOf(10, at);
      const end = feed < 0 ? chunk.length : feed;
      opening += chunk.toString("latin1", at, Math.min(end, at + longestHeader - opening.length));
      if (feed < 0) return;
      readLine(opening);
      opening = "";
      at = feed + 1;
    }
  };
}

/** A patch for people to read, which no personal setting shapes. */
export function diffTrees(scratch: Scratch, before: string, after: string): Promise<string> {
  return gitText(scratch.isolatedGit(), ["diff-tree", "-p", "--no-renames", before, after], {
    config: ["core.quotePath=false"],
  });
}
