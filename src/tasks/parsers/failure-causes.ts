// Works out what a run has failed for. A tool that reports old findings and then breaks or gives up
// must not pass for one that has found nothing new.
import { unique } from "../../system/collections.js";
import { haltOf } from "./fatal.js";
import type { Locate, Remark } from "./types.js";

const complaint =
  /^(\S+: )?(fatal|[\w.]*(error|exception))\b[ :[]|^[^\s:]+\.[a-z]\w*(:\d+(:\d+)?|\(\d+,\d+\)): /i;
const crash =
  /^Traceback \(|^panic: |panicked at|: (command )?not found$|^(Segmentation fault|Killed|Aborted)\b|^error TS\d|errors prevented further checking/;
const summary =
  /Command failed|could not compile|aborting due to|\d+ (previous )?(error|problem|warning|issue|violation)s?\b/;
const strictness = /--(max-warnings|deny-warnings|error-on-warnings)\b/;
// A line such as "a.c: In function 'main':" only heads the findings.
const aboutFile = /^(\S.{0,500}?): (.*[^\s:])\s*$/;
const praise =
  /^(is |all |looks )?(ok|pass(ed)?|success(ful)?|valid|clean|good|fine|done|checked|skipped|unchanged)\b|^(found )?(no|0) (\w+ )?(problem|error|issue|warning|violation|finding|change)/i;

/** `command` includes the scripts that it calls. `rest` are the lines of output that are no remarks. */
export function blamed(
  command: string,
  remarks: Remark[],
  rest: string[],
  locate: Locate,
): Remark[] {
  const isStrict = strictness.test(command) || remarks.every(({ isWarning }) => isWarning);
  const complaints = unique(rest.map((line) => line.slice(0, 1000))).flatMap((line): Remark[] => {
    if (crash.test(line)) return [{ message: line, halts: "run" }];
    const [, name, message = ""] = aboutFile.exec(line) ?? [];
    const path = name && locate(name);
    if (summary.test(line)) return [];
    if (path)
      return praise.test(message)
        ? []
        : [{ path, message, isWarning: message.startsWith("note: ") }];
    return complaint.test(line) ? [{ message: line }] : [];
  });
  return [
    ...remarks.map((remark) => ({
      ...remark,
      isWarning: remark.isWarning && !isStrict,
      halts: haltOf(remark),
    })),
    ...complaints,
  ];
}
