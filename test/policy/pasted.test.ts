import { expect, test } from "vitest";
import { repository } from "../support/repository.js";

const policy =
  'extends: recommended\nexclude:\n  - "*.md"\ntasks:\n  a: { run: ls, files: ["*.ts"] }\n';
const load = (text: string) => repository().policy(text).findings();

test.each([
  [`\`\`\`yaml\n${policy}\`\`\``, ":1:1: a Markdown code fence"],
  [`${policy}\`\`\``, ":6:1: a Markdown code fence"],
  [`~~~\n${policy}~~~`, "code fence"],
  ["```\n```", "code fence"],
  [policy.replace('"*.ts"', "“*.ts”"), "expected a glob"],
  [policy.replace("tasks", "\u200btasks"), ":4:1: an invisible zero-width character"],
  [policy.replaceAll(" ", "\u00a0"), "no-break space"],
])("the error for %j names the cause", async (text, cause) => {
  await expect(load(text)).rejects.toThrow(cause);
});

test("a no-break space in place of any space is named, or does no harm", async () => {
  const repo = repository();
  const details = async (text: string) =>
    (await repo.policy(text).stage({ "a.ts": "a \n", "b.md": "\n\n" }).findings()).join();
  const usual = await details(policy);
  for (const { index } of policy.matchAll(/ /g)) {
    const text = `${policy.slice(0, index)}\u00a0${policy.slice(index + 1)}`;
    const result = await details(text).catch((error) => error.message);
    if (result !== usual) expect(result, text).toContain("no-break space");
  }
});

test("a fence or a no-break space inside a value is the user's own", async () => {
  expect(
    await load(
      'tasks:\n  a:\n    message: "a\u00a0b"\n    run: |\n      cat <<"END"\n      ```\n      END\n',
    ),
  ).toEqual([]);
});
