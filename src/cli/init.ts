import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { withWorkingSession } from "../git/session.js";
import { exitCodes } from "../report/failure.js";
import { stdout, writeLines } from "../report/terminal.js";
import { defineCommand } from "./command.js";
import { currentPolicy } from "../policy/current.js";
import { globalOption, install } from "./install.js";

const starterPolicy = `# What may be committed here. \`stagegate explain\` lists every check and its options.
extends: recommended

# No check looks at these:
# exclude: ["vendor/"]

checks:
  large-files: { max: 500KB }
  # Mend instead of blocking:
  # trailing-whitespace: { fix: true }

# Your own commands, run on exactly what will be committed:
# tasks:
#   eslint: { run: "eslint {files}", files: ["*.js", "*.ts"] }
`;

export const initCommand = defineCommand({
  usage: "init",
  description: "Write a starter policy if there is none, then install",
  options: (cli) => cli.options({ global: globalOption }),
  run: (given) =>
    withWorkingSession(".", async (session) => {
      const { file } = await currentPolicy(session);
      if (!file) {
        writeFileSync(join(session.repository.root, ".stagegate.yaml"), starterPolicy, {
          flag: "wx",
        });
      }
      writeLines(stdout, [
        `stagegate: ${file ? `using the policy in ${file}` : "wrote .stagegate.yaml"}`,
      ]);
      await install(session, given.global);
      if (!file)
        writeLines(stdout, [
          "",
          "Add the policy to your next commit:",
          "  git add :/.stagegate.yaml",
        ]);
      return exitCodes.passed;
    }),
});
