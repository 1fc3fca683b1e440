# A Node team: one line ending, room for the lock file, and its own tools on every commit.
extends: recommended
exclude: ["vendor/"]

checks:
  line-endings: { style: lf }
  large-files:
    - { max: 300KB, exclude: [package-lock.json] }
    - { max: 3MB, files: [package-lock.json] }

tasks:
  # Fixers run first, in this order, and what they change is committed.
  eslint: { run: "eslint --fix {files}", files: ["*.js"], fix: true }
  prettier: { run: "prettier --write {files}", files: ["*.{js,ts,css,md}"], fix: true }
  # Without {files}, a task runs once whenever a matching file changes or is deleted.
  types: { run: tsc --noEmit, files: ["*.ts", tsconfig.json], timeout: 2m }
  tests: { run: "vitest related --run --passWithNoTests {files}", files: ["*.ts"], after: types }
