// clang-format: how to detect it, and the task that `init` writes for it.
import { filesNamed } from "./support/detect.js";
import { extensionGlobs } from "./support/globs.js";
import { vendoredGlobs } from "./support/third-party.js";
import type { StarterTool } from "./types.js";

export const clangFormat: StarterTool = {
  name: "clang-format",
  title: "clang-format",
  detect: (project) => filesNamed(project, /^[._]clang-format$/),
  task: (usage) => ({
    description: "formats C and C++",
    program: "clang-format",
    options: ["-i {files}"],
    files: extensionGlobs("c,h,cc,hh,cpp,hpp,cxx,hxx"),
    exclude: vendoredGlobs(usage, /\.[ch]([ch]|pp|xx)?$/),
    fix: true,
  }),
};
