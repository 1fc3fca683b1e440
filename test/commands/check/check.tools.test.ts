import { describe, expect } from "vitest";
import { Folder } from "../../support/folder.js";
import { cli } from "../../support/paths.js";
import { withWhitespaceProblems } from "../../support/repository.js";
import { testWith } from "../../support/tools.js";

describe("check", () => {
  testWith("script")("a terminal gets colour, unless NO_COLOR is set", () => {
    const onTerminal = (folder: Folder) =>
      folder.with({ TERM: "xterm" }).run("script", ["-qec", `node ${cli} check`, "/dev/null"])
        .stdout;
    if (process.platform !== "linux") return;
    expect(onTerminal(withWhitespaceProblems())).toContain("\x1b[31m");
    expect(onTerminal(withWhitespaceProblems().with({ NO_COLOR: "1" }))).not.toContain("\x1b[31m");
  });
});
