// A repository with a remote to push to.
import { Folder } from "./folder.js";
import { guarded, repository } from "./repository.js";

/** The remote already has problems, which no later push is to be blamed for. */
export function withRemote(policy = "extends: recommended\npush: true") {
  const remote = repository("--bare");
  const repo = guarded(policy, { old: "old \n", ".DS_Store": "" });
  repo.git("remote", "add", "origin", remote.root);
  repo.git("push", "-q", "--no-verify", "origin", "main");
  return { repo, remote };
}

export function pushing(repo: Folder) {
  repo.git("remote", "add", "origin", repository("--bare").root);
  repo.sh("git push -q --no-verify origin main; git switch -qc topic");
  return repo.seed({ a: "a\n" }, "One").seed({ b: "b\n" }, "Two");
}
