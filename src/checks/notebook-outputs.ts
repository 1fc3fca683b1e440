// The `notebook-outputs` check: reports and clears outputs and execution counts in Jupyter files.
import type { Node, ParseError } from "jsonc-parser";
import type { Edit } from "../findings/repair.js";
import { defineCheck } from "./support/check.js";
import { fixOption } from "./support/options.js";

export const notebookOutputs = defineCheck({
  id: "notebook-outputs",
  summary: "Outputs and execution counts in Jupyter notebooks.",
  hint: "Outputs bloat the history and can leak data. Clear all outputs, save, then stage the notebook again.",
  caveats: [
    "A cell whose metadata has `keep_output: true` is skipped. A notebook in Git LFS is skipped.",
    "The fix empties the outputs and leaves every other byte as it is. It clears them in your working file too; `stagegate fix --undo` brings them back.",
    "A notebook that is over the limit of `large-files` only with its outputs is reported here, and measured after the fix.",
  ],
  shrinksFiles: true,
  options: { ...fixOption },

  reads: ({ path }) => /\.ipynb$/i.test(path),

  async scanner() {
    const { parseTree } = await import("jsonc-parser");
    return function* ({ text, attributes }) {
      if (attributes.filter === "lfs") return;
      const errors: ParseError[] = [];
      const notebook = parseTree(text.replace(/^\xef\xbb\xbf/, "   "), errors);
      if (errors[0]) {
        yield {
          offset: errors[0].offset,
          level: "warn",
          message: "not checked: the notebook is not valid JSON",
          hint: "Fix the JSON at that place.",
        };
        return;
      }
      for (const [index, cell] of (member(notebook, "cells")?.children ?? []).entries()) {
        if (member(member(cell, "metadata"), "keep_output")?.value === true) continue;
        const [outputs, count] = [member(cell, "outputs"), member(cell, "execution_count")];
        const hasOutputs = outputs?.children?.length;
        const edits = [
          ...(count && count.type !== "null" ? [overwrite(count, "null")] : []),
          ...(hasOutputs ? [overwrite(outputs, "[]")] : []),
        ];
        const message = `cell ${index + 1} has ${hasOutputs ? "output" : "an execution count"}`;
        if (edits[0]) yield { offset: edits[0].start, message, edits: () => edits };
      }
    };
  },
});

function member(object: Node | undefined, key: string): Node | undefined {
  if (object?.type !== "object") return undefined;
  return object.children?.find(({ children }) => children?.[0]?.value === key)?.children?.[1];
}

function overwrite({ offset, length }: Node, text: string): Edit {
  return { start: offset, end: offset + length, text };
}
