// `go vet`: how to read its output, and how to test that it has reached a file.
import { probeName, type Tool } from "./types.js";

export const go: Tool = {
  name: "go",
  command: "go vet",
  configs: ["go.mod", "go.sum", "go.work"],
  packages: "none",
  followsImports: true,
  output: { signature: /^vet: /, noise: /^# \S+( \[\S+\])?$|^go: downloading / },
  probe: {
    files: /\.go$/,
    stopsAtBrokenFiles: true,
    addProblem: (text) => `${text}\nfunc _(${probeName} int) { ${probeName} = ${probeName} }\n`,
  },
};
