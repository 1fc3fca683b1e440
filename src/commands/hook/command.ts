// `stagegate hook`: a hidden command that runs one git hook. An installed hook falls back on it
// when the package can only be found through PATH.
import { runHook } from "../../hook/dispatch.js";
import { defineCommand } from "../define.js";

export const hookCommand = defineCommand({
  usage: "hook <name>",
  description: false,
  options: (cli) => cli.positional("name", { type: "string", demandOption: true }),
  run: ({ name, _: [, ...rest] }) => runHook([name, ...rest.map(String)]),
});
