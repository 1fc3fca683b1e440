// `stagegate explain`: lists the checks, or shows one check or task as the policy sets it.
import { isDeepStrictEqual } from "node:util";
import { checkIds, checkNamed, checks } from "../../checks/registry.js";
import type { Check } from "../../checks/support/check.js";
import {
  selectionOptions,
  type OptionSpec,
  type OptionSpecs,
} from "../../checks/support/options.js";
import { NoRepository } from "../../git/repository.js";
import { withSession } from "../../git/session.js";
import { entriesForCheck } from "../../policy/allow.js";
import { loadCurrentPolicy } from "../../policy/load.js";
import { recommendedPolicy } from "../../policy/presets.js";
import { taskOptions } from "../../policy/tasks.js";
import type { AllowEntry, LoadedPolicy } from "../../policy/types.js";
import { exitCodes } from "../../report/errors.js";
import { painter, stdout, wrap, writeLines, type Paint } from "../../report/terminal.js";
import { unique } from "../../system/collections.js";
import { StagegateError } from "../../system/errors.js";
import { withProgramName } from "../../system/program-name.js";
import { suggestName } from "../../text/suggest.js";
import { formatSize } from "../../text/units.js";
import { visible } from "../../text/visible.js";
import { defineCommand } from "../define.js";
import { configOption } from "../options.js";
import { titledSection } from "../sections.js";
import { ownOptions, formatOptionValue, optionTypeName } from "./reference.js";

export const explainCommand = defineCommand({
  usage: "explain [check]",
  description: "List the checks, or show one as the policy sets it",
  options: (cli) =>
    cli
      .positional("check", { type: "string", describe: "A check or a task" })
      .options({ config: configOption }),
  async run({ check, config }) {
    const loaded = await withSession(".", (session) => loadCurrentPolicy(session, config)).catch(
      (error: unknown) => {
        if (!(error instanceof NoRepository) || config) throw error;
        return recommendedPolicy();
      },
    );
    const paint = painter(stdout);
    const { tasks } = loaded.policy;
    const task = tasks.find(({ name, id }) => name === check || id?.includes(check ?? ""));
    const aliased = loaded.policy.rules.find(({ options }) =>
      options.id?.includes(check ?? ""),
    )?.check;
    if (check === undefined) writeLines(stdout, overview(loaded, paint));
    else if (task)
      writeLines(stdout, [
        `${visible(task.name)}: a task in ${sourceName(loaded.file)}`,
        ...settingLines(taskOptions, { ...task, cwd: task.cwd || "." }),
      ]);
    else if (aliased ?? checkIds.includes(check))
      writeLines(stdout, checkDetails(checkNamed(aliased ?? check), loaded, paint));
    else {
      const known = [...checkIds, ...tasks.map(({ name }) => name)];
      throw new StagegateError(`there is no check or task "${check}"`, suggestName(check, known));
    }
    return exitCodes.passed;
  },
});

function overview({ policy, file }: LoadedPolicy, paint: Paint): string[] {
  const rows = checks.flatMap(({ id, summary }) => {
    const levels = unique(
      policy.rules.filter(({ check }) => check === id).map((rule) => rule.options.level),
    );
    const level = levels.includes("error") ? "error" : (levels[0] ?? "off");
    const lines = wrap(plainText(summary), `${id.padEnd(21)}${level.padEnd(7)}`);
    return level === "off" ? lines.map((line) => paint("dim", line)) : lines;
  });
  const tasks = policy.tasks.map(({ name, level, run }) =>
    visible(`${name.padEnd(20)} ${level.padEnd(7)}${run.trim()}`),
  );
  return [
    `Policy: ${sourceName(file)}`,
    "",
    ...rows,
    ...titledSection(paint, "Tasks", tasks),
    ...allowLines(policy.allow ?? [], paint),
    "",
    withProgramName("For more on one check or task, name it: stagegate explain large-files"),
  ];
}

function checkDetails(check: Check, { policy, file }: LoadedPolicy, paint: Paint): string[] {
  const rules = policy.rules.filter((rule) => rule.check === check.id);
  const settings = rules.flatMap(({ options }, index) => [
    ...(rules.length > 1 ? [`  # instance ${index + 1}`] : []),
    ...settingLines(check.options, options),
  ]);
  const options = Object.entries(ownOptions(check)).flatMap(([name, spec]) => {
    const defaultText =
      spec.default === undefined ? "" : `; default ${showValue(spec, spec.default)}`;
    return [
      `  ${name} (${optionTypeName(spec)}${defaultText})`,
      ...wrap(plainText(spec.description), "      "),
    ];
  });
  return [
    ...wrap(`${check.id}: ${plainText(check.summary)}`),
    ...["", paint("bold", "How to fix"), ...wrap(check.hint, "  ")],
    ...[
      "",
      paint("bold", "Good to know"),
      ...check.caveats.flatMap((text) => wrap(plainText(text), "  - ", "    ")),
    ],
    ...[
      "",
      paint("bold", "Options"),
      ...options,
      ...wrap(`and those of every check: ${Object.keys(selectionOptions).join(", ")}`, "  "),
    ],
    ...["", paint("bold", `In ${sourceName(file)}`)],
    ...(rules.length > 0
      ? settings
      : [`  off. To turn it on, add "${check.id}: error" under checks.`]),
    ...allowLines(entriesForCheck(policy, check.id), paint),
  ];
}

function settingLines(specs: OptionSpecs, values: Record<string, unknown>): string[] {
  return Object.entries(specs)
    .filter(([name]) => values[name] !== undefined)
    .map(([name, spec]) => visible(`  ${name}: ${showValue(spec, values[name])}`));
}

/** A long default, such as a list of regular expressions, is left to the reference. */
function showValue(spec: OptionSpec, value: unknown): string {
  const text = formatOptionValue(spec, value);
  const isLongDefault = text.length > 50 && isDeepStrictEqual(value, spec.default);
  return isLongDefault ? "as listed in docs/checks.md" : text;
}

function allowLines(entries: AllowEntry[], paint: Paint): string[] {
  const lines = entries.flatMap(({ files, checks: ids, max, reason }) => {
    const names = files.map((file) => (typeof file === "string" ? file : `/${file.regex}/`));
    const limit = max === undefined ? "" : `, up to ${formatSize(max)}`;
    const text = `${names.join(", ")} may fail ${ids.join(", ")}${limit}. Reason: ${reason}`;
    return wrap(visible(text), "  ", "    ");
  });
  return titledSection(paint, "Allowed", lines);
}

/** Takes the Markdown out of a text that the manual shares. A link becomes the page's file name. */
function plainText(markdown: string): string {
  return markdown
    .replace(/\[([^\]]+)\]\(([\w-]+\.md)[^)]*\)/g, "$1 (see docs/$2)")
    .replaceAll("`", "");
}

function sourceName(file: string | undefined): string {
  return visible(file ?? "the recommended preset (there is no policy file)");
}
