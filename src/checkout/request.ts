import type { Progress } from "../findings/progress.js";
import type { Tree } from "../git/tree.js";

/** What the private checkout is to hold. */
export interface CheckoutSource {
  tree: Tree;
  /** What `git diff --cached` compares with. */
  parents: string[];
  /** Asked again after each accepted fix. */
  treeId(): Promise<string>;
}

export interface CheckoutRequest {
  source: CheckoutSource;
  link: string[];
  progress?: Progress;
}
