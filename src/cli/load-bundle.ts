#!/usr/bin/env node
// Becomes dist/cli.js, the package's executable. It runs the bundle of main.ts with a code cache.
import { join } from "node:path";
import { runBundle } from "../system/bundle-loader.js";
import { prepareCodeCache } from "./code-cache.js";

runBundle(join(import.meta.dirname, "cli"), prepareCodeCache(process.argv.slice(2)));
