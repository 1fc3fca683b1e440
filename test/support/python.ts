// Asks the Python libraries that pre-commit uses.
import { Folder } from "./folder.js";

/** Runs a script with the Python that pre-commit runs on, which has PyYAML and identify. */
export function askPython<Answer>(script: string, input: unknown = null, folder = new Folder()) {
  const python = folder.sh('sed -n "1s/^#! *//p" "$(command -v pre-commit)"');
  const whole = `import json, sys\ngiven = json.load(sys.stdin)\n${script}\nprint(json.dumps(answer))`;
  const output = folder.must("sh", ["-c", `${python} -c "$0"`, whole], JSON.stringify(input));
  return JSON.parse(output) as Answer;
}
