// Switches the checkout's git folder between views: HEAD, merge state and commit message. Tasks
// share that folder, so those that need different views take turns.
import { readIfPresent } from "../../system/files.js";
import { decodeName } from "../../text/paths.js";
import type { GitView } from "../request.js";
import { messageFiles, writeView, type RealRepoState } from "./git-folder.js";

export interface ViewSwitcher {
  /** Runs `work` while the git folder shows this view. */
  during<Result>(view: GitView, work: () => Promise<Result>): Promise<Result>;
  /** The current view's commit message, including any edits by tasks. */
  message(): string | undefined;
  /** Rewrites the current view after its message has changed. No task may be running. */
  showAgain(): void;
}

/** `first` is the view that the git folder already shows. */
export function createViewSwitcher(
  gitFolder: string,
  realRepo: RealRepoState,
  first: GitView,
): ViewSwitcher {
  let current = first;
  let users = 0;
  const waiting: (() => void)[] = [];
  return {
    async during(view, work) {
      while (users > 0 && current !== view) await new Promise<void>((wake) => waiting.push(wake));
      if (current !== view) writeView(gitFolder, realRepo, view);
      current = view;
      users++;
      try {
        return await work();
      } finally {
        if (--users === 0) for (const wake of waiting.splice(0)) wake();
      }
    },
    showAgain: () => writeView(gitFolder, realRepo, current),
    message() {
      const given = current.message?.text;
      const texts = messageFiles(gitFolder, current)
        .flatMap((file) => readIfPresent(file) ?? [])
        .map(decodeName);
      return texts.find((text) => text !== given) ?? given;
    },
  };
}
