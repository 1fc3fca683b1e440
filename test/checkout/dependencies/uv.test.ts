// `uv run` may install into an environment of the checkout's own, and never into the user's.
import { expect, test } from "vitest";
import { Folder } from "../../support/folder.js";
import { repository } from "../../support/repository.js";
import { seen } from "../../support/tasks.js";

const show = 'echo "sync=${UV_NO_SYNC:+no} into=$UV_PROJECT_ENVIRONMENT"';
const project = () => repository().stage({ "a/pyproject.toml": "", "b/pyproject.toml": "" });

test("uv installs only while the project has no environment", () => {
  const repo = project();
  expect(seen(repo, show)).toBe("sync= into=");
  expect(seen(repo.write({ ".venv/pyvenv.cfg": "" }), show)).toBe("sync=no into=");
});

test("beside a project that has an environment, uv gets one under a name that is not linked", () => {
  const repo = project().write({ "a/.venv/pyvenv.cfg": "" });
  const seenIn = (cwd: string) =>
    seen(repo, "", { tasks: { look: { run: `${show}; exit 1`, cwd } } });
  expect([seenIn("a"), seenIn("b"), seen(repo, show)]).toEqual([
    "sync=no into=",
    "sync= into=.venv-stagegate",
    "sync=no into=",
  ]);
});

test("uv neither changes nor creates an environment outside the project", () => {
  const outside = new Folder();
  const repo = project();
  const seenWith = (env: Record<string, string>) => seen(repo.with(env), show);
  expect(seenWith({ VIRTUAL_ENV: outside.root })).toMatch(/^sync=no/);
  expect(seenWith({ UV_PROJECT_ENVIRONMENT: outside.root })).toMatch(/^sync=no/);
  expect(seenWith({ UV_PROJECT_ENVIRONMENT: outside.path("new") })).toBe(
    "sync= into=.venv-stagegate",
  );
});
