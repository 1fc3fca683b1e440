import { openObjects, type ObjectStore } from "./objects.js";
import {
  openRepository,
  requireWorkingTree,
  type Repository,
  type WorkingRepository,
} from "./repository.js";
import { createScratch, type Scratch } from "./scratch.js";

/** A repository with the processes and temporary files of one run. */
export interface Session<Kind extends Repository = Repository> {
  repository: Kind;
  objects: ObjectStore;
  scratch: Scratch;
}

export type WorkingSession = Session<WorkingRepository>;

export async function withSession<Result>(
  folder: string,
  work: (session: Session) => Promise<Result>,
): Promise<Result> {
  const repository = await openRepository(folder);
  const scratch = createScratch(repository);
  const objects = openObjects(repository, scratch);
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

export function withWorkingSession<Result>(
  folder: string,
  work: (session: WorkingSession) => Promise<Result>,
): Promise<Result> {
  return withSession(folder, (session) =>
    work({ ...session, repository: requireWorkingTree(session.repository) }),
  );
}
