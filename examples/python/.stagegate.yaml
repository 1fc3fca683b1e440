# A Python project with its tools in .venv, whose bin folder is on every task's PATH.
extends: recommended

checks:
  notebook-outputs: { fix: true }

tasks:
  # With ruff installed:
  # lint: { run: "ruff check --fix {files}", files: ["*.py"], fix: true }
  # format: { run: "ruff format {files}", files: ["*.py"], fix: true }
  compile: { run: "python -m py_compile {files}", files: ["*.py"] }
  # An editable install imports the staged code, not the working files.
  tests: { run: python -m unittest discover -s tests, files: ["*.py"], after: compile, timeout: 5m }
