// Runs before each test file: gives it a HOME and a temporary folder, and removes all that it made.
// Files share their worker's modules, so a helper must not keep a temporary path for later calls.
import { mkdtempSync, rmSync } from "node:fs";
import { afterAll } from "vitest";
import { isolatedEnvironment } from "./environment.js";
import { addCommandCode, preparedPath } from "./prepared.js";

const top = mkdtempSync(preparedPath("file-"));
for (const [name, value] of Object.entries(isolatedEnvironment(top))) {
  if (value === undefined) delete process.env[name];
  else process.env[name] = value;
}
addCommandCode(`${process.env.HOME}/.cache`);

afterAll(() => rmSync(top, { recursive: true, force: true, maxRetries: 3 }));
