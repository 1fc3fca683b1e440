// A tool's own state, such as .terraform, lasts until the settings that it was made from change.
import { expect, test } from "vitest";
import { blockedBy, passed, withTasks } from "../../support/tasks.js";

const main = `terraform {
  backend "s3" {
    bucket = "a"
  }
}
module "m" {
  source = "./m"
}
resource "aws_vpc" "a" {}
`;
const validate = `cd infra
if [ ! -d .terraform ]; then
  echo init >> "$OUT/log"; mkdir .terraform; touch .terraform/provider
  [ -e .terraform.lock.hcl ] || touch .terraform.lock.hcl
fi
[ -e .terraform.lock.hcl ] && ! grep broken main.tf
`;

function initialized(files = {}) {
  const { repo, out } = withTasks(
    { validate: "sh validate.sh" },
    { ".gitignore": ".terraform*\n", "validate.sh": validate, "infra/main.tf": main, ...files },
  );
  expect(
    repo.stage({ "infra/m/main.tf": 'resource "null_resource" "a" {}\n' }).commit(),
  ).toMatchObject(passed);
  return { repo, inits: () => out.read("log").split("init").length - 1 };
}

test("it lasts, with the lock file that init wrote, while resources and other files change", () => {
  const { repo, inits } = initialized();
  for (const files of [
    { "infra/main.tf": `${main}resource "aws_subnet" "b" {}\n` },
    { "infra/outputs.tf": 'output "a" {\n  value = 1\n}\n', "notes.txt": "a\n" },
  ] as Record<string, string>[])
    expect(repo.stage(files).commit()).toMatchObject(passed);
  expect(inits()).toBe(1);
});

test.each([
  ["a module's source", "sed -i.old s,./m,./n, infra/main.tf"],
  ["the backend", `sed -i.old 's/= "a"/= "b"/' infra/main.tf`],
  ["the providers in use", `echo 'data "http" "a" {}' >> infra/main.tf`],
  ["the lock file", "echo '# b' >> infra/.terraform.lock.hcl"],
  ["the script", "echo true >> validate.sh"],
  ["a module's files", "rm infra/m/main.tf"],
])("it goes after a change to %s", (_, change) => {
  const { repo, inits } = initialized({
    ".gitignore": ".terraform/\n",
    "infra/.terraform.lock.hcl": "# a\n",
  });
  repo.sh(change);
  expect(repo.commit("-a")).toMatchObject(passed);
  expect(inits()).toBe(2);
});

test("it goes after a failure, which may have left half of it", () => {
  const { repo, inits } = initialized();
  expect(repo.stage({ "infra/main.tf": `${main}# broken\n` }).commit()).toMatchObject(
    blockedBy("broken"),
  );
  expect(repo.stage({ "infra/main.tf": `${main}# whole\n` }).commit()).toMatchObject(passed);
  expect(inits()).toBe(2);
});
