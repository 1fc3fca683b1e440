#!/usr/bin/env node
// Becomes dist/cli.js, the package's program. It runs the bundle of main.ts.
import { join } from "node:path";
import { runBundle } from "../system/bundle-loader.js";
import { prepareCodeCache } from "./code-cache.js";

runBundle(join(import.meta.dirname, "cli"), prepareCodeCache(process.argv.slice(2)));
