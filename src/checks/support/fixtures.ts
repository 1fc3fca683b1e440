import type { OptionSpecs } from "./options.js";

export const fixturesOption = {
  fixtures: {
    type: "patterns",
    default: ["{fixtures,__fixtures__,testdata,test-data,test_data}/"],
    description: "Test inputs to skip, since they are often wrong on purpose.",
  },
} as const satisfies OptionSpecs;
