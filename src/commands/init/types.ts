import type { Task } from "../../policy/types.js";
import type { Project } from "../../project/project.js";

/** The project as it is on disk, since a new one has staged nothing yet. */
export interface Survey extends Project {
  /** The project's own files, tracked or not. Shallow ones come first. */
  paths: string[];
  /** Files that are someone else's, or are only examples and test inputs. */
  foreign: string[];
  /** What git ignores. A folder stands for its content. */
  ignored: string[];
  hasProgram(folder: string, name: string): boolean;
}

/** A folder that uses a tool. */
export interface Site {
  survey: Survey;
  folder: string;
  /** The path of the file that shows it. */
  sign: string;
}

/** What a tool's task is in one folder, before it is given its place in the repository. */
export interface Draft extends Partial<Pick<Task, "fix" | "format" | "existing" | "cache">> {
  /** Completes a sentence that starts with the tool's title. */
  does: string;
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
  /** The tool reads its settings where it starts, so a task further up cannot stand in for it. */
  isRooted?: boolean;
  /** Folders below its own whose files it reads, even if they have a task of their own. */
  covers?: string[];
  /** Globs, from the root, of the files that it reads outside its folder. */
  reads?: string[];
  /** Why it is not to be turned on. */
  obstacle?: string;
}

export interface Tool {
  /** The task's name. */
  name: string;
  title: string;
  /** The npm package that brings the program. */
  package?: string;
  /** One task at the root, wherever the sign is. */
  isForWholeTree?: boolean;
  /** The files that show the tool in use, the most telling of each folder first. */
  signs(survey: Survey): string[];
  draft(site: Site): Draft;
}

export interface Proposal {
  name: string;
  /** One sentence on why the task is there. */
  reason: string;
  signs: string[];
  obstacle?: string;
  /** As they stand in the policy. */
  keys: Record<string, unknown>;
}

export interface Starter {
  tasks: Proposal[];
  copy: string[];
}
