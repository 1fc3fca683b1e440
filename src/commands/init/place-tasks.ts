// Divides a repository among the tasks that `init` proposes for one tool, so that each file is
// checked by one task, run in one folder.
import { groupBy, unique } from "../../system/collections.js";
import { baseName, parentFolder } from "../../text/paths.js";
import { folderGlob, globsWithin } from "../../tools/support/globs.js";
import { thirdPartyFolder } from "../../tools/support/third-party.js";
import type { TaskDraft, ScannedProject } from "../../tools/types.js";

/** One folder that uses the tool, with the task that it needs. */
export interface ToolUse {
  folder: string;
  evidence: string;
  run: string;
  draft: TaskDraft;
}

type Group = [ToolUse, ...ToolUse[]];

export interface PlacedTask {
  name: string;
  uses: Group;
  place: { cwd?: string; each?: string; files?: string[]; exclude?: string[] };
}

/** Groups the folders into tasks. In `all`, outer folders must come before those inside them. */
export function placeTasks(project: ScannedProject, tool: string, all: ToolUse[]): PlacedTask[] {
  const uses = withoutCovered(all);
  const alike = groupBy(uses, (use) => `${baseName(use.evidence)} ${commandKey(use)}`);
  const groups = ([...alike.values()] as Group[]).flatMap((group) =>
    canShareTask(project, group, uses) ? [group] : group.map((use): Group => [use]),
  );
  const [main] = groups.toSorted((left, right) => right.length - left.length);
  const taken = new Set<string>();
  function nameFor(label: string): string {
    let name = `${tool}-${label.replace(/[^\w.]+/g, "-")}`.replace(/-+$/, "");
    while (taken.has(name)) name += "_";
    taken.add(name);
    return name;
  }
  return groups.flatMap((group): PlacedTask[] => [
    {
      name: nameFor(group === main ? "" : group[0].folder || "root"),
      uses: group,
      place: taskScope(project, group, uses),
    },
    // `each` starts a task only in the folder that has the change, so a change to the files that
    // the tool reads outside that folder needs a task of its own.
    ...group
      .filter(({ draft }) => group.length > 1 && draft.reads?.length)
      .map((use): PlacedTask => ({
        name: nameFor(`${use.folder}shared`),
        uses: [use],
        place: { cwd: use.folder.slice(0, -1), files: use.draft.reads },
      })),
  ]);
}

function commandKey({ run, draft }: ToolUse): string {
  return JSON.stringify([run, draft.files, draft.env, draft.disabledBecause, draft.covers]);
}

function enclosingUse(folder: string, uses: ToolUse[]): ToolUse | undefined {
  return uses.findLast((use) => use.folder !== folder && folder.startsWith(use.folder));
}

/**
 * Drops the folders that an outer folder's task already covers. Most tools find the nearest
 * settings for each file, wherever they start.
 */
function withoutCovered(uses: ToolUse[]): ToolUse[] {
  const kept: ToolUse[] = [];
  for (const use of uses) {
    const outer = enclosingUse(use.folder, kept);
    if (!outer || use.draft.needsOwnFolder || commandKey(outer) !== commandKey(use)) kept.push(use);
  }
  return kept;
}

/**
 * Whether one task with `each` can serve the whole group. `each` matches by file name, so it would
 * also run beside a file of that name which does not configure the tool.
 */
function canShareTask(project: ScannedProject, group: Group, uses: ToolUse[]): boolean {
  // `each` assigns a file to one folder only.
  if (group[0].draft.covers?.length) return false;
  return project.named(baseName(group[0].evidence)).every((path) => {
    const owner = enclosingUse(path, uses);
    return !owner || !group.includes(owner) || owner.folder === parentFolder(path);
  });
}

function taskScope(project: ScannedProject, group: Group, uses: ToolUse[]): PlacedTask["place"] {
  const [{ folder, evidence, draft }] = group;
  const { covers = [] } = draft;
  const isOwn = (use: ToolUse): boolean => group.includes(use);
  const each = group.length > 1 ? baseName(evidence) : undefined;
  const outermost = group
    .filter((use) => !enclosingUse(use.folder, group))
    .map((use) => use.folder);
  const scope = each
    ? widenToParents(
        outermost,
        uses.filter((use) => !isOwn(use)),
      )
    : outermost;
  const inScope = uses
    .filter((use) => scope.some((scopeFolder) => use.folder.startsWith(scopeFolder)))
    .filter((use) => isOwn(use) || !covers.includes(use.folder));
  const boundaryGlobs = inScope
    .filter((use) => isOwn(use) !== isOwn(enclosingUse(use.folder, inScope) ?? group[0]))
    .map((use) => `${isOwn(use) ? "!" : ""}${folderGlob(use.folder)}`);
  const samples = project.thirdParty
    .filter(
      (path) =>
        baseName(path) === each && scope.some((scopeFolder) => path.startsWith(scopeFolder)),
    )
    .map((path) => folderGlob(thirdPartyFolder(path)));
  const exclude = unique([...boundaryGlobs, ...samples, ...(draft.exclude ?? [])]);
  return {
    each,
    cwd: each || folder === "" ? undefined : folder.slice(0, -1),
    files: draft.files && [...globsWithin(scope, draft.files), ...((!each && draft.reads) || [])],
    exclude: exclude.length > 0 ? exclude : undefined,
  };
}

/** Replaces package folders by their parent, which also covers packages that are added later. */
function widenToParents(folders: string[], others: ToolUse[]): string[] {
  return unique(
    folders.map((folder) => {
      const above = parentFolder(folder.slice(0, -1));
      return above === "" || others.some((other) => above.startsWith(other.folder))
        ? folder
        : above;
    }),
  );
}
