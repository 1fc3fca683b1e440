// The entry point of installed hooks, which load-bundle.ts starts. It is bundled apart from the
// CLI.
import { setHookPathsFile } from "../checkout/recorded-path.js";
import { collectPrefetched } from "../git/prefetched.js";
import { runToExit } from "../report/errors.js";
import { knownTerminals, stderr } from "../report/terminal.js";
import { runHook } from "./dispatch.js";

const answers = takeVariable("STAGEGATE_ANSWERS");
const certificates = takeVariable("STAGEGATE_CA_CERTS");
const terminal = takeVariable("STAGEGATE_TERMINAL");
const pathsFile = takeVariable("STAGEGATE_PATHS_FILE");
if (pathsFile) setHookPathsFile(pathsFile);
if (certificates) process.env.NODE_EXTRA_CA_CERTS = certificates;
if (terminal) knownTerminals.set(stderr, terminal === "1");

void runToExit(() => {
  if (answers) collectPrefetched(answers);
  return runHook(process.argv.slice(2));
}).then(() => {
  // Exit at once, since waiting for git to close its pipes takes time. On Windows, the console may
  // still have output to write.
  if (process.platform !== "win32") process.exit();
});

/**
 * Reads a variable that hooks/launch.sh has set, and removes it so that tasks do not inherit it.
 */
function takeVariable(name: string): string | undefined {
  const value = process.env[name];
  delete process.env[name];
  return value;
}
