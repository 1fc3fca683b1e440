// Builds the YAML text of the starter policy that `stagegate init` writes.
import { Document, visit } from "yaml";
import { visible } from "../../text/visible.js";
import type { ProposedTask, StarterContent } from "./propose.js";

const checkSettings = (
  exclude: string,
): string => `# What may be committed here. \`stagegate explain\` lists every check and its options.
extends: recommended

# No check looks at these:
${exclude}

# Change a limit, or fix instead of blocking:
# checks:
#   large-files: { max: 1MB, max-lock-file: 10MB }
#   trailing-whitespace: { fix: true }
`;

const example = `# Your own commands, run on exactly what will be committed:
# tasks:
#   eslint: { run: "eslint {files}", files: ["*.js", "*.ts"] }
`;

/** The policy file's text. Unless `isOn`, the proposed tasks are commented out. */
export function starterPolicy({ tasks, copy, ownTarball }: StarterContent, isOn: boolean): string {
  const checks = checkSettings(
    ownTarball
      ? `exclude: [${JSON.stringify(ownTarball)}] # package.json installs stagegate from this file`
      : '# exclude: ["vendor/"]',
  );
  if (tasks.length === 0) return `${checks}\n${example}`;
  const has = (key: string): boolean => tasks.some(({ keys }) => keys[key] !== undefined);
  const heading = [
    "The tools that this project uses, run on exactly what will be committed.",
    ...(has("fix") ? ["With `fix: true`, what a tool changes is committed too."] : []),
    ...(has("existing")
      ? ["With `existing: warn`, only new findings block a commit. `off` hides the old ones."]
      : []),
    ...(isOn ? [] : ['To turn them on, remove the first "# " of each line below the gap.']),
    ...(!isOn && has("hook")
      ? ["Then run `stagegate install`, which adds the commit-msg hook."]
      : []),
  ];
  const block = [
    ...(copy.length > 0
      ? ["# Files outside git that the tasks need.", ...toYamlLines({ copy })]
      : []),
    "tasks:",
    ...tasks.flatMap(taskLines).map((line) => `  ${line}`),
  ];
  const lines = [...commented(heading), "", ...(isOn ? block : commented(block))];
  return `${checks}\n${lines.join("\n")}\n`;
}

function taskLines({ name, reason, disabledBecause, keys }: ProposedTask): string[] {
  const lines = toYamlLines({ [name]: keys });
  return disabledBecause
    ? commented([`${visible(reason)} Left off: ${disabledBecause}.`, ...lines])
    : [...commented([visible(reason)]), ...lines];
}

function commented(lines: string[]): string[] {
  return lines.map((line) => `# ${line}`);
}

function toYamlLines(data: Record<string, unknown>): string[] {
  const document = new Document(data);
  visit(document, {
    Seq(_, list) {
      // Prettier would break a longer inline list up at the first commit.
      list.flow = JSON.stringify(list).length <= 60;
    },
  });
  const style = { lineWidth: 0, flowCollectionPadding: false, blockQuote: false };
  return document.toString(style).trimEnd().split("\n");
}
