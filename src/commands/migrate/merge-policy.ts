// Adds converted tasks and settings to the text of a policy, and keeps its comments.
import { isDeepStrictEqual } from "node:util";
import { isScalar, parseDocument, visit, type Document } from "yaml";
import { settingLine } from "../../policy/snippets.js";
import { toTaskNames, type ConvertedTask, type Settings } from "../../runners/conversion.js";
import { isRecord, unique } from "../../system/collections.js";

/** Entries to add to the policy's top-level lists. */
export type PolicyLists = Record<"extends" | "replaces", string[]>;

/** Adds the lists below the opening comments of a policy that migrate has just generated. */
export function withPolicyLists(text: string, lists: PolicyLists): string {
  const lines = [
    ...lists.extends.map((preset) => `extends: ${preset}`),
    ...(lists.replaces.length > 0
      ? [
          "# `stagegate install` takes these out of each clone's hooks.",
          settingLine("replaces", lists.replaces),
        ]
      : []),
  ];
  const advice = lists.extends.length > 0 ? /#\n# For the usual checks.*\n.*\n/ : /^$/;
  return text
    .replace(advice, "")
    .replace(/^(#.*\n)*/, (comments) =>
      lines.length > 0 ? `${comments}\n${lines.join("\n")}\n` : comments,
    );
}

/**
 * Adds tasks and lists to an existing policy. `inForce` names the policy's tasks, inherited ones
 * included. A new task must avoid those names, or it would override them.
 */
export function mergeIntoPolicy(
  text: string,
  tasks: ConvertedTask[],
  lists: Record<string, string[]>,
  inForce: string[],
): string {
  const document = parseDocument(text);
  const data: unknown = document.toJS();
  const top = isRecord(data) ? data : {};
  for (const [key, added] of Object.entries(lists)) {
    const all = unique([...toTaskNames(top[key]), ...added]);
    if (all.length > toTaskNames(top[key]).length) document.set(key, toNode(document, all));
  }
  const present = isRecord(top.tasks) ? top.tasks : {};
  const existing = [...Object.keys(present), ...inForce];
  const taken = new Set([...existing, ...tasks.map(({ name }) => name)]);
  const duplicates = new Map(
    tasks.map((task) => [
      task,
      Object.keys(present).find((name) => isSameTask(present[name], task.settings)),
    ]),
  );
  const names = new Map(
    tasks.map((task) => {
      const duplicate = duplicates.get(task);
      return [
        task.name,
        duplicate ?? (existing.includes(task.name) ? freeName(task.name, taken) : task.name),
      ];
    }),
  );
  if (!isRecord(top.tasks) && tasks.length > 0) document.set("tasks", document.createNode({}));
  for (const { name, settings } of tasks.filter((task) => !duplicates.get(task))) {
    const order = ["after", "follows"]
      .filter((key) => key in settings)
      .map((key) => [key, toTaskNames(settings[key]).map((other) => names.get(other))] as const);
    document.setIn(
      ["tasks", names.get(name)],
      toNode(document, { ...settings, ...Object.fromEntries(order) }),
    );
  }
  const merged = document.toString({ lineWidth: 0, flowCollectionPadding: /\{ \w/.test(text) });
  return text.includes("\r\n") ? merged.replace(/\r?\n/g, "\r\n") : merged;
}

/** Compares two tasks' settings, except for their order, which differs after a plain migrate. */
function isSameTask(given: unknown, settings: Settings): boolean {
  const withoutOrder = (task: unknown): unknown =>
    isRecord(task) && { ...task, after: undefined, follows: undefined };
  return isDeepStrictEqual(withoutOrder(given), withoutOrder(settings));
}

function freeName(stem: string, taken: Set<string>): string {
  let number = 2;
  while (taken.has(`${stem}-${number}`)) number++;
  taken.add(`${stem}-${number}`);
  return `${stem}-${number}`;
}

function toNode(document: Document, value: unknown): unknown {
  const node = document.createNode(value, { aliasDuplicateObjects: false });
  visit(node, { Seq: (_, list) => void (list.flow = list.items.every((item) => isScalar(item))) });
  return node;
}
