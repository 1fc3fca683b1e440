// Runs what the policy asks for at one git hook.
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { checkStaged } from "../engine/staged.js";
import { hookInfo, isEventHook } from "../git/hooks.js";
import { withSession, withWorkingSession, type Session } from "../git/session.js";
import { findMissingHookWarnings } from "../install/installed-hooks.js";
import { extraHooks } from "../policy/hooks.js";
import { stderr, writeLines } from "../report/terminal.js";
import { StagegateError } from "../system/errors.js";
import { decodeName } from "../text/paths.js";
import { visible } from "../text/visible.js";
import { checkAndReport } from "./report.js";

/** Takes the hook's name followed by git's arguments, and resolves to the exit code. */
export function runHook([hook, ...args]: string[]): Promise<number> {
  const skipVariable = process.env.SKIP;
  if (hook === "pre-commit" || hook === "pre-merge-commit") {
    const fixing = hook === "pre-commit" ? "policy" : "merging";
    return withWorkingSession(".", (session) => {
      let isMessageNext = false;
      const missingHooks: typeof findMissingHookWarnings = async (repository, policy) => {
        const warnings = await findMissingHookWarnings(repository, policy);
        isMessageNext = warnings.length === 0 && extraHooks(policy).includes("commit-msg");
        return warnings;
      };
      return checkAndReport(
        session,
        "commit",
        (progress) => checkStaged(session, { skipVariable, fixing, missingHooks, progress }),
        () => isMessageNext,
      );
    });
  }
  if (hook === "commit-msg") {
    return withWorkingSession(".", async (session) => {
      const { checkMessage } = await import("../engine/commit-message.js");
      return checkAndReport(session, "commit", (progress) =>
        checkMessage(session, resolve(args[0] ?? ""), { skipVariable, progress }),
      );
    });
  }
  if (hook === "pre-push" || hook === "pre-receive")
    return withSession(".", (session) => runPushHook(session, hook, args));
  if (isEventHook(hook)) {
    return withWorkingSession(".", async (session) => {
      const { runEvent } = await import("../engine/event.js");
      const input = hookInfo(hook)?.hasStdin ? readFileSync(0, "utf8") : undefined;
      const say = (line: string): void => writeLines(stderr, [visible(`stagegate: ${line}`)]);
      return Number(!(await runEvent(session, { hook, args, input }, { skipVariable, say })));
    });
  }
  throw new StagegateError(
    `"${hook}" is not a hook that this stagegate knows`,
    "Run: stagegate install",
  );
}

async function runPushHook(
  session: Session,
  hook: "pre-push" | "pre-receive",
  [remote = "", url = ""]: string[],
): Promise<number> {
  const { checkIncomingPush, checkOutgoingPush } = await import("../engine/push.js");
  const { parseRefUpdates } = await import("../git/pushed-refs.js");
  const { loadServerPolicy: serverPolicy } = await import("../install/server-policy.js");
  const input = decodeName(readFileSync(0));
  const updates = parseRefUpdates(hook, input);
  return checkAndReport(session, "push", async (progress) =>
    hook === "pre-push"
      ? checkOutgoingPush(session, updates, {
          remote,
          url,
          input,
          skipVariable: process.env.SKIP,
          progress,
        })
      : checkIncomingPush(session, updates, await serverPolicy(session)),
  );
}
