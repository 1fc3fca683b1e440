// Follows the advice of doctor.
import { expect } from "vitest";
import { guarded } from "./repository.js";

/** After the shell line `damage`, doctor must fail for this reason, and pass once its command is run. */
export function expectRepaired(damage: string, reason: string) {
  const repo = guarded("extends: recommended");
  repo.sh(damage);
  const { status, stdout } = repo.stagegate("doctor");
  expect([status, stdout.replace(/\n +/g, " ")]).toEqual([1, expect.stringContaining(reason)]);
  repo.sh(/(?:^ {6}|: )((?:node|chmod|git (?:add|config)) .*)/m.exec(stdout)![1]);
  expect(repo.stagegate("doctor").status).toBe(0);
}
