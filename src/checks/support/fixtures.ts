import type { OptionSpecs } from "./options.js";

export const fixturesOption = {
  fixtures: {
    type: "patterns",
    default: ["{fixtures,__fixtures__,testdata,test-data,test_data}/"],
    description: "Test inputs, which are often wrong on purpose and are passed over.",
  },
} as const satisfies OptionSpecs;
