import { describe, expect } from "vitest";
import { Folder } from "../../support/folder.js";
import { repository } from "../../support/repository.js";
import { seen } from "../../support/tasks.js";
import { testWith } from "../../support/tools.js";

describe("found with no setting", () => {
  testWith("python3").each(["env", "backend/py311", ".direnv/python-3"])(
    "a Python environment in %s",
    (path) => {
      const repo = repository().stage({ ".gitignore": `${path}\n`, "backend/a.py": "" });
      repo.sh(
        `python3 -m venv --without-pip ${path}; echo 'print(1)' > $(echo ${path}/lib/*/site-packages)/tidy.py`,
      );
      repo.script(`${path}/bin/tidy`, "echo 2");
      expect(seen(repo, `${path}/bin/python -m tidy; tidy; git status -s | grep -c '?'`)).toBe(
        "1\n2\n0",
      );
    },
  );

  testWith("python3")(
    "an editable install through an import hook, in an environment that is merely active",
    () => {
      const repo = repository()
        .stage({ "lib/app/__init__.py": "print('staged')\n" })
        .write({ "lib/app/__init__.py": "print('working')\n" });
      const env = new Folder().write({
        "pyvenv.cfg": "",
        "lib/python3/site-packages/__editable___app_finder.py": `MAPPING: dict[str, str] = {'app': '${repo.root}/lib/app'}\n`,
      });
      expect(seen(repo.with({ VIRTUAL_ENV: env.root }), "python3 -Bc 'import app'")).toBe("staged");
    },
  );

  testWith("python3")(
    "an editable install does not fall back on a module that was never added",
    () => {
      const repo = repository()
        .stage({ ".gitignore": ".venv\n", "src/app.py": "import helper\n" })
        .write({ "src/helper.py": "" });
      repo.sh(
        'python3 -m venv --without-pip .venv; echo "$PWD/src" > $(echo .venv/lib/*/site-packages)/app.pth',
      );
      const run =
        "python -Bc 'import importlib; importlib.invalidate_caches(); import app; print(1)'";
      expect(seen(repo, run)).toContain("No module named 'helper'");
      expect(seen(repo.stage({ "src/helper.py": "" }), run)).toBe("1");
    },
  );

  testWith("pipenv")("pipenv's environment", () => {
    const repo = repository().stage({ "api/Pipfile": "[packages]\n" });
    repo.sh(
      'cd api; pipenv --python "$(command -v python3)"; echo "print(1)" > "$(echo "$(pipenv --venv)"/lib/python3*/site-packages)/tidy.py"',
    );
    expect(seen(repo, "cd api; pipenv run python -m tidy")).toBe("1");
  });

  testWith("poetry")("Poetry's environment", () => {
    const repo = repository().stage({
      "pyproject.toml":
        '[tool.poetry]\nname = "app"\nversion = "1"\ndescription = ""\nauthors = []\n',
    });
    repo.sh(
      'poetry env use python3; echo "print(1)" > "$(echo "$(poetry env info -p)"/lib/python3*/site-packages)/tidy.py"',
    );
    expect(seen(repo, "poetry run python -m tidy")).toBe("1");
  });

  testWith("composer")("Composer's autoloader loads the staged classes", () => {
    const source = (word: string) => ({
      "src/A.php": `<?php namespace App; class A { const WORD = "${word}"; }`,
    });
    const repo = repository().stage({
      ".gitignore": "vendor\n",
      "composer.json": '{"autoload": {"psr-4": {"App\\\\": "src/"}}}',
      ...source("staged"),
    });
    repo.write(source("working")).sh("composer dump-autoload -qn");
    expect(seen(repo, `php -r 'require "vendor/autoload.php"; echo App\\A::WORD;'`)).toBe("staged");
  });
});
