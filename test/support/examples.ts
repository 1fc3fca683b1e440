// The folders of examples/, as repositories.
import { cpSync } from "node:fs";
import { projectRoot } from "./paths.js";
import { repository } from "./repository.js";

/** A repository whose first commit is the example. */
export function example(name: string) {
  const repo = repository();
  cpSync(`${projectRoot}/examples/${name}`, repo.root, { recursive: true });
  repo.git("add", ".");
  return repo.seed();
}
