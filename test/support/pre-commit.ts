// Repositories with a pre-commit config.
import { expect } from "vitest";
import { Folder, type Files } from "./folder.js";
import { repository } from "./repository.js";

/** A hook that notes its turn in $LOG, and fails if a file holds its id. */
export const denying = (id: string, more = {}) => ({
  id,
  entry: `sh -c 'echo ${id} >> "$LOG"; ! grep -Hx ${id} "$@"' --`,
  ...more,
});

/** The hooks come from a repository of their own, so only a runner can run them. */
export function withHookRepository(
  hooks: { id: string }[],
  settings: Record<string, object> = {},
  top = {},
) {
  const manifest = hooks.map((hook) => ({ name: "Same name", language: "system", ...hook }));
  const source = repository().seed({ ".pre-commit-hooks.yaml": JSON.stringify(manifest) });
  const repos = [
    { repo: "local", hooks: [{ name: "own", language: "system", ...denying("own") }] },
    {
      repo: source.root,
      rev: source.git("rev-parse", "HEAD"),
      hooks: hooks.map(({ id }) => ({ id, ...settings[id] })),
    },
  ];
  const log = new Folder().write({ log: "" });
  const repo = repository()
    .seed({ ".pre-commit-config.yaml": JSON.stringify({ ...top, repos }) })
    .with({ LOG: log.path("log") });
  function turns() {
    const ids = log.read("log").split("\n").filter(Boolean);
    log.write({ log: "" });
    expect(ids.filter((id) => id === "own").length).toBeLessThan(2);
    return ids.filter((id) => id !== "own").join(" ");
  }
  return { repo, turns };
}

export const localHooks = (...hooks: object[]) => ({
  repo: "local",
  hooks: hooks.map((hook) => ({ name: "A hook", ...hook })),
});

export const withPreCommitConfig = (config: object, files: Files = {}) =>
  repository().seed({
    ".pre-commit-config.yaml": `${JSON.stringify(config, undefined, 2)}\n`,
    ...files,
  });

export const localConfig = (hooks: object[], top = {}) =>
  `${JSON.stringify({ ...top, repos: [{ repo: "local", hooks: hooks.map((hook) => ({ name: "A hook", language: "system", ...hook })) }] })}\n`;
