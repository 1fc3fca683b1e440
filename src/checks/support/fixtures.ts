// The `fixtures` option, by which a check skips folders of test inputs.
import type { OptionSpecs } from "./options.js";

const folders = [
  // Gradle's src/testFixtures/java holds code that people write, so it does not count.
  String.raw`[_.]*(([^/]+[-_. ])?(tests?|e2e|spec)[-_. ]?)?fixtures?_*(?!/(java|kotlin|groovy|scala)/)`,
  String.raw`[_.]*([^/]+[-_. ])?(tests?|testing)[-_. ]?(data|files|assets|resources|inputs?|samples|vectors)_*`,
  String.raw`(tests?|spec|__tests__)/_?(data|files|assets|resources|inputs?|samples)`,
];

export const fixturesOption = {
  fixtures: {
    type: "patterns",
    default: folders.map((folder) => ({ regex: `(?i)(^|/)${folder}/` })),
    description:
      "Test inputs to skip, since they are often wrong on purpose. By default, folders such as `fixtures`, `TestData`, `test-files` and `tests/data`, in any letter case.",
  },
} as const satisfies OptionSpecs;
