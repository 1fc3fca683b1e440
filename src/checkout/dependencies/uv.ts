// Decides whether `uv run` may install packages before it starts a task's command. It may do so into
// an environment of the checkout's own, but never into one of the user's.
import { existsSync } from "node:fs";
import { isAbsolute, posix } from "node:path";
import type { Task } from "../../policy/types.js";
import { listDependencyPaths, type Dependencies } from "./types.js";

const noSync = { UV_NO_SYNC: "1" };
// uv looks for a relative path in each project's folder, where nothing is linked under this name.
const privateEnvironment = { UV_PROJECT_ENVIRONMENT: ".venv-stagegate" };

export function uvVariables(
  dependencies: Dependencies,
  { cwd, env }: Pick<Task, "cwd" | "env">,
): Record<string, string> {
  const { UV_PROJECT_ENVIRONMENT: chosen, VIRTUAL_ENV: active } = { ...process.env, ...env };
  // `uv run --active` would install into the active environment.
  if (active && existsSync(active)) return noSync;
  const name = posix.join(chosen || ".venv", ".").replace(/\/$/, "");
  // The task's own setting wins over stagegate's, and so cannot be redirected.
  if (env?.UV_PROJECT_ENVIRONMENT) return noSync;
  if (isAbsolute(name)) return existsSync(name) ? noSync : privateEnvironment;

  const projects = listDependencyPaths(dependencies)
    .filter((path) => `/${path}`.endsWith(`/${name}`))
    .map((path) => path.slice(0, -name.length));
  if (projects.some((folder) => cwd.startsWith(folder) || folder.startsWith(cwd))) return noSync;
  // A longer path may lead out of the checkout, or through a linked folder.
  if (name.includes("/")) return noSync;
  // The command may still reach another project's environment, as with `--project ../other`.
  return projects.length > 0 ? privateEnvironment : {};
}
