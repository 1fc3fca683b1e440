// Reads a lint-staged config in JavaScript or TypeScript from its syntax tree, without running it.
import { parse } from "@babel/parser";
import type * as Syntax from "@babel/types";
import { isRecord } from "../../system/collections.js";
import { errorMessage } from "../../system/errors.js";
import { Unsupported } from "../conversion.js";
import type { RuleCommand, LintStagedRule } from "./commands.js";
import {
  apply,
  Closure,
  declare,
  evaluate,
  identity,
  imported,
  unsupportedSyntax,
  memberName,
  stagedFiles,
  type Bindings,
} from "./evaluate.js";

/** The rules of the config. Throws Unsupported if only running the code could tell them. */
export function readRulesFromCode(text: string): LintStagedRule[] {
  const config = readExport(text);
  if (config instanceof Closure) return [{ glob: "*", commands: toCommands(config) }];
  if (!isRecord(config)) throw new Unsupported("its export cannot be read without running it");
  return Object.entries(config).map(([glob, value]) => ({ glob, commands: toCommands(value) }));
}

/** What a module exports, as far as that can be told without running it. */
export function readExport(text: string): unknown {
  return evaluateExport(parseStatements(text));
}

function parseStatements(text: string): Syntax.Statement[] {
  try {
    return parse(text, { sourceType: "unambiguous", plugins: ["typescript"] }).program.body;
  } catch (error) {
    throw new Unsupported(`it could not be parsed (${errorMessage(error)})`);
  }
}

function toCommands(value: unknown, isComplete = false): RuleCommand[] {
  if (typeof value === "string") return [{ text: value, isComplete }];
  if (Array.isArray(value)) return value.flatMap((item) => toCommands(item, isComplete));
  if (value instanceof Closure && !isComplete) return toCommands(apply(value, [stagedFiles]), true);
  throw new Unsupported("one of its tasks is not a command");
}

function evaluateExport(statements: Syntax.Statement[]): unknown {
  const scope: Bindings = new Map();
  // A function can be used above its declaration.
  for (const node of statements)
    if (node.type === "FunctionDeclaration" && node.id)
      scope.set(node.id.name, new Closure(node, scope));
  let exported: unknown;
  for (const statement of statements) {
    const node =
      (statement.type === "ExportNamedDeclaration" && statement.declaration) || statement;
    const value = exportedBy(node);
    if (value) exported = evaluate(value, scope);
    else if (node.type === "ImportDeclaration") addImports(node, scope);
    else if (node.type === "VariableDeclaration")
      for (const declarator of node.declarations) addVariable(declarator, scope);
    else if (!/^(FunctionDeclaration|EmptyStatement|TS(TypeAlias|Interface)\w+)$/.test(node.type))
      throw unsupportedSyntax(node);
  }
  return exported;
}

function exportedBy(node: Syntax.Node): Syntax.Node | undefined {
  if (node.type === "ExportDefaultDeclaration") return node.declaration;
  if (node.type === "TSExportAssignment") return node.expression;
  if (node.type !== "ExpressionStatement" || node.expression.type !== "AssignmentExpression")
    return undefined;
  const { left, operator, right } = node.expression;
  const isExport =
    left.type === "MemberExpression" &&
    isNamed(left.object, "module") &&
    memberName(left) === "exports";
  return isExport && operator === "=" ? right : undefined;
}

function addImports(node: Syntax.ImportDeclaration, scope: Bindings): void {
  // An import without names is there for its side effects, such as setting environment variables.
  if (node.specifiers.length === 0) throw unsupportedSyntax(node);
  for (const specifier of node.specifiers) {
    const name = specifier.type === "ImportSpecifier" ? specifier.imported : undefined;
    scope.set(specifier.local.name, importedValue(node.source, name));
  }
}

function addVariable(node: Syntax.VariableDeclarator, scope: Bindings): void {
  const { id, init } = node;
  if (init?.type !== "CallExpression" || !isNamed(init.callee, "require"))
    return declare(node, scope);
  if (id.type === "Identifier") scope.set(id.name, imported);
  for (const property of id.type === "ObjectPattern" ? id.properties : [])
    if (property.type === "ObjectProperty" && property.value.type === "Identifier")
      scope.set(property.value.name, importedValue(init.arguments[0], property.key));
}

function importedValue(source?: Syntax.Node, name?: Syntax.Node): symbol {
  const isOwn = source?.type === "StringLiteral" && /^lint-staged(\/|$)/.test(source.value);
  return isOwn && isNamed(name, "defineConfig") ? identity : imported;
}

function isNamed(node: Syntax.Node | undefined, name: string): boolean {
  return node?.type === "Identifier" && node.name === name;
}
