// Writes new blobs to the repository's object store.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { once } from "../system/collections.js";
import { gitLines, unexpectedOutput } from "./run.js";
import type { Session } from "./session.js";

/** Stores any number of blobs with one process, and holds none of them in memory. */
export interface BlobWriter {
  add(content: Buffer): void;
  /** Stores the blobs, and returns their ids in the order in which they were added. */
  finish(): Promise<string[]>;
}

export function createBlobWriter({ repository, scratch }: Session): BlobWriter {
  const folder = once(() => scratch.newFolder());
  const files: string[] = [];
  return {
    add(content) {
      const file = join(folder(), String(files.length));
      writeFileSync(file, content);
      files.push(`${file}\n`);
    },
    async finish() {
      if (files.length === 0) return [];
      const command = ["hash-object", "-w", "--no-filters", "--stdin-paths"];
      const oids = await gitLines(repository, command, { input: files.join("") });
      if (oids.length !== files.length) throw unexpectedOutput("an id for each new blob");
      return oids;
    },
  };
}
