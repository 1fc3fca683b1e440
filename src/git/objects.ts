// Reads the sizes and contents of blobs, with several git processes when there are many.
import { once, unique } from "../system/collections.js";
import { present, StagegateError } from "../system/errors.js";
import { listSome } from "../text/units.js";
import { createBatchParser, startBatchReader, type BatchReader } from "./batch.js";
import { fetchMissing, isPartialClone } from "./partial-clone.js";
import { takePrefetched } from "./prefetched.js";
import type { Repository } from "./repository.js";
import type { Scratch } from "./scratch.js";

/** A blob's id, and a path for the error message if the blob is missing. */
export interface BlobName {
  path: string;
  oid: string;
}

export interface ObjectStore {
  /** Returns each blob's size without reading its content. */
  sizes(blobs: BlobName[]): Promise<number[]>;
  /** Calls `onBlob` once for each distinct blob, in no fixed order, and keeps none in memory. */
  stream(blobs: BlobName[], onBlob: (oid: string, content: Buffer) => void): Promise<void>;
  /** Returns all the contents at once, so use it only for a few small blobs. */
  read(blobs: BlobName[]): Promise<Buffer[]>;
  close(): void;
}

// With fewer objects than this, starting another git process costs more than it saves.
const objectsPerReader = 400;
const maxReaders = 4;

export function openObjectStore(repository: Repository, scratch: Scratch): ObjectStore {
  const readers: BatchReader[] = [];
  const knownSizes = new Map<string, number>();
  const prefetched = new Map<string, Buffer>();
  createBatchParser(
    () => true,
    (oid, _, content) => content && prefetched.set(oid, content),
  )(takePrefetched("blobs") ?? Buffer.of());
  let isClosed = false;
  const isPartial = once(() => isPartialClone(repository));

  async function request(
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
    // Work may continue after another part of the run has failed. It must not start a git process
    // that nothing would stop.
    if (isClosed) throw new StagegateError("the run has ended");
    const wanted = Math.ceil(oids.length / objectsPerReader);
    const count =
      wanted > 1
        ? Math.min(wanted, process.getBuiltinModule("node:os").availableParallelism(), maxReaders)
        : 1;
    while (readers.length < count) readers.push(startBatchReader(repository));
    const share = Math.ceil(oids.length / count);
    await Promise.all(
      readers.map((reader, index) =>
        reader.request(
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
    // An object whose size is known may still be unreadable, so track which contents arrived.
    const delivered = new Set<string>();
    await request("contents", blobs, (oid, content) => {
      delivered.add(oid);
      onBlob(oid, present(content));
    });
    requireAll(blobs.filter(({ oid }) => !delivered.has(oid)));
  };

  return {
    stream,
    async sizes(blobs) {
      const unknown = blobs.filter(({ oid }) => isUnknown(oid));
      await request("info", unknown, () => undefined);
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
