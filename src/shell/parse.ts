// Parses shell text. This is the only user of the unbash parser, and offers the few views of its
// syntax tree that stagegate needs.
import {
  forEachChild,
  parse,
  type Command as CommandNode,
  type CommandArgument,
  type PipelineNode,
  type SyntaxNode,
} from "unbash";

/** A simple command, such as CI=1 eslint "a b.js". */
export interface ShellCommand {
  /** The program and its arguments, without quotes. Variables and globs stay as they are written. */
  words: string[];
  /** The assignments before the program. */
  env: Record<string, string>;
  /** The files that the command reads through "<". */
  inputFiles: string[];
  /** Whether the command is inside an if, a loop, brackets, a function or a substitution. */
  isNested: boolean;
}

/** Commands joined by "|", or a single command. */
export interface Pipeline {
  /** The pipeline as it is written, with single spaces between its words. */
  text: string;
  commands: ShellCommand[];
  hasRedirect: boolean;
}

/** Pipelines joined by "&&" and "||". Each operator stands between two of them. */
export interface Chain {
  pipelines: Pipeline[];
  operators: ("&&" | "||")[];
}

/** One pipeline or compound command at the top level of a script. */
export interface ScriptStep {
  /** Its offset in the text. */
  start: number;
  /** The operator that joins it to the step before, if any. */
  operator?: "&&" | "||";
  commands: ShellCommand[];
}

/** A construct that can surround a position in shell text. */
export type Enclosure = "'" | '"' | "substitution" | "function" | "here-document";

const listTypes = ["Script", "Statement", "AndOr", "Pipeline"];
const enclosures: Partial<Record<SyntaxNode["type"], Enclosure>> = {
  SingleQuoted: "'",
  AnsiCQuoted: "'",
  DoubleQuoted: '"',
  CommandExpansion: "substitution",
  Function: "function",
  HereDocBody: "here-document",
};

/** Every simple command, in the order written. A broken script gives those that can be parsed. */
export function parseCommands(text: string): ShellCommand[] {
  return commandsIn(parse(text));
}

/** The top-level steps of a script, without its function definitions. */
export function parseSteps(text: string): ScriptStep[] {
  return parse(text).commands.flatMap(({ command }) => {
    const [nodes, operators] =
      command.type === "AndOr" ? [command.commands, command.operators] : [[command], []];
    return nodes.flatMap((node, index) =>
      node.type === "Function"
        ? []
        : { start: node.pos, operator: operators[index - 1], commands: commandsIn(node) },
    );
  });
}

/**
 * The lines of a script that has one plain chain on each. Undefined for a syntax error, and for
 * anything more: a compound command, ";", "!", "&", a here-document or an unquoted substitution.
 */
export function parseChains(text: string): Chain[] | undefined {
  const script = parse(text);
  if (script.errors?.length) return undefined;
  const chains: Chain[] = [];
  for (const [index, { command, background, pos }] of script.commands.entries()) {
    const previous = script.commands[index - 1];
    if (previous && !text.slice(previous.command.end, pos).includes("\n")) return undefined;
    const isChain = command.type === "AndOr";
    const pipelines = (isChain ? command.commands : [command]).map((node) =>
      toPipeline(node, text),
    );
    if (background || !pipelines.every((pipeline) => pipeline !== undefined)) return undefined;
    chains.push({ pipelines, operators: isChain ? [...command.operators] : [] });
  }
  return chains;
}

/** The commands of a line that has no syntax but "&&" between them. */
export function parseAndList(text: string): ShellCommand[] | undefined {
  const [chain, ...others] = parseChains(text) ?? [];
  const isPlain =
    chain &&
    others.length === 0 &&
    !chain.operators.includes("||") &&
    chain.pipelines.every(({ commands, hasRedirect }) => commands.length === 1 && !hasRedirect);
  return isPlain ? chain.pipelines.flatMap(({ commands }) => commands) : undefined;
}

/** The quotes and other constructs that are open at this offset, the outermost first. */
export function enclosuresAt(text: string, offset: number): { kind: Enclosure; text: string }[] {
  const found: { kind: Enclosure; text: string }[] = [];
  function visit(node: SyntaxNode): void {
    const kind = enclosures[node.type];
    // A here-document's body has no opening character, and lies after the command that it belongs
    // to.
    const start = kind === "here-document" ? node.pos : node.pos + 1;
    if (kind && start <= offset && offset < node.end)
      found.push({ kind, text: text.slice(node.pos, node.end) });
    forEachChild(node, visit);
  }
  visit(parse(text));
  return found;
}

function commandsIn(top: SyntaxNode): ShellCommand[] {
  const commands: ShellCommand[] = [];
  function visit(node: SyntaxNode, isNested: boolean): void {
    if (node.type === "Command") commands.push(toCommand(node, isNested));
    forEachChild(node, (child) => visit(child, isNested || !listTypes.includes(node.type)));
  }
  visit(top, false);
  return commands;
}

function toCommand(node: CommandNode, isNested: boolean): ShellCommand {
  const assignments = node.prefix.filter((part) => part.type === "Assignment");
  return {
    words: node.name ? [node.name, ...node.args].map(unquoted) : [],
    env: Object.fromEntries(
      assignments.map(({ name, value }) => [name, value.type === "Word" ? value.value : ""]),
    ),
    inputFiles: node.redirects.flatMap((redirect) =>
      redirect.operator === "<" ? (redirect.target?.value ?? []) : [],
    ),
    isNested,
  };
}

function unquoted(word: CommandArgument): string {
  if (word.type === "Word") return word.value;
  return word.value.type === "Word" ? `${word.name}=${word.value.value}` : word.text;
}

function toPipeline(node: PipelineNode, source: string): Pipeline | undefined {
  const isPipe = node.type === "Pipeline";
  if (isPipe && (node.prefixes.length > 0 || node.operators.includes("|&"))) return undefined;
  const commands = isPipe ? node.commands : [node];
  if (!commands.every(isPlainCommand)) return undefined;
  const spell = ({ prefix, name, suffix }: CommandNode): string =>
    [...prefix, ...(name ? [name] : []), ...suffix]
      .map(({ pos, end }) => source.slice(pos, end).replaceAll("\\\n", ""))
      .join(" ");
  return {
    text: commands.map(spell).join(" | "),
    commands: commands.map((command) => toCommand(command, false)),
    hasRedirect: commands.some(({ redirects }) => redirects.length > 0),
  };
}

function isPlainCommand(node: PipelineNode): node is CommandNode {
  return node.type === "Command" && !hasComplexPart(node);
}

function hasComplexPart(node: SyntaxNode): boolean {
  if (node.type === "DoubleQuoted") return false;
  let isComplex =
    /^(Here|ArrayValue|ExtendedGlob|ProcessSubstitution|(Command|Arithmetic)Expansion)/.test(
      node.type,
    );
  forEachChild(node, (child) => (isComplex ||= hasComplexPart(child)));
  return isComplex;
}
