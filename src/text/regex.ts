// Compiles the regular expressions that users write in a policy, and runs them under a time limit.
import { createContext, Script } from "node:vm";
import { once } from "../system/collections.js";
import { errorCode, StagegateError } from "../system/errors.js";

const timeLimitSeconds = 5;
const timer = once(() => ({ script: new Script("work()"), context: createContext({}) }));

/** Compiles a user's expression: JavaScript syntax, with flags in a leading `(?ims)`. */
export function compileExpression(source: string, flags = ""): RegExp {
  const [prefix = "", inline = ""] = /^\(\?([ims]+)\)/.exec(source) ?? [];
  const unicode = /\\[pPu]\{/.test(source) ? "u" : "";
  return new RegExp(source.slice(prefix.length), [...new Set(inline + flags + unicode)].join(""));
}

/**
 * Runs `work`, which applies users' expressions, and throws if it takes too long: any expression
 * may backtrack for ever. The error names the expressions in `sources` and their input, `subject`.
 */
export function withinTimeLimit<Result>(
  sources: string[],
  subject: string,
  work: () => Result,
): Result {
  const { script, context } = timer();
  context.work = work;
  try {
    return script.runInContext(context, { timeout: timeLimitSeconds * 1000 }) as Result;
  } catch (error) {
    const ranAway =
      errorCode(error) === "ERR_SCRIPT_EXECUTION_TIMEOUT" || error instanceof RangeError;
    if (!ranAway) throw error;
    throw new StagegateError(
      `the regular expression ${sources.map((source) => `/${source}/`).join(" or ")} took too long on ${subject}`,
      `An expression gets ${timeLimitSeconds} seconds. Simplify it in the policy: a repeat inside a repeat, such as (a+)+, is the usual cause.`,
    );
  }
}

/** Escapes text so that a regular expression matches it literally. */
export function escapeExpression(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
}
