// The real pre-commit and prek.
import { barePath } from "./bare-path.js";
import { Folder } from "./folder.js";
import { pathWith } from "./packages.js";

let withPrek: string | undefined;

/** The real program's path. prek is installed on first use. */
export function realRunner(runner: string) {
  withPrek ??= pathWith("@j178/prek@0.5.3");
  return new Folder().with({ PATH: withPrek }).sh(`command -v ${runner}`);
}

/** A PATH with this runner and not the other, and a count of its starts since the last count. */
export function onlyRunner(runner: string) {
  const program = realRunner(runner);
  const folder = new Folder().write({ starts: "" });
  folder.script(
    runner,
    `echo >> '${folder.path("starts")}'; PATH='${withPrek}' exec '${program}' "$@"`,
  );
  function starts() {
    const { length } = folder.read("starts");
    folder.write({ starts: "" });
    return length;
  }
  return { PATH: `${folder.root}:${barePath()}`, starts };
}
