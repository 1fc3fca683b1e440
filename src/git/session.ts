// Opens a repository for the length of one run, and cleans up its git processes and temporary files
// afterwards.
import { setCurrentRoot } from "../system/program-name.js";
import { openObjectStore, type ObjectStore } from "./objects.js";
import {
  openRepository,
  requireWorkingTree,
  type Repository,
  type WorkingRepository,
} from "./repository.js";
import { createScratch, type Scratch } from "./scratch.js";

/** A repository with the processes and temporary files of one run. */
export interface Session<Repo extends Repository = Repository> {
  repository: Repo;
  objects: ObjectStore;
  scratch: Scratch;
}

export type WorkingSession = Session<WorkingRepository>;

export async function withSession<Result>(
  folder: string,
  work: (session: Session) => Promise<Result>,
): Promise<Result> {
  const repository = await openRepository(folder);
  setCurrentRoot(repository.root);
  const scratch = createScratch(repository);
  const objects = openObjectStore(repository, scratch);
  const close = (): void => {
    objects.close();
    scratch.remove();
  };
  process.once("exit", close);
  try {
    return await work({ repository, objects, scratch });
  } finally {
    process.off("exit", close);
    close();
  }
}

/** Like `withSession`, but throws in a repository without a working tree. */
export function withWorkingSession<Result>(
  folder: string,
  work: (session: WorkingSession) => Promise<Result>,
): Promise<Result> {
  return withSession(folder, (session) =>
    work({ ...session, repository: requireWorkingTree(session.repository) }),
  );
}
