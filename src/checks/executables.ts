// The `executables` check: a file's executable bit and its `#!` line must agree.
import { modes } from "../snapshot/types.js";
import { defineCheck } from "./support/check.js";
import { isTemplate } from "./support/generated.js";
import { fixOption } from "./support/options.js";
import { hasShebang, isFiltered } from "./support/whitespace.js";

// People copy a sample file before they run it, so the sample needs no executable bit.
const sampleName = /\.(sample|example|dist)$/i;

export const executables = defineCheck({
  id: "executables",
  summary: "A `#!` script that is not executable, or executable text without `#!`.",
  hint: "Make the two agree: add or remove the #! line, or change the bit with git add --chmod=+x or --chmod=-x.",
  caveats: [
    "The staged mode is checked, so this works on Windows too. Rust's `#![` is not a shebang.",
    "The fix changes the mode, never the content.",
  ],
  options: {
    ...fixOption,
    "missing-bit": {
      type: "boolean",
      default: true,
      description: "Report a shebang in a file that is not executable.",
    },
    templates: {
      type: "boolean",
      default: false,
      description:
        "Require the executable bit on templates too: names such as `start.sh.j2`, `run.in` and `hook.sample`, and files with placeholders in a `templates` folder.",
    },
    "missing-shebang": {
      type: "boolean",
      default: true,
      description: "Report executable text without a shebang.",
    },
  },

  reads: ({ oid, mode, bases }) => !bases.some((base) => base.oid === oid && base.mode === mode),

  scanner: ({ options }) =>
    function* (file) {
      if (file.isBinary || isFiltered(file)) return;
      const isExecutable = file.mode === modes.executable;
      if (hasShebang(file) && !isExecutable && options["missing-bit"]) {
        if (!options.templates && (isTemplate(file) || sampleName.test(file.path))) return;
        yield { message: "has a shebang, but is not executable", newMode: modes.executable };
      } else if (isExecutable && !file.text.startsWith("#!") && options["missing-shebang"]) {
        yield { message: "is executable, but has no shebang", newMode: modes.file };
      }
    },
});
