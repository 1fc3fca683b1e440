// The `binary-files` check: reports new binary content.
import { hasNewContent } from "../snapshot/types.js";
import { hasUtf16Bom } from "../text/decode.js";
import { defineCheck } from "./support/check.js";

export const binaryFiles = defineCheck({
  id: "binary-files",
  summary: "Binary content outside `exclude`.",
  hint: "Git cannot show or merge changes to it. Take it out of the commit, allow it in the policy, or store it with Git LFS.",
  caveats: [
    "Binary means a NUL byte anywhere. UTF-16 text, LFS pointers and files that are only moved pass.",
  ],
  checksEachCommit: true,
  options: {},

  reads: hasNewContent,

  scanner: () =>
    function* ({ isBinary, bytes }) {
      if (!isBinary || hasUtf16Bom(bytes)) return;
      yield {
        message: "binary content",
        suggestions: [{ action: "unstage" }, { action: "allow" }, { action: "lfs" }],
      };
    },
});
