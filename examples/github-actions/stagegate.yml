# Save as .github/workflows/stagegate.yml, in a project that has stagegate as a dev dependency.
name: stagegate
on: pull_request
permissions:
  contents: read

jobs:
  stagegate:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          # The branch itself, not GitHub's trial merge, with the history back to the merge base.
          ref: ${{ github.event.pull_request.head.sha }}
          fetch-depth: 0
      - uses: actions/setup-node@v4
        with:
          node-version: lts/*
      - run: npm ci
      - run: npx --no -- stagegate check --from "origin/$GITHUB_BASE_REF" --format github
