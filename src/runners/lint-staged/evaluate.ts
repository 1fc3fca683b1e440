// Evaluates the simple JavaScript expressions of a config from their syntax alone. No code is ever
// run.
import type * as Syntax from "@babel/types";
import { isRecord } from "../../system/collections.js";
import { Unsupported } from "../conversion.js";
import { filesMark } from "./commands.js";

/** The values of the variables in scope, by name. */
export type Scope = Map<string, unknown>;

/** A function of the config, with the variables that it can see. */
export class Closure {
  constructor(
    readonly node: Syntax.Function,
    readonly scope: Scope,
  ) {}
}

/** Stands for the list of file names that lint-staged passes to a function. */
export const stagedFiles = Symbol("staged files");
/** Stands for an imported value, which is unknown. Only using it makes a config unsupported. */
export const imported = Symbol("imported");
/** Stands for lint-staged's `defineConfig`, which returns its argument. */
export const identity = Symbol("identity");

const oneName = "\0name\0";
const deepestCall = 20;

/** The value of an expression. Throws Unsupported if only running the code could tell it. */
export function evaluate(node: Syntax.Node, scope: Scope, depth = 0): unknown {
  const valueOf = (inner: Syntax.Node): unknown => evaluate(inner, scope, depth);
  const textOf = (inner: Syntax.Node): string => {
    const value = valueOf(inner);
    if (typeof value === "string") return value;
    throw logicAt(inner);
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
          return (value.cooked ?? "") + (next ? textOf(next) : "");
        })
        .join("");
    case "BinaryExpression":
      if (node.operator === "+") return textOf(node.left) + textOf(node.right);
      break;
    case "Identifier":
      if (scope.has(node.name)) return scope.get(node.name);
      break;
    case "TSAsExpression":
    case "TSSatisfiesExpression":
    case "TSNonNullExpression":
    case "TSTypeAssertion":
      return valueOf(node.expression);
    case "ArrayExpression":
      return node.elements.flatMap((element): unknown[] => {
        if (element && element.type !== "SpreadElement") return [valueOf(element)];
        const list = element && valueOf(element.argument);
        if (Array.isArray(list)) return list;
        throw logicAt(node);
      });
    case "ObjectExpression":
      return Object.fromEntries(
        node.properties.flatMap((property): [string, unknown][] => {
          if (property.type === "SpreadElement")
            return Object.entries(mappingOf(valueOf(property.argument), property));
          const { key, computed } = property;
          const name = key.type === "Identifier" && !computed ? key.name : textOf(key);
          if (property.type === "ObjectProperty") return [[name, valueOf(property.value)]];
          if (property.kind === "method") return [[name, new Closure(property, scope)]];
          throw logicAt(property);
        }),
      );
    case "MemberExpression": {
      const mapping = mappingOf(valueOf(node.object), node);
      const name = nameOfMember(node) ?? textOf(node.property);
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
  throw logicAt(node);
}

/** Evaluates a call of a function that only declares constants and returns. */
export function apply({ node, scope: outer }: Closure, values: unknown[], depth = 0): unknown {
  if (depth > deepestCall || node.generator) throw logicAt(node);
  const scope = new Map(outer);
  for (const [index, parameter] of node.params.entries()) {
    if (parameter.type !== "Identifier") throw logicAt(parameter);
    scope.set(parameter.name, values[index]);
  }
  if (node.body.type !== "BlockStatement") return evaluate(node.body, scope, depth + 1);
  for (const statement of node.body.body) {
    if (statement.type === "ReturnStatement" && statement.argument)
      return evaluate(statement.argument, scope, depth + 1);
    if (statement.type !== "VariableDeclaration") throw logicAt(statement);
    for (const one of statement.declarations) declare(one, scope, depth + 1);
  }
  throw logicAt(node);
}

export function declare(node: Syntax.VariableDeclarator, scope: Scope, depth = 0): void {
  if (node.id.type !== "Identifier" || !node.init) throw logicAt(node);
  scope.set(node.id.name, evaluate(node.init, scope, depth));
}

/** The error for syntax that cannot be evaluated. */
export function logicAt(node: Syntax.Node): Unsupported {
  return new Unsupported(`line ${node.loc?.start.line} has logic`);
}

/** The `b` of `a.b`. Undefined for `a[b]`. */
export function nameOfMember({ property, computed }: Syntax.MemberExpression): string | undefined {
  return property.type === "Identifier" && !computed ? property.name : undefined;
}

function evaluateCall(node: Syntax.CallExpression, scope: Scope, depth: number): unknown {
  const { callee } = node;
  const values = node.arguments.map((argument) => evaluate(argument, scope, depth));
  const [first] = values;
  if (callee.type !== "MemberExpression") {
    const target = evaluate(callee, scope, depth);
    if (target === identity) return first;
    if (target instanceof Closure && !target.node.async) return apply(target, values, depth);
    throw logicAt(node);
  }
  const list = evaluate(callee.object, scope, depth);
  const method = nameOfMember(callee);
  if (method === "join" && list === stagedFiles && first === " ") return filesMark;
  if (method === "join" && typeof first === "string" && Array.isArray(list))
    if (list.every((item) => typeof item === "string")) return list.join(first);
  if (method === "map" && list === stagedFiles && first instanceof Closure) {
    // Quotes only keep a name in one piece, which `{files}` does anyway.
    const each = apply(first, [oneName], depth);
    if ([oneName, `"${oneName}"`, `'${oneName}'`].some((form) => form === each)) return list;
  }
  throw logicAt(node);
}

function mappingOf(value: unknown, node: Syntax.Node): Record<string, unknown> {
  if (isRecord(value) && !(value instanceof Closure)) return value;
  throw logicAt(node);
}
