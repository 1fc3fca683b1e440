// clang-format: how to detect it, and the task that `init` writes for it.
import { filesNamed } from "./support/detect.js";
import { ofKinds } from "./support/globs.js";
import { borrowed } from "./support/third-party.js";
import type { StarterTool } from "./tool.js";

export const clangFormat: StarterTool = {
  name: "clang-format",
  title: "clang-format",
  detect: (project) => filesNamed(project, /^[._]clang-format$/),
  task: (site) => ({
    description: "formats C and C++",
    program: "clang-format",
    options: ["-i {files}"],
    files: ofKinds("c,h,cc,hh,cpp,hpp,cxx,hxx"),
    exclude: borrowed(site, /\.[ch]([ch]|pp|xx)?$/),
    fix: true,
  }),
};
