// For a global install from a git URL, npm runs this without the dev dependencies that it needs.
import { execSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";

const root = join(import.meta.dirname, "..");
if (!existsSync(join(root, "node_modules", "rolldown"))) {
  const outerSettings =
    /^npm_config_(global|location|prefix|local_prefix|omit|install_links|dry_run)$/i;
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !outerSettings.test(name)),
  );
  execSync("npm ci --include=dev --ignore-scripts --no-audit --no-fund", {
    cwd: root,
    env,
    stdio: ["ignore", 2, 2],
  });
}
await import("./build.js");
