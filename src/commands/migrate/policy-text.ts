// Builds the YAML text of the policy that `stagegate migrate` writes.
import { Document, isMap, isScalar, visit } from "yaml";
import { migratedMark } from "../../policy/types.js";
import { toPolicyData, type Conversion } from "../../runners/conversion.js";
import { defaultPreCommitConfig } from "../../runners/pre-commit/runner.js";
import { visible } from "../../text/visible.js";

/** The policy file, with comments on where it came from. */
export function toPolicyText(conversion: Conversion, sources: string[]): string {
  const document = new Document(toPolicyData(conversion), { aliasDuplicateObjects: false });
  visit(document, {
    Seq(_, list) {
      list.flow = list.items.every((item) => isScalar(item));
    },
  });
  const tasks = document.get("tasks");
  for (const [index, { key }] of (isMap(tasks) ? tasks.items : []).entries()) {
    const reason = conversion.tasks[index]?.delegated;
    if (reason && isScalar(key))
      key.commentBefore = ` Still run from ${defaultPreCommitConfig}: ${visible(reason)}.`;
  }
  const comments = [
    `${migratedMark} ${sources.join(", ")}.`,
    "`stagegate explain` lists every check and its options.",
    ...section("Not carried over:", conversion.omitted),
    ...section("Notes:", conversion.notes),
    "",
    "For the usual checks of size, ignore rules, secrets and more, add:",
    "extends: recommended",
  ];
  const isEmpty = conversion.checks.length + conversion.tasks.length === 0;
  const body = isEmpty
    ? ""
    : `\n${document.toString({ lineWidth: 0, flowCollectionPadding: false })}`;
  return comments.map((line) => `${`# ${visible(line)}`.trimEnd()}\n`).join("") + body;
}

function section(title: string, lines: string[]): string[] {
  return lines.length > 0 ? ["", title, ...lines.map((line) => `- ${line}`)] : [];
}
