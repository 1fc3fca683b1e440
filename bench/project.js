import { createRepository, pathOf, sourceText } from "./repository.js";

/** A repository with stagegate installed, in which ten files can be changed and staged again and again. */
export function createProject(count, bytes, configs) {
  const repository = createRepository();
  repository.writeSources(count, bytes);
  repository.commit(configs);
  repository.git("gc", "-q");
  repository.stagegate("install");
  const paths = Array.from({ length: 10 }, (_, index) => pathOf(Math.floor((index * count) / 10)));
  function stageTen() {
    repository.write(Object.fromEntries(paths.map((path) => [path, sourceText(8192)])));
    repository.git("add", ...paths);
  }
  return { ...repository, paths, stageTen };
}
