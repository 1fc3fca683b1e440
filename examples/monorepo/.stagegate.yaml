# An npm or pnpm workspace. A package that imports a sibling gets the staged sibling.
extends: recommended

tasks:
  # Build output is ignored, so it is not in the checkout until a task makes it there.
  # `files` counts from the repository root, whatever `cwd` is.
  build-lib:
    run: npm run --silent build
    cwd: packages/lib
    files: [packages/lib/, packages/app/]
  test-app:
    run: npm run --silent test
    cwd: packages/app
    files: [packages/lib/, packages/app/]
    after: build-lib
    timeout: 5m
