// Knows the faults after which a tool looks no further. While one stands, new ones go unseen.
import type { Remark } from "./types.js";

// tsc checks no types while it has one of these. They are what TypeScript 6.0 reports as it scans
// and parses, for TypeScript's syntax in a JavaScript file, for its options, and for a
// project that it could not build.
const tscStops = `
  1002-1003 1005 1007 1010-1012 1034 1068-1069 1084 1109-1110 1121 1124-1132 1134-1140 1142
  1144-1146 1160-1161 1177-1181 1185 1198-1199 1209 1260 1351-1353 1357 1359 1369 1381-1382
  1385-1390 1433-1443 1453 1472 1477-1478 1487-1490 2427 2457-2458 2657 2754 2809 2819 6188-6189
  17002 17006-17008 17014-17015 17021 18009 18016 18026 18029-18030
  8002-8017 8037
  5009-5060 5062-5074 5077-5080 5083 5089-5096 5098-5111 18002-18003
  6305`
  .trim()
  .split(/\s+/)
  .map((range) => range.split("-").map(Number));

// How the common linters say that they cannot parse a file.
const unparsed = [
  /\[SC107[23]\]$/, // ShellCheck
  /^(error: )?(E999|E902|E0001|SyntaxError|invalid-syntax)\b/, // Flake8, Pylint and Ruff
  /^Parsing error\b|\[Error\]$/, // ESLint and oxlint, as lines
  /\((parse|syntax|CssSyntaxError)\)( \[error\])?$/, // Biome, yamllint and stylelint
  /\bLint\/Syntax\b/, // RuboCop
];

export function haltOf({ path = "", message, halts }: Remark): Remark["halts"] {
  const code = Number(/^error TS(\d+):/.exec(message)?.[1]);
  const stopsTsc =
    tscStops.some(([first = 0, last = first]) => code >= first && code <= last) ||
    (code > 0 && path.endsWith(".json"));
  if (stopsTsc || message.startsWith("fatal error: ")) return "run";
  return halts ?? (unparsed.some((sign) => sign.test(message)) ? "file" : undefined);
}
