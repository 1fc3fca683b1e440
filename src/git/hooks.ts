// The table of all git hooks, and the lists and types that are derived from it.

interface HookInfo {
  /** How many arguments git passes, at most. */
  args: number;
  /** Git writes lines to the hook's stdin. hooks/hook.sh lists these hooks too. */
  hasStdin?: true;
  /** A failure of the hook stops the git command. */
  blocks?: true;
  /**
   * The hook is not part of everyday work in a clone: it is for a server, git-p4 or a file monitor.
   */
  isOutsideClone?: true;
  /**
   * What stagegate does in this hook. If absent, stagegate cannot be installed as the hook.
   * - `check`: applies the policy's checks and tasks, and gives a result
   * - `event`: runs the tasks that name this hook, in the working tree, and checks nothing
   */
  use?: "check" | "event";
}

export const hookTable = {
  "pre-commit": { args: 0, blocks: true, use: "check" },
  "pre-merge-commit": { args: 0, blocks: true, use: "check" },
  "prepare-commit-msg": { args: 3, blocks: true, use: "event" },
  "commit-msg": { args: 1, blocks: true, use: "check" },
  "post-commit": { args: 0, use: "event" },
  "pre-push": { args: 2, hasStdin: true, blocks: true, use: "check" },
  "post-checkout": { args: 3, use: "event" },
  "post-merge": { args: 1, use: "event" },
  "post-rewrite": { args: 1, hasStdin: true, use: "event" },
  "pre-rebase": { args: 2, blocks: true },
  "pre-auto-gc": { args: 0, blocks: true },
  "applypatch-msg": { args: 1, blocks: true },
  "pre-applypatch": { args: 0, blocks: true },
  "post-applypatch": { args: 0 },
  "sendemail-validate": { args: 2, blocks: true },
  "reference-transaction": { args: 1, hasStdin: true, blocks: true },
  "post-index-change": { args: 2 },
  "push-to-checkout": { args: 1, blocks: true },
  "pre-receive": { args: 0, hasStdin: true, blocks: true, isOutsideClone: true, use: "check" },
  update: { args: 3, blocks: true, isOutsideClone: true },
  "proc-receive": { args: 0, hasStdin: true, blocks: true, isOutsideClone: true },
  "post-receive": { args: 0, hasStdin: true, isOutsideClone: true },
  "post-update": { args: Infinity, isOutsideClone: true },
  "fsmonitor-watchman": { args: 2, isOutsideClone: true },
  "p4-changelist": { args: 1, blocks: true, isOutsideClone: true },
  "p4-prepare-changelist": { args: 1, blocks: true, isOutsideClone: true },
  "p4-post-changelist": { args: 0, isOutsideClone: true },
  "p4-pre-submit": { args: 0, blocks: true, isOutsideClone: true },
} as const satisfies Record<string, HookInfo>;

type Table = typeof hookTable;
type HooksWith<Info> = {
  [Name in keyof Table]: Table[Name] extends Info ? Name : never;
}[keyof Table];

/** A hook that stagegate can be installed as. */
export type HookName = HooksWith<{ use: string }>;
/** A hook in which stagegate runs tasks but checks nothing. */
export type EventHook = HooksWith<{ use: "event" }>;
/** A hook that a task's `hook` key can name. At a merge, the tasks of pre-commit run. */
export type TaskHook = Exclude<HookName, "pre-merge-commit" | "pre-receive">;

/** Undefined for a name that is no git hook. */
export function hookInfo(name: string): HookInfo | undefined {
  return Object.hasOwn(hookTable, name) ? hookTable[name as keyof Table] : undefined;
}

function hooksWhere<Name extends string>(test: (info: HookInfo) => boolean): Name[] {
  return Object.entries(hookTable).flatMap(([name, info]) => (test(info) ? [name as Name] : []));
}

/** The hooks that other runners keep scripts for: all that git calls in an ordinary clone. */
export const gitHooks = hooksWhere(({ isOutsideClone }) => !isOutsideClone);
/** The hooks that stagegate can be installed as. */
export const hookNames = hooksWhere<HookName>(({ use }) => use !== undefined);
export const eventHooks = hooksWhere<EventHook>(({ use }) => use === "event");
export const taskHooks: TaskHook[] = ["pre-commit", "commit-msg", "pre-push", ...eventHooks];

export function isEventHook(name: string | undefined): name is EventHook {
  return hookInfo(name ?? "")?.use === "event";
}

export function isTaskHook(name: string): name is TaskHook {
  return taskHooks.some((hook) => hook === name);
}
