// Generates the JSON Schema for policy files from the option declarations of checks and tasks.
import { checks } from "../checks/registry.js";
import {
  gitStates,
  type OptionSpec,
  type OptionSpecs,
  type ValueTypes,
} from "../checks/support/options.js";
import { fileTypeNames } from "../snapshot/file-types.js";
import { formatDuration, spellSize } from "../text/units.js";
import { settingOptions } from "./layer.js";
import { allowOptions, requiredAllowKeys } from "./read-allow.js";
import { taskOptions } from "./tasks.js";

type Schema = Record<string, unknown>;

const text = { type: "string", minLength: 1 };
const reference = (name: string): Schema => ({ $ref: `#/definitions/${name}` });
const oneOrMany = (item: Schema): Schema => ({ anyOf: [item, { type: "array", items: item }] });

const valueSchemas: Record<Exclude<keyof ValueTypes, "choice">, Schema> = {
  boolean: { type: "boolean" },
  count: { type: "integer", minimum: 1 },
  size: { type: "string", pattern: "^\\d+(\\.\\d+)?\\s*([KkMmGgTt]([Ii]?[Bb])?|[Bb])$" },
  duration: { type: "string", pattern: "^\\d+(\\.\\d+)?\\s*([Mm]?[Ss]|[MmHh])$" },
  text,
  texts: oneOrMany(text),
  patterns: oneOrMany({
    anyOf: [
      text,
      {
        type: "object",
        properties: { regex: text },
        required: ["regex"],
        additionalProperties: false,
      },
    ],
  }),
  fileTypes: oneOrMany({ enum: fileTypeNames() }),
  expression: text,
  expressions: oneOrMany(text),
  level: { enum: ["error", "warn", "off", true, false] },
  conditions: oneOrMany({
    anyOf: [
      { enum: gitStates },
      { ...mapping({ branch: text, run: text }), minProperties: 1, maxProperties: 1 },
    ],
  }),
  variables: {
    type: "object",
    additionalProperties: { anyOf: [{ type: "string" }, { type: "number" }, { type: "boolean" }] },
  },
};

/** The JSON Schema of a policy file. It describes the spellings that editors should suggest. */
export function policySchema(): Schema {
  const instances = checks.map(
    ({ id, options }) => [`check-${id}`, mapping(optionProperties(options))] as const,
  );
  const settings = checks.map(({ id, summary }) => {
    const instance = { anyOf: [reference("level"), reference(`check-${id}`)] };
    return [id, { description: summary, ...oneOrMany(instance) }] as const;
  });
  return {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: "stagegate policy",
    ...mapping({
      $schema: { type: "string" },
      version: { const: 1, description: "The version of the policy format." },
      ...optionProperties(settingOptions),
      checks: { description: "Built-in checks.", ...mapping(Object.fromEntries(settings)) },
      allow: {
        description: "Files that may fail a check. Added to the inherited list.",
        ...oneOrMany({ ...mapping(optionProperties(allowOptions)), required: requiredAllowKeys }),
      },
      tasks: {
        description: "Your own commands, run on exactly what will be committed.",
        type: "object",
        additionalProperties: {
          anyOf: [text, { const: false }, mapping(optionProperties(taskOptions))],
        },
      },
    }),
    definitions: { ...valueSchemas, ...Object.fromEntries(instances) },
  };
}

/** Converts a parsed value back to how a policy file writes it, such as 2048 to `2KB`. */
export function spellValue({ type }: OptionSpec, value: unknown): unknown {
  if (typeof value !== "number") return value;
  if (type === "duration") return formatDuration(value);
  return type === "size" ? spellSize(value) : value;
}

function mapping(properties: Schema): Schema {
  return { type: "object", properties, additionalProperties: false };
}

function optionProperties(specs: OptionSpecs): Schema {
  return Object.fromEntries(
    Object.entries(specs).map(([name, spec]) => [
      name,
      {
        description: spec.description,
        default: spellValue(spec, spec.default),
        ...(spec.type === "choice" ? { enum: spec.choices } : { allOf: [reference(spec.type)] }),
      },
    ]),
  );
}
