import { expect } from "vitest";
import { fileTypeNames, selectTypes } from "../../src/snapshot/file-types.js";
import type { Snapshot } from "../../src/snapshot/types.js";
import { askPython } from "../support/python.js";
import { testWith } from "../support/tools.js";

const sampleFiles = `
import os
from identify import extensions, identify, interpreters
files = {"a." + end: "x" for end in [*extensions.EXTENSIONS, *extensions.EXTENSIONS_NEED_BINARY_CHECK]}
files.update({name: "x" for name in [*extensions.NAMES, *given["names"]]})
lines = ["#!/usr/bin/env " + name for name in interpreters.INTERPRETERS] + given["lines"]
files.update({"script%d" % number: line + "\\n" for number, line in enumerate(lines)})
answer = []
for path, text in files.items():
    with open(path, "w") as file: file.write(text)
    mode = 0o100755 if path.startswith("script") else 0o100644
    os.chmod(path, mode)
    answer.append(dict(path=path, text=text, mode="%o" % mode, types=list(identify.tags_from_path(path))))
`;

testWith("pre-commit")("every file has the types that identify gives it", async () => {
  const names = ["Dockerfile.dev", "dev.Dockerfile", "README.md", "A.PY", ".py", ".pylintrc"];
  const lines = [
    "#! /bin/ash -e",
    "#!/usr/bin/env -S python3.12 -u",
    '#!"/opt/my tools/python2"',
    "#!/usr/bin/env nix-shell\n#! nix-shell -i bash -p hello",
    "#!/usr/bin/unknown",
    "\0",
  ];
  const files = askPython<{ path: string; text: string; mode: string; types: string[] }[]>(
    sampleFiles,
    { names, lines },
  ).map((file) => ({ ...file, oid: file.path, size: 1 }));
  const source = {
    blobs: {
      async stream(wanted: typeof files, take: (oid: string, content: Buffer) => void) {
        for (const { oid, text } of wanted) take(oid, Buffer.from(text));
      },
    },
  } as unknown as Snapshot;
  const types = [...new Set(files.flatMap((file) => file.types))];
  expect(types.length).toBeGreaterThan(200);
  expect(fileTypeNames()).toEqual(expect.arrayContaining(types));
  for (const type of types) {
    const selected = await selectTypes(files, { types: [type] }, source, 1024);
    const theirs = files.filter((file) => file.types.includes(type));
    // An older identify knows fewer names, so more than it gives is not wrong for a language.
    if (["text", "binary", "python", "ruby"].includes(type)) expect(selected).toEqual(theirs);
    else expect(selected).toEqual(expect.arrayContaining(theirs));
  }
});
