import { expect } from "vitest";
import { parseConfig } from "../../../src/runners/pre-commit/parse.js";
import { askPython } from "../../support/python.js";
import { testWith } from "../../support/tools.js";

const head = "repos:\n- repo: local\n  hooks:\n  - &first\n    id: a\n    name: a\n";
const read = (text: string, name = ".pre-commit-config.yaml") =>
  parseConfig(name, Buffer.from(text)).data;

testWith("pre-commit")("a pre-commit config means what it means to PyYAML", () => {
  const texts = [
    "    name: b\n",
    "    args: [\n      --x,\n    ]\n",
    "    args: [\n    --x,\n    ]\n",
    "    args: [--x,\n  --y]\n",
    "    args: [\n    --x\n    --y\n    ]\n",
    "    exclude: '(?x)^(\n      a|\n      b\n    )$'\n",
    "    args: [-, x, '[-]', -]\n",
    "    args: [1e3, 08, 0o17]\n",
    '    args: ["a"]#why\n',
    "    entry:\n    >-\n      a\n      b\n",
    "    description: |\n      a:\u00a0b\n",
    "  - <<: *first\n    id: b\n    always_run: True\n",
  ].map((rest) => head + rest);
  expect(texts.map((text) => read(text))).toEqual(
    askPython("import yaml\nanswer = [yaml.safe_load(text) for text in given]", texts),
  );
});
