// Becomes dist/hook.cjs, which installed hooks start. It runs the bundle of main.ts.
import { join } from "node:path";
import { runBundle } from "../system/bundle-loader.js";

// A hook starts at the top of the working tree, and git sets GIT_DIR wherever that has no .git.
const folder = join(process.env.GIT_DIR ?? ".git", "stagegate");
runBundle(join(import.meta.dirname, "hook"), { folder });
