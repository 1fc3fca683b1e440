// Collects a task's output and parses it into diagnostics. A long file list takes several
// invocations of the command, and each is parsed by itself.
import { join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import type { CommandLocation } from "../../checkout/environment.js";
import type { Task } from "../../policy/types.js";
import { scriptsNamedBy } from "../../shell/package-scripts.js";
import { readIfPresent } from "../../system/files.js";
import { parseScripts } from "../../text/package-json.js";
import { decodeName } from "../../text/paths.js";
import { outputRules } from "../../tools/registry.js";
import type { OutputFormat } from "../../tools/types.js";
import { presentOutput } from "../run/output.js";
import type { ProcessExit } from "../run/process.js";
import { parseEslint } from "./eslint.js";
import { findFailureCauses } from "./failure-causes.js";
import { parseLines } from "./lines.js";
import { createLocator } from "./locate.js";
import type { Parser, ParsedOutput, Diagnostic } from "./types.js";
import { parseSarif } from "./sarif.js";

export interface DiagnosticReader {
  add(chunk: Buffer): void;
  /** Parses the output so far. Call it when one invocation of the command has ended. */
  end(exit: ProcessExit): void;
  /** Undefined if an invocation failed without naming a file, or did not run to its end. */
  finish(): ParsedOutput | undefined;
}

const parsers: Record<OutputFormat, Parser> = {
  lines: parseLines,
  eslint: parseEslint,
  sarif: parseSarif,
};
const largestOutput = 128 * 1024 * 1024;
const longestMessage = 2000;

export function createDiagnosticReader(
  format: OutputFormat,
  task: Task,
  site: CommandLocation,
): DiagnosticReader {
  const locate = createLocator(site, task.cwd);
  const command = readCommandWithScripts(task, site);
  const batches: Diagnostic[][] = [];
  let chunks: Buffer[] = [];
  let [size, exitCode, isWhole] = [0, 0, true];

  function tidy(diagnostic: Diagnostic): Diagnostic {
    const text = presentOutput(diagnostic.message, site).replace(/\s*\n\s*/g, " ");
    const message = text.slice(0, longestMessage) || "a finding without a text";
    return diagnostic.path === undefined
      ? { message, isWarning: diagnostic.isWarning, fatalFor: diagnostic.fatalFor }
      : { ...diagnostic, message };
  }

  return {
    add(chunk) {
      size += chunk.length;
      if (size <= largestOutput) chunks.push(chunk);
    },
    end(exit) {
      const text = stripVTControlCharacters(decodeName(Buffer.concat(chunks)));
      const { diagnostics, rest } = parsers[format](text, locate);
      const code = exit.kind === "exited" ? exit.code : Infinity;
      const isExplained = diagnostics.some(({ path }) => path !== undefined);
      isWhole &&= code === 0 || (code < 126 && isExplained && size <= largestOutput);
      const messages = diagnostics.map(({ message }) => message);
      exitCode ||= outputRules.reduce(
        (now, rules) => rules.normalizeExitCode?.(now, messages) ?? now,
        code,
      );
      const warnings = diagnostics.map((diagnostic) => ({ ...diagnostic, isWarning: true }));
      batches.push(
        (code === 0 ? warnings : findFailureCauses(command, diagnostics, rest, locate)).map(tidy),
      );
      [chunks, size] = [[], 0];
    },
    finish: () => (isWhole ? { diagnostics: batches.flat(), exitCode } : undefined),
  };
}

/** The command line, and the package's scripts that it leads to. */
function readCommandWithScripts({ run, cwd }: Task, { folder }: CommandLocation): string {
  const scripts = parseScripts(readIfPresent(join(folder, cwd, "package.json"))?.toString());
  const lines = new Set([run]);
  for (const line of lines)
    if (/\b(npm|pnpm|yarn|bun)\b/.test(line))
      for (const script of scriptsNamedBy(line.split(/\s+/), scripts)) lines.add(script);
  return [...lines].join("\n");
}
