/** What git runs at one event, as another runner stores it. */
export interface HookScript {
  hook: string;
  text: string;
  /** Where it is written down, for messages. */
  source: string;
  /** It is a file of its own, and not a line in a config. */
  isFile: boolean;
  /** The runner gives it to `sh -e`, whatever its first line says. */
  stopsAtFailure: boolean;
  /** From the root; empty, or ending in a slash. */
  cwd: string;
}

export interface ScriptRunner {
  /** As the policy's `replaces` names it. */
  name: string;
  /** Its folder or config. */
  path: string;
  scripts: HookScript[];
  /** What could not be read, each as a sentence. */
  omitted: string[];
}
