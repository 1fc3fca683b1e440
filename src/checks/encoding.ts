// The `encoding` check: reports byte-order marks, invalid UTF-8 and bidirectional controls.
import { isUtf8 } from "node:buffer";
import { firstInvalidByte, hasUtf16Bom } from "../text/decode.js";
import { iterateLines } from "../text/lines.js";
import { defineCheck, replaceRange } from "./support/check.js";
import { isGenerated } from "./support/generated.js";
import { hadProblemBefore } from "./support/old-problems.js";
import { fixOption, linesOption } from "./support/options.js";
import { editorConfigOption, generatedOption, isFiltered } from "./support/whitespace.js";

// U+202A to U+202E and U+2066 to U+2069, as UTF-8 bytes.
const bidirectional = /\xe2\x80[\xaa-\xae]|\xe2\x81[\xa6-\xa9]/g;

export const encoding = defineCheck({
  id: "encoding",
  summary: "A UTF-8 byte-order mark, text that is not UTF-8, and bidirectional controls.",
  hint: "Save the file as UTF-8 without a byte-order mark, then stage it again.",
  caveats: [
    "The fix removes the byte-order mark only. The rest needs a person who knows what was meant.",
    "`.editorconfig` can allow another encoding, as with `charset = latin1`, or the mark, with `charset = utf-8-bom`, or both, with `charset = unset`. Binary files and paths with a `filter` attribute are skipped.",
  ],
  needsHistory: true,
  options: {
    ...fixOption,
    ...linesOption,
    ...editorConfigOption,
    generated: {
      ...generatedOption.generated,
      description:
        "Also report the mark in [files that tools write](policy.md#files-that-tools-write).",
    },
    bom: { type: "boolean", default: true, description: "Report a UTF-8 byte-order mark." },
    invalid: { type: "boolean", default: true, description: "Report text that is not UTF-8." },
    bidirectional: {
      type: "boolean",
      default: true,
      description: "Report characters that reorder how a line is shown.",
    },
  },

  scanner: ({ options }) =>
    function* (file) {
      const { bytes, text } = file;
      const charset = (options.editorconfig && file.editorConfig.charset) || "utf-8";
      if (isFiltered(file)) return;
      const wantsUtf8 = options.invalid && charset !== "unset";
      if (wantsUtf8 && hasUtf16Bom(bytes) && !charset.startsWith("utf-16")) {
        yield { offset: 0, message: "UTF-16, not UTF-8" };
      }
      if (file.isBinary) return;
      const bom = /^(\xef\xbb\xbf)+/.exec(text)?.[0];
      if (options.bom && bom && charset !== "utf-8-bom" && charset !== "unset") {
        const isOld = hadProblemBefore(file, (base) => base.startsWith(bom));
        if (!isOld && (options.generated || !isGenerated(file)))
          yield { offset: 0, message: "a byte-order mark", edits: replaceRange(0, bom.length, "") };
      }
      for (const { start, end } of wantsUtf8 && charset !== "latin1" && !isUtf8(bytes)
        ? iterateLines(text)
        : []) {
        const invalid = file.inScope(start) ? firstInvalidByte(bytes.subarray(start, end)) : -1;
        if (invalid < 0) continue;
        yield { offset: start + invalid, message: "not valid UTF-8" };
        break;
      }
      for (const { index } of options.bidirectional ? text.matchAll(bidirectional) : []) {
        yield {
          offset: index,
          message: "a bidirectional control character",
          hint: "It can make code read differently from how it runs. Remove it, or write it as an escape.",
        };
      }
    },
});
