// What a failed task's report says about its programs.
import { expect, test } from "vitest";
import { Folder } from "../../support/folder.js";
import { unwrapped, withTasks } from "../../support/tasks.js";

test.each([
  ["mylint", "elsewhere/other", "", "record its PATH there"],
  ["mylint", "web/node_modules/.bin/mylint", "", "web/node_modules/.bin/mylint"],
  ["mylint", "tools/bin/mylint", "", "link"],
  ["tools/mylint", "tools/mylint", "", "link"],
  ["tools/absent", "tools/mylint", "", "Correct its path"],
  ["mylint", "node_modules/.bin/mylint", "#!/gone/python\n", "its interpreter /gone/python"],
  ["mylint", "node_modules/.bin/mylint", "#!/usr/bin/env absent\n", "not found: absent"],
  ["mylint", "node_modules/.bin/mylint", "#!/bin/sh\r\n", "CRLF"],
  ["mylint", "node_modules/.bin/mylint", "#!/usr/bin/env sh\r\n", "CRLF"],
  [{ run: "mylint", env: { PATH: "/bin" } }, "node_modules/.bin/mylint", "", "replaces PATH"],
])("%j with %s %j is told: %s", (task, path, text, expected) => {
  const { repo } = withTasks({ task }, { ".gitignore": "node_modules\ntools\n", "web/a": "" });
  const output = unwrapped(repo.script(path, text).stage({ a: "" }).commit().output);
  expect(output).toContain(expected);
  expect(output).not.toMatch(/install it/i);
});

test("a failure on another Node than the hook's names both", () => {
  const old = new Folder().script("node", '[ "$1" = --version ] && echo v14.20.1');
  const { repo } = withTasks({ task: "node a" });
  const { output } = repo
    .stage({ a: "" })
    .with({ PATH: `${old.root}:${process.env.PATH}` })
    .commit();
  expect(unwrapped(output)).toMatch(new RegExp(`v14.20.1 [^]* ${process.version} `));
});
