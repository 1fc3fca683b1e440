import { runHook } from "../../hook/dispatch.js";
import { defineCommand } from "../define.js";

/** What an installed hook falls back on when it finds the package through PATH only. */
export const hookCommand = defineCommand({
  usage: "hook <name>",
  description: false,
  options: (cli) => cli.positional("name", { type: "string", demandOption: true }),
  run: ({ name, _: [, ...rest] }) => runHook([name, ...rest.map(String)]),
});
