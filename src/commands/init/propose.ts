import { groupBy } from "../../system/collections.js";
import { readManifest } from "../../text/manifest.js";
import { folderOf } from "../../text/names.js";
import { listSome } from "../../text/units.js";
import { starterTools } from "../../tools/registry.js";
import { foldersUpFrom, providerOf } from "../../tools/support/detect.js";
import type { Site, StarterTool, Survey } from "../../tools/tool.js";
import { generatedPaths } from "./generated-files.js";
import { placeTasks, type Use } from "./place-tasks.js";

/** Tasks for the tools that the project already uses. */
export function proposeTasks(survey: Survey): Starter {
  const proposed = starterTools.flatMap((tool) =>
    tasksFor(survey, tool).map((task) => ({ tool, task })),
  );
  const needsImports = proposed.some(({ tool }) => tool.followsImports);
  return {
    tasks: proposed.map(({ task }) => task),
    copy: needsImports ? generatedPaths(survey) : [],
  };
}

function tasksFor(survey: Survey, tool: StarterTool): Proposal[] {
  const signs = tool.signs(survey).filter((path) => survey.read(path) !== undefined);
  const uses = [...groupBy(signs, (sign) => (tool.isForWholeTree ? "" : folderOf(sign)))]
    .sort(([left], [right]) => left.split("/").length - right.split("/").length)
    .map(([folder, [sign = ""]]) => useAt(tool, { survey, folder, sign }));
  return placeTasks(survey, tool.name, uses).map(({ name, uses: own, place }) => {
    const [{ run, draft }] = own;
    const { does, obstacle, types, env, hook, fix, format, existing, cache } = draft;
    const shown = own.map(({ sign }) => sign);
    return {
      name,
      reason: `${tool.title} ${does} (${listSome(shown, 2)}).`,
      signs: shown,
      obstacle,
      keys: {
        ...{ run, ...place, types, "exclude-types": draft["exclude-types"] },
        ...{ env, hook, fix, format, existing, cache },
      },
    };
  });
}

function useAt(tool: StarterTool, site: Site): Use {
  const { survey, folder, sign } = site;
  const draft = tool.draft(site);
  const provider =
    tool.package && providerOf(site, draft.program === "vue-tsc" ? "vue-tsc" : tool.package);
  const start = provider && isPlugAndPlay(site) ? yarnRun(site, provider) : "";
  // A package that the manifest names comes with the next install.
  const isThere = Boolean(provider) || survey.hasProgram(folder, draft.program);
  return {
    folder,
    sign,
    run: [start, draft.program, ...draft.options].filter(Boolean).join(" "),
    draft: isThere ? draft : { ...draft, obstacle: `${draft.program} is not installed` },
  };
}

/** Then there is no node_modules/.bin, and only Yarn can start a package's program. */
function isPlugAndPlay({ survey, folder }: Site): boolean {
  return foldersUpFrom(folder).some((above) => {
    const settings = survey.read(`${above}.yarnrc.yml`);
    const manager = String(readManifest(survey, `${above}package.json`).packageManager);
    const isModern =
      /^yarn@(?!1\.)/.test(manager) || /^__metadata:/m.test(survey.read(`${above}yarn.lock`) ?? "");
    return isModern && !/^nodeLinker:\s*["']?(node-modules|pnpm)/m.test(settings ?? "");
  });
}

/** A script may have the program's name, and a workspace sees only its own dependencies. */
function yarnRun({ survey, folder }: Site, provider: string): string {
  const nearest = foldersUpFrom(folder)
    .map((above) => `${above}package.json`)
    .find((path) => survey.read(path) !== undefined);
  return `yarn run --binaries-only${nearest === provider ? "" : " --top-level"}`;
}

export interface Proposal {
  name: string;
  /** One sentence on why the task is there. */
  reason: string;
  signs: string[];
  obstacle?: string;
  /** As they stand in the policy. */
  keys: Record<string, unknown>;
}

export interface Starter {
  tasks: Proposal[];
  copy: string[];
}
