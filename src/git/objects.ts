import { once, unique } from "../system/collections.js";
import { present, StagegateError } from "../system/errors.js";
import { listSome } from "../text/units.js";
import { createBatchParser, startBatch, type Batch } from "./batch.js";
import { fetchMissing, isPartialClone } from "./partial-clone.js";
import { takePrefetched } from "./prefetched.js";
import type { Repository } from "./repository.js";
import type { Scratch } from "./scratch.js";

/** A blob, with a path to call it by should it be missing. */
export interface BlobName {
  path: string;
  oid: string;
}

export interface ObjectStore {
  /** Reads no content. */
  sizes(blobs: BlobName[]): Promise<number[]>;
  /** Hands over each distinct blob once, in no fixed order, and keeps none. */
  stream(blobs: BlobName[], onBlob: (oid: string, content: Buffer) => void): Promise<void>;
  /** For a few small blobs. */
  read(blobs: BlobName[]): Promise<Buffer[]>;
  close(): void;
}

// Below this share, starting another git costs more than it saves.
const objectsPerReader = 400;
const mostReaders = 4;

export function openObjects(repository: Repository, scratch: Scratch): ObjectStore {
  const readers: Batch[] = [];
  const knownSizes = new Map<string, number>();
  const prefetched = new Map<string, Buffer>();
  createBatchParser(
    () => true,
    (oid, _, content) => content && prefetched.set(oid, content),
  )(takePrefetched("blobs") ?? Buffer.of());
  let isClosed = false;
  const isPartial = once(() => isPartialClone(repository));

  async function ask(
    command: "info" | "contents",
    blobs: BlobName[],
    onObject: (oid: string, content?: Buffer) => void,
  ): Promise<void> {
    const oids = unique(blobs.map(({ oid }) => oid)).filter((oid) => {
      const content = prefetched.get(oid);
      if (!content) return true;
      knownSizes.set(oid, content.length);
      onObject(oid, content);
      return false;
    });
    if (oids.length === 0) return;
    if (isPartial()) await fetchMissing(repository, scratch, oids.filter(isUnknown));
    // Work that goes on after another part of the run has failed must start no git that nobody ends.
    if (isClosed) throw new StagegateError("the run has ended");
    const wanted = Math.ceil(oids.length / objectsPerReader);
    const count =
      wanted > 1
        ? Math.min(wanted, process.getBuiltinModule("node:os").availableParallelism(), mostReaders)
        : 1;
    while (readers.length < count) readers.push(startBatch(repository));
    const share = Math.ceil(oids.length / count);
    await Promise.all(
      readers.map((reader, index) =>
        reader.ask(
          command,
          oids.slice(index * share, (index + 1) * share),
          (oid, size, content) => {
            if (size === undefined) return;
            knownSizes.set(oid, size);
            onObject(oid, content);
          },
        ),
      ),
    ).then(() => requireAll(blobs.filter(({ oid }) => isUnknown(oid))));
  }

  function isUnknown(oid: string): boolean {
    return !knownSizes.has(oid);
  }

  const stream: ObjectStore["stream"] = async (blobs, onBlob) => {
    // An object that had a size may still fail to open, so only delivery counts.
    const delivered = new Set<string>();
    await ask("contents", blobs, (oid, content) => {
      delivered.add(oid);
      onBlob(oid, present(content));
    });
    requireAll(blobs.filter(({ oid }) => !delivered.has(oid)));
  };

  return {
    stream,
    async sizes(blobs) {
      const unknown = blobs.filter(({ oid }) => isUnknown(oid));
      await ask("info", unknown, () => undefined);
      return blobs.map(({ oid }) => present(knownSizes.get(oid)));
    },
    async read(blobs) {
      const contents = new Map<string, Buffer>();
      await stream(blobs, (oid, content) => contents.set(oid, content));
      return blobs.map(({ oid }) => present(contents.get(oid)));
    },
    close() {
      isClosed = true;
      for (const reader of readers.splice(0)) reader.close();
    },
  };
}

function requireAll(missing: BlobName[]): void {
  if (missing.length === 0) return;
  throw new StagegateError(
    `git has no content for ${listSome(unique(missing.map(({ path }) => path)))}`,
    "Unstage each file with git rm --cached and add it again. If that does not help, run git fsck.",
  );
}
