// The `conflict-markers` check: reports the `<<<<<<<` lines of an unresolved merge conflict.
import { memoize } from "../system/collections.js";
import { defineCheck, type ContentFile } from "./support/check.js";
import { linesOption } from "./support/options.js";

const markersOfSize = memoize(
  (size: number) => new RegExp(`(?<![^\\n])([<|=>])\\1{${size - 1}}( [^\\r\\n]|[ \\r]*$)`, "gm"),
);
// A quick first test for any marker. Spelling the repeat out, instead of using `{n}`, lets the
// search skip ahead, which is several times faster. It stops at 8 characters, because a longer
// repeat would be slow on a file full of these characters.
const quickTestForSize = memoize((size: number) => new RegExp("[<|>]".repeat(Math.min(size, 8))));

export const conflictMarkers = defineCheck({
  id: "conflict-markers",
  summary: "The markers of an unresolved conflict.",
  hint: "Keep the lines you want, delete the <<<<<<<, ======= and >>>>>>> lines, then stage the file again.",
  caveats: [
    "Works outside a merge too, as after `git stash pop`, and also finds the `|||||||` of the diff3 style.",
    "A lone `=======` is a heading's underline, not a marker.",
    "For a file that shows markers on purpose, set `conflict-marker-size=32` in `.gitattributes`. Markers of the usual seven characters then pass.",
  ],
  recommended: "error",
  stricterWith: "conflict-marker-size",
  options: { ...linesOption },

  scanner: () =>
    function* (file) {
      if (file.isBinary) return;
      for (const markers of findConflicts(file)) {
        const offset = markers.find((marker) => file.inScope(marker));
        if (offset !== undefined) yield { offset, message: "conflict marker" };
      }
    },
});

/**
 * Yields the offsets of each conflict's markers. An incomplete conflict counts if its marker has a
 * label, as in `<<<<<<< HEAD`.
 */
function* findConflicts({ text, attributes }: ContentFile): Generator<number[]> {
  const given = Number(attributes["conflict-marker-size"]);
  const size = Number.isInteger(given) && given > 0 && given <= 1000 ? given : 7;
  if (!quickTestForSize(size).test(text)) return;

  let open: { markers: number[]; isLabelled: boolean; isDivided: boolean } | undefined;
  for (const { 1: character, 2: rest = "", index } of text.matchAll(markersOfSize(size))) {
    const isLabelled = rest.trim() !== "";
    if (character === "<") {
      if (open?.isLabelled) yield open.markers;
      open = { markers: [index], isLabelled, isDivided: false };
    } else if (!open) {
      if (isLabelled && character !== "=") yield [index];
    } else {
      open.markers.push(index);
      open.isDivided ||= character === "=";
      if (character !== ">") continue;
      if (open.isLabelled || isLabelled || open.isDivided) yield open.markers;
      open = undefined;
    }
  }
  if (open?.isLabelled) yield open.markers;
}
