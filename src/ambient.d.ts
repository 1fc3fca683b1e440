// Type declarations for the constant that the bundler injects and for an untyped dependency.

/** A digest of the sources, set by the bundler. It keys the policy cache. */
declare const BUILD_ID: string;

// cosmiconfig publishes no types for this class; policy/discover.ts says why it is used.
declare module "cosmiconfig/dist/ExplorerSync.js" {
  import type { CosmiconfigResult, LoadersSync } from "cosmiconfig";

  export class ExplorerSync {
    constructor(options: {
      moduleName: string;
      searchPlaces: string[];
      searchStrategy: "none";
      ignoreEmptySearchPlaces: boolean;
      loaders: LoadersSync;
      transform: (result: CosmiconfigResult) => CosmiconfigResult;
    });
    search(from: string): CosmiconfigResult;
  }
}
