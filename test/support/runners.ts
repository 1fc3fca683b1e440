// The real pre-commit and prek.
import { barePath } from "./bare-path.js";
import { Folder } from "./folder.js";
import { pathWith } from "./tools.js";

export function realRunner(runner: string) {
  return new Folder().with({ PATH: pathWith("prek") }).sh(`command -v ${runner}`);
}

/** A PATH with this runner and not the other, and a count of its starts since the last count. */
export function onlyRunner(runner: string) {
  const program = realRunner(runner);
  const folder = new Folder().write({ starts: "" });
  folder.script(
    runner,
    `echo >> '${folder.path("starts")}'; PATH='${pathWith("prek")}' exec '${program}' "$@"`,
  );
  function starts() {
    const { length } = folder.read("starts");
    folder.write({ starts: "" });
    return length;
  }
  return { PATH: `${folder.root}:${barePath()}`, starts };
}
