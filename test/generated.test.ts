// `npm run generate` rewrites these files.
import { expect, test } from "vitest";
import { policySchema } from "../src/policy/schema.js";
import { checkReference } from "../src/commands/explain/reference.js";

test("the policy's schema is fresh", async () => {
  await expect(`${JSON.stringify(policySchema(), undefined, 2)}\n`).toMatchFileSnapshot(
    "../schemas/policy.schema.json",
  );
});

test("the check reference is fresh", async () => {
  await expect(checkReference()).toMatchFileSnapshot("../docs/checks.md");
});
