// What installed hooks start. It is bundled apart from the CLI, and loads no argument parser.
import { runToExit } from "./report/failure.js";
import { runHook } from "./run-hook.js";

void runToExit(() => runHook(process.argv.slice(2)));
