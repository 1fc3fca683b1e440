// The five hooks that check nothing, and git commands that call each of them.

export const events = [
  "prepare-commit-msg",
  "post-commit",
  "post-checkout",
  "post-merge",
  "post-rewrite",
];

export const everyEvent =
  "git commit -q --allow-empty -m a; git commit -q --allow-empty --amend -m b; " +
  "git checkout -qb side HEAD~; git merge -q main";

export const policyOf = (run: (event: string) => string) =>
  JSON.stringify({
    tasks: Object.fromEntries(events.map((hook) => [hook, { hook, run: run(hook) }])),
  });
