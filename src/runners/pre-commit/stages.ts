// Decides at which stages (git hooks) each hook of a pre-commit config runs.
import { selectPaths } from "../../text/path-patterns.js";
import type { Conversion, Stage } from "../conversion.js";
import { Untranslatable } from "../python-expression.js";
import { toPatterns, type Filter, type PreCommitHook, type PreCommitConfig } from "./config.js";

export interface PlacedHook {
  hook: PreCommitHook;
  stage: Stage;
}

const ourStages: Stage[] = ["pre-commit", "commit-msg", "pre-push"];
// Migrated policies have these words in a comment, which stagesLeftIn reads back. Never reword
// them.
const stageLeftMarker = "only pre-commit itself has the stage";
const messageTypes = ["file", "text", "non-executable"];

/**
 * The stages whose git hook counts as installed. pre-commit runs a hook only at those, and by
 * default installs only the pre-commit stage. Here another stage counts if the config lists it, or
 * has a hook that needs it.
 */
export function stagesInUse(config: PreCommitConfig): Stage[] {
  return ourStages.filter(
    (stage) =>
      stage === "pre-commit" ||
      config.installedStages.includes(stage) ||
      hooksWithoutPreCommit(config).some((hook) => hookStages(hook, config).includes(stage)),
  );
}

function hookStages(hook: PreCommitHook, { defaultStages }: PreCommitConfig): string[] {
  return hook.stages ?? defaultStages ?? ourStages;
}

function hooksWithoutPreCommit(config: PreCommitConfig): PreCommitHook[] {
  return config.hooks.filter((hook) => !hookStages(hook, config).includes("pre-commit"));
}

/**
 * Pairs each hook with each stage at which it runs. Hooks for stages that stagegate does not
 * convert are recorded in the conversion.
 */
export function placeHooks(
  config: PreCommitConfig,
  { omitted, manual, stagesLeft }: Conversion,
): { placed: PlacedHook[]; stages: Stage[] } {
  const { hooks } = config;
  const namedBy = (hook: PreCommitHook): string[] => hookStages(hook, config);
  const stages = stagesInUse(config);

  for (const hook of hooksWithoutPreCommit(config)) {
    const foreign = namedBy(hook).filter((stage) => !ourStages.includes(stage as Stage));
    const isManual = foreign.every((stage) => stage === "manual");
    if (isManual && foreign.length < namedBy(hook).length) continue;
    stagesLeft.push(...foreign.filter((stage) => stage !== "manual"));
    (isManual ? manual : omitted).push(`${hook.id}: ${stageLeftMarker} ${foreign.join(" or ")}.`);
  }
  const placed = stages.flatMap((stage) =>
    hooks
      .filter(
        (hook) => namedBy(hook).includes(stage) && (stage !== "commit-msg" || takesMessage(hook)),
      )
      .map((hook) => ({ hook, stage })),
  );
  return { placed, stages };
}

/** The stages that the comments of a migrated policy leave to pre-commit. */
export function stagesLeftIn(policy: string): string[] {
  return policy
    .split("\n")
    .flatMap((line) => line.split(stageLeftMarker)[1]?.match(/[a-z]+(-[a-z]+)+/g) ?? []);
}

/**
 * Whether the hook runs at commit-msg. The only file there is the message, and the hook's filters
 * apply to it as to any other file.
 */
function takesMessage({
  repo,
  stages,
  alwaysRun,
  files,
  exclude,
  types = [],
  typesOr = [],
  excludeTypes = [],
}: PreCommitHook): boolean {
  if (repo !== "local") return stages !== undefined;
  const has = (type: string): boolean => messageTypes.includes(type);
  const isOfType =
    types.every(has) && (typesOr.length === 0 || typesOr.some(has)) && !excludeTypes.some(has);
  return alwaysRun || (isOfType && (matchesMessage(files) ?? true) && !matchesMessage(exclude));
}

/** Undefined without a filter, or with one that only the runner can apply. */
function matchesMessage(filter: Filter | undefined): boolean | undefined {
  try {
    if (filter === undefined) return undefined;
    const files = toPatterns(filter);
    return selectPaths([{ path: ".git/COMMIT_EDITMSG" }], { files }).length > 0;
  } catch (error) {
    if (error instanceof Untranslatable) return undefined;
    throw error;
  }
}
