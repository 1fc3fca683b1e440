// The types that describe a tool such as ESLint: how `init` detects it and writes its task, how to
// read its output, and which artifacts it leaves.
import type { Project } from "../project/project.js";

/** The project as it is on disk, since a new project has staged nothing yet. */
export interface ScannedProject extends Project {
  /** The project's own files, tracked or not. Shallow ones come first. */
  paths: string[];
  /** Files that are someone else's, or are only examples and test inputs. */
  thirdParty: string[];
  /** What git ignores. A folder stands for its content. */
  ignored: string[];
  /** Whether a task in this folder would find the program. */
  hasProgram(folder: string, name: string): boolean;
  /** Whether that program is installed in the project, where a change to its libraries is seen. */
  hasOwnProgram(folder: string, name: string): boolean;
  /** Allows comments, and returns what it can parse of a broken file. */
  readJson(path: string): unknown;
  /** A file that is absent or broken has no keys. */
  readToml(path: string): unknown;
  /** What another tool's `detect` finds, by that tool's name. */
  detectTool(tool: string): string[];
}

/** A folder that uses a tool. */
export interface ToolUsage {
  project: ScannedProject;
  folder: string;
  /** The path of the file that shows the tool in use, such as its config. */
  evidence: string;
}

/** A tool's task for one folder, before `init` decides where in the repository it runs. */
export interface TaskDraft {
  /** Completes a sentence that starts with the tool's title. */
  description: string;
  program: string;
  /** The rest of the command line. */
  options: (string | false)[];
  /** Globs of file names. */
  files?: string[];
  exclude?: string[];
  types?: string[];
  "exclude-types"?: string[];
  env?: Record<string, string>;
  hook?: "commit-msg";
  /** The tool rewrites files, and its changes are committed. */
  fix?: boolean;
  /** How to read the tool's output as findings. `lines` reads `path:line: message`. */
  format?: OutputFormat;
  /** With `format`: findings that the base has too do not block. Set it for every linter. */
  existing?: "warn";
  /** A pass may be reused. `init` keeps this only if the tool is installed in the project. */
  cache?: boolean;
  /**
   * The tool reads its settings from its working directory, so a task in a parent folder cannot
   * replace this one.
   */
  needsOwnFolder?: boolean;
  /** Subfolders whose files the tool reads, even if they have a task of their own. */
  covers?: string[];
  /** Globs, from the root, of the files that the tool reads outside its folder. */
  reads?: string[];
  /** Why `init` should not turn the task on. */
  disabledBecause?: string;
}

/** A tool that `init` can detect and write a task for. */
export interface StarterTool extends Tool {
  /** The tool's name in a sentence, such as "ESLint". */
  title: string;
  /** The npm package that brings the program. */
  package?: string;
  /** The tool gets one task at the root, wherever it was detected. */
  isForWholeTree?: boolean;
  /** The files that show the tool in use, with the strongest evidence of each folder first. */
  detect(project: ScannedProject): string[];
  task(usage: ToolUsage): TaskDraft;
}

export const outputFormats = ["lines", "sarif", "eslint"] as const;
export type OutputFormat = (typeof outputFormats)[number];

export interface Tool {
  /** In lower case. `init` gives the task this name. */
  name: string;
  /** A regex for the words that start the tool, such as `go (vet|build)`. By default, its name. */
  command?: string;
  /** The names of its config files. A change to one starts a task that checks the whole project. */
  configs?: string[];
  /**
   * Whose installed packages its result depends on. With `none`, it needs none, or fetches the ones
   * that the checked commit names. By default, any.
   */
  packages?: Ecosystem | "none";
  /** The tool reads files that the code imports, such as generated ones. */
  followsImports?: boolean;
  output?: OutputRules;
  probe?: Probe;
  artifacts?: ArtifactRules;
}

export type Ecosystem = "node" | "python";

/** How to read the output of a failed run. */
export interface OutputRules {
  /** Matches a line that only this tool prints. It identifies the tool behind an unknown command. */
  signature?: RegExp;
  /** Matches a line that is never a problem, such as progress or a count of the diagnostics. */
  noise?: RegExp;
  /** Matches the message of a diagnostic after which the tool reads no further in that file. */
  fatalForFile?: RegExp;
  /** Matches the message of a diagnostic after which the tool checks nothing more at all. */
  fatalForRun?: RegExp;
  /** Set if the tool's warnings do not fail a run. */
  warnings?: {
    /** Matches a warning's message under `format: lines`. */
    label?: RegExp;
    /** Matches a command line or a config under which warnings do fail the run. */
    strictSettings?: RegExp;
  };
  /** The tool hides some findings unless its command line or config matches all of these. */
  uncappedBy?: RegExp[];
  /** Matches the message of a warning that is about the command line, and not about the code. */
  harmless?: RegExp;
  /** For a tool with several exit codes for one kind of failure: maps them all to one code. */
  normalizeExitCode?(code: number, messages: string[]): number;
}

/** The name that a probe's problem has, so that the tool's message about it can be recognised. */
export const probeName = "stagegate_probe";

/**
 * A problem that the tool reports only in its last phase. If it is added to a file and goes
 * unreported, something stopped the tool before it had checked that file.
 */
export interface Probe {
  /** Matches the paths that can take the problem. */
  files: RegExp;
  /** The file's text with the problem added. `id` differs for each file. */
  addProblem(text: string, path: string, id: number): string;
  /** Whether one such call checks either all of its files or none. */
  isAllOrNothing?(words: string[]): boolean;
  /** The tool skips code only behind an error that also keeps it from checking that error's own file. */
  stopsAtBrokenFiles?: boolean;
  /**
   * The problem is a syntax error, for a linter that checks each file by itself. One call of such a
   * tool needs no probe, but a script may stop between two calls.
   */
  isSyntaxError?: boolean;
}

/** The probe for a linter that checks each of these files by itself. */
export function syntaxProbe(files: RegExp): Probe {
  return { files, addProblem: (text) => `${text}\n) ${probeName}\n`, isSyntaxError: true };
}

/** What the tool leaves in the private checkout. Anything that no tool lists is deleted before the next run. */
export interface ArtifactRules {
  /** Files and folders that the tool validates itself. They are kept, as is any with a CACHEDIR.TAG. */
  caches?: string[];
  /**
   * Caches that go stale when a file is deleted and later comes back, or is edited twice within one
   * second. They are removed whenever that may happen.
   */
  fragileCaches?: string[];
  /**
   * Names of incremental builds, which would keep the output of a deleted source file. They are
   * kept only while files are merely edited.
   */
  builds?: string[];
  /** Whether a folder with this name and these entries is an incremental build. */
  isBuildFolder?(name: string, entries: string[]): boolean;
  state?: StateRules;
}

/**
 * What a tool's setup step, such as `terraform init`, leaves. It holds nothing made from the sources,
 * so it is kept until the settings that it was made from change.
 */
export interface StateRules {
  /** The names of its files and folders, which are kept or removed together. */
  names: string[];
  /** Matches the paths that may hold such settings. */
  files: RegExp;
  /** The part of such a file that the setup step depends on. Empty if there is none. */
  settingsIn(text: string, path: string): string;
}
