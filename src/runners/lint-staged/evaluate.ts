// Evaluates the simple JavaScript expressions of a config from their syntax alone. No code is ever
// run.
import type * as Syntax from "@babel/types";
import { isRecord } from "../../system/collections.js";
import { Unsupported } from "../conversion.js";
import { filesMark } from "./commands.js";

/** The values of the variables in scope, by name. */
export type Bindings = Map<string, unknown>;

/** A function of the config, with the variables that it can see. */
export class Closure {
  constructor(
    readonly node: Syntax.Function,
    readonly scope: Bindings,
  ) {}
}

/** Stands for the list of file names that lint-staged passes to a function. */
export const stagedFiles = Symbol("staged files");
/** Stands for an imported value, which is unknown. Only using it makes a config unsupported. */
export const imported = Symbol("imported");
/** Stands for lint-staged's `defineConfig`, which returns its argument. */
export const identity = Symbol("identity");

const singleFileMark = "\0name\0";
const maxCallDepth = 20;

/** The value of an expression. Throws Unsupported if only running the code could tell it. */
export function evaluate(node: Syntax.Node, scope: Bindings, depth = 0): unknown {
  const evaluateInner = (inner: Syntax.Node): unknown => evaluate(inner, scope, depth);
  const evaluateText = (inner: Syntax.Node): string => {
    const value = evaluateInner(inner);
    if (typeof value === "string") return value;
    throw unsupportedSyntax(inner);
  };
  switch (node.type) {
    case "StringLiteral":
    case "NumericLiteral":
    case "BooleanLiteral":
      return node.value;
    case "TemplateLiteral":
      return node.quasis
        .map(({ value }, index) => {
          const next = node.expressions[index];
          return (value.cooked ?? "") + (next ? evaluateText(next) : "");
        })
        .join("");
    case "BinaryExpression":
      if (node.operator === "+") return evaluateText(node.left) + evaluateText(node.right);
      break;
    case "Identifier":
      if (scope.has(node.name)) return scope.get(node.name);
      break;
    case "TSAsExpression":
    case "TSSatisfiesExpression":
    case "TSNonNullExpression":
    case "TSTypeAssertion":
      return evaluateInner(node.expression);
    case "ArrayExpression":
      return node.elements.flatMap((element): unknown[] => {
        if (element && element.type !== "SpreadElement") return [evaluateInner(element)];
        const list = element && evaluateInner(element.argument);
        if (Array.isArray(list)) return list;
        throw unsupportedSyntax(node);
      });
    case "ObjectExpression":
      return Object.fromEntries(
        node.properties.flatMap((property): [string, unknown][] => {
          if (property.type === "SpreadElement")
            return Object.entries(requireMapping(evaluateInner(property.argument), property));
          const { key, computed } = property;
          const name = key.type === "Identifier" && !computed ? key.name : evaluateText(key);
          if (property.type === "ObjectProperty") return [[name, evaluateInner(property.value)]];
          if (property.kind === "method") return [[name, new Closure(property, scope)]];
          throw unsupportedSyntax(property);
        }),
      );
    case "MemberExpression": {
      const mapping = requireMapping(evaluateInner(node.object), node);
      const name = memberName(node) ?? evaluateText(node.property);
      if (Object.hasOwn(mapping, name)) return mapping[name];
      break;
    }
    case "ArrowFunctionExpression":
    case "FunctionExpression":
    case "FunctionDeclaration":
      return new Closure(node, scope);
    case "CallExpression":
      return evaluateCall(node, scope, depth);
  }
  throw unsupportedSyntax(node);
}

/** Evaluates a call of a function that only declares constants and returns. */
export function apply({ node, scope: outer }: Closure, values: unknown[], depth = 0): unknown {
  if (depth > maxCallDepth || node.generator) throw unsupportedSyntax(node);
  const scope = new Map(outer);
  for (const [index, parameter] of node.params.entries()) {
    if (parameter.type !== "Identifier") throw unsupportedSyntax(parameter);
    scope.set(parameter.name, values[index]);
  }
  if (node.body.type !== "BlockStatement") return evaluate(node.body, scope, depth + 1);
  for (const statement of node.body.body) {
    if (statement.type === "ReturnStatement" && statement.argument)
      return evaluate(statement.argument, scope, depth + 1);
    if (statement.type !== "VariableDeclaration") throw unsupportedSyntax(statement);
    for (const declarator of statement.declarations) declare(declarator, scope, depth + 1);
  }
  throw unsupportedSyntax(node);
}

export function declare(node: Syntax.VariableDeclarator, scope: Bindings, depth = 0): void {
  if (node.id.type !== "Identifier" || !node.init) throw unsupportedSyntax(node);
  scope.set(node.id.name, evaluate(node.init, scope, depth));
}

/** The error for syntax that cannot be evaluated. */
export function unsupportedSyntax(node: Syntax.Node): Unsupported {
  return new Unsupported(
    `line ${node.loc?.start.line} has code that must be run to know its result`,
  );
}

/** The `b` of `a.b`. Undefined for `a[b]`. */
export function memberName({ property, computed }: Syntax.MemberExpression): string | undefined {
  return property.type === "Identifier" && !computed ? property.name : undefined;
}

function evaluateCall(node: Syntax.CallExpression, scope: Bindings, depth: number): unknown {
  const { callee } = node;
  const values = node.arguments.map((argument) => evaluate(argument, scope, depth));
  const [first] = values;
  if (callee.type !== "MemberExpression") {
    const target = evaluate(callee, scope, depth);
    if (target === identity) return first;
    if (target instanceof Closure && !target.node.async) return apply(target, values, depth);
    throw unsupportedSyntax(node);
  }
  const list = evaluate(callee.object, scope, depth);
  const method = memberName(callee);
  if (method === "join" && list === stagedFiles && first === " ") return filesMark;
  if (method === "join" && typeof first === "string" && Array.isArray(list))
    if (list.every((item) => typeof item === "string")) return list.join(first);
  if (method === "map" && list === stagedFiles && first instanceof Closure) {
    // Quotes only keep a name in one piece, which `{files}` does anyway.
    const each = apply(first, [singleFileMark], depth);
    if (
      [singleFileMark, `"${singleFileMark}"`, `'${singleFileMark}'`].some((form) => form === each)
    )
      return list;
  }
  throw unsupportedSyntax(node);
}

function requireMapping(value: unknown, node: Syntax.Node): Record<string, unknown> {
  if (isRecord(value) && !(value instanceof Closure)) return value;
  throw unsupportedSyntax(node);
}
