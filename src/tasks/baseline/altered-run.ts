// Runs a task once more in the checkout, with some files or settings altered for that run only.
import { readFileSync, writeFileSync } from "node:fs";
import { stripVTControlCharacters } from "node:util";
import type { Task } from "../../policy/types.js";
import { diskPath } from "../../system/files.js";
import { isExistingCommit, type RunContext } from "../context.js";
import type { Diagnostic } from "../parsers/types.js";
import { runBatches } from "../run/command.js";
import { taskLabel, type TaskRun } from "../types.js";

/** `edits` turns each file's content into the one for this run. */
export async function runAltered(
  context: RunContext,
  { planned, changes }: TaskRun,
  settings: Partial<Task>,
  edits: Map<string, (content: Buffer) => Buffer>,
): Promise<{ lines: string[]; diagnostics: Diagnostic[] }> {
  const checkout = await context.lazyCheckout.open();
  const originals = new Map<Buffer, Buffer>();
  const chunks: Buffer[] = [];
  const output = {
    add: (chunk: Buffer) => void chunks.push(chunk),
    text: () => "",
    tail: () => "",
  };
  const done = context.progress?.begin(
    `testing whether old findings stop ${taskLabel(planned.task)}`,
  );
  try {
    for (const [path, edit] of edits) {
      const file = diskPath(checkout.folder, path);
      const content = readFileSync(file);
      originals.set(file, content);
      writeFileSync(file, edit(content));
    }
    const altered = { ...planned, task: { ...planned.task, ...settings } };
    const environment = { site: checkout, isExistingCommit: isExistingCommit(context) };
    const { parsed } = await checkout.views.during(planned.view ?? context.source.view, () =>
      runBatches(altered, environment, output),
    );
    const lines = stripVTControlCharacters(Buffer.concat(chunks).toString()).split("\n");
    return { lines, diagnostics: parsed?.diagnostics ?? [] };
  } finally {
    done?.();
    for (const [file, content] of originals) writeFileSync(file, content);
    // The tool may have written tracked files. After a run with changes, the caller resets them.
    if (changes.length === 0) await checkout.reset();
  }
}
