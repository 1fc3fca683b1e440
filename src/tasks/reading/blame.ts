// Works out what a run has failed for. A tool that reports old findings and then breaks or gives up
// must not pass for one that has found nothing new.
import type { Task } from "../../policy/types.js";
import { unique } from "../../system/collections.js";
import type { Remark } from "./types.js";

const complaint =
  /^(\S+: )?(fatal|[\w.]*(error|exception))\b[ :[]|^[^\s:]+\.[a-z]\w*(:\d+(:\d+)?|\(\d+,\d+\)): /i;
const crash =
  /^Traceback \(|^panic: |panicked at|: (command )?not found$|^(Segmentation fault|Killed|Aborted)\b|^error TS\d|errors prevented further checking/;
const summary =
  /Command failed|could not compile|aborting due to|\d+ (previous )?(error|problem|warning|issue|violation)s?\b/;
const strictness = /--(max-warnings|deny-warnings|error-on-warnings)\b/;
// tsc checks no types while it has a fault of syntax or of its options.
const stopsTheRun =
  /^(fatal error: |error TS(100[235]|101[01]|1068|11(09|10|2[4-8]|3[124-9]|46|6[01]|85)|138[12]|143[4-7]|1472|2657|1700[28]|50(2[345]|5[1-9]|69|9[56])|51(0[1-9]|10)):)/;

/** `rest` are the lines of output that are no remarks. */
export function blamed({ run }: Task, remarks: Remark[], rest: string[]): Remark[] {
  const isStrict = strictness.test(run) || remarks.every(({ isWarning }) => isWarning);
  const complaints = unique(rest.map((line) => line.slice(0, 500))).flatMap((message): Remark[] => {
    if (crash.test(message)) return [{ message, halts: "run" }];
    return complaint.test(message) && !summary.test(message) ? [{ message }] : [];
  });
  return [
    ...remarks.map((remark) => ({
      ...remark,
      isWarning: remark.isWarning && !isStrict,
      halts: isStop(remark) ? "run" : remark.halts,
    })),
    ...complaints,
  ];
}

function isStop({ path = "", message }: Remark): boolean {
  return stopsTheRun.test(message) || (path.endsWith(".json") && message.startsWith("error TS"));
}
