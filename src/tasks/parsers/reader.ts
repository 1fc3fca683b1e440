// Collects a task's output and parses it into diagnostics. A long file list takes several
// invocations of the command, and each is parsed by itself.
import { join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import type { CommandLocation } from "../../checkout/environment.js";
import type { Task } from "../../policy/types.js";
import { diskPath, readIfPresent, readStats } from "../../system/files.js";
import { decodeName } from "../../text/paths.js";
import { profileCommand, withToolsSeen } from "../../tools/recognize.js";
import type { OutputFormat } from "../../tools/types.js";
import { presentOutput } from "../run/output.js";
import type { ProcessExit } from "../run/process.js";
import { usesBaseline } from "../types.js";
import { parseEslint } from "./eslint.js";
import { findFailureCauses } from "./failure-causes.js";
import { parseLines } from "./lines.js";
import { createLocator } from "./locate.js";
import type { Parser, ParsedOutput, Diagnostic } from "./types.js";
import { parseSarif } from "./sarif.js";

export interface DiagnosticReader {
  add(chunk: Buffer): void;
  /**
   * Parses the output so far. Call it when one invocation of the command has ended. Returns the exit
   * to go by, which is a pass if the tool objected only to being given a file that it ignores.
   */
  end(exit: ProcessExit): ProcessExit;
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
  const files = { read: (path: string) => readTextFile(site.folder, path) };
  const profile = profileCommand(task, files);
  const batches: Pick<ParsedOutput, "diagnostics" | "unparsed">[] = [];
  const tools = new Set<string>();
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
      const isCut = size > largestOutput;
      [chunks, size] = [[], 0];
      const { diagnostics: all, rest } = parsers[format](text, locate);
      const seen = withToolsSeen(profile, text.split("\n"));
      for (const { name } of seen) tools.add(name);
      const rules = seen.flatMap(({ output }) => output ?? []);
      const diagnostics = all.filter(
        ({ message }) => !rules.some(({ harmless }) => harmless?.test(message)),
      );
      const code = exit.kind === "exited" ? exit.code : Infinity;
      if (code === 0) {
        const warnings = diagnostics.map((diagnostic) => tidy({ ...diagnostic, isWarning: true }));
        batches.push({ diagnostics: warnings, unparsed: [] });
        return exit;
      }
      const run = { diagnostics, rest, rules, settings: profile.settings };
      const causes = findFailureCauses(
        { ...run, mayExcuseErrors: usesBaseline(task) },
        locate,
        files,
      );
      const hasCause = causes.diagnostics.length + causes.unparsed.length > 0;
      if (code === 1 && profile.onlyCall && all.length > 0 && !hasCause && !isCut)
        return { kind: "exited", code: 0, hadJobs: false };

      isWhole &&= code < 126 && !isCut && diagnostics.some(({ path }) => path !== undefined);
      const messages = diagnostics.map(({ message }) => message);
      exitCode ||= rules.reduce(
        (now, rule) => rule.normalizeExitCode?.(now, messages) ?? now,
        code,
      );
      batches.push({
        diagnostics: causes.diagnostics.map(tidy),
        unparsed: presentOutput(causes.unparsed.join("\n"), site).split("\n").filter(Boolean),
      });
      return exit;
    },
    finish: () =>
      isWhole
        ? {
            diagnostics: batches.flatMap(({ diagnostics }) => diagnostics),
            unparsed: batches.flatMap(({ unparsed }) => unparsed),
            tools: [...tools],
            exitCode,
          }
        : undefined,
  };
}

function readTextFile(folder: string, path: string): string | undefined {
  const stats = readStats(join(folder, path));
  if (!stats?.isFile() || stats.size > largestOutput) return undefined;
  return readIfPresent(diskPath(folder, path))?.toString();
}
