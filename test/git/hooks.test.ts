// hooks/hook.sh cannot import the table of hooks, so its own lists are compared with the table.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { hookInfo, hookNames } from "../../src/git/hooks.js";
import { Folder } from "../support/folder.js";
import { projectRoot } from "../support/paths.js";

const script = readFileSync(`${projectRoot}/hooks/hook.sh`, "utf8");

/** The value that the script's `case` line gives a variable in this hook. */
function valueIn(hook: string, variable: string) {
  const [line] = new RegExp(`^case \\$hook in .* ${variable}=.*`, "m").exec(script)!;
  const command = `echo lines | { hook=${hook}; ${line}; echo "$${variable}"; }`;
  return new Folder().sh(command);
}

test.each(hookNames)("hook.sh agrees with the table about %s", (hook) => {
  const { hasStdin, use } = hookInfo(hook)!;
  expect({ stdin: valueIn(hook, "input"), exitCodeIfMissing: valueIn(hook, "unable") }).toEqual({
    stdin: hasStdin ? "lines" : "",
    exitCodeIfMissing: use === "check" ? "2" : "0",
  });
});
