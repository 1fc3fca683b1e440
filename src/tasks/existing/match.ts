// Decides which remarks about one file the base has too. Each old one accounts for one new one.
import type { Hunk } from "../../git/hunks.js";
import { groupBy } from "../../system/collections.js";
import type { Remark } from "../reading/types.js";
import { follow, holds } from "./line-map.js";

/** How the file differs from its version in the base. */
export interface Edits {
  hunks: Hunk[];
  before: string[];
  after: string[];
}

export const unedited: Edits = { hunks: [], before: [], after: [] };

export function findOld(
  remarks: Remark[],
  earlier: Remark[],
  { hunks, before, after }: Edits,
): Remark[] {
  const left = groupBy(earlier, gistOf);
  const old = new Set<Remark>();
  const places = new Map(earlier.map((one) => [one, follow(hunks, one.line ?? 0)]));
  const stays = (one: Remark, line: number): boolean => {
    const place = places.get(one);
    return place !== undefined && !place.isEdited && place.first === line;
  };
  const hasMoved = (one: Remark, line: number): boolean =>
    places.get(one)?.isEdited === true &&
    before[(one.line ?? 0) - 1]?.trim() === after[line - 1]?.trim();
  const wasEdited = (one: Remark, line: number): boolean => {
    const place = places.get(one);
    return place?.isEdited === true && holds(place, line);
  };
  // A finding about a whole file is often put on its first line, whatever stands there.
  const staysFirst = (one: Remark, line: number): boolean => one.line === 1 && line === 1;
  // The surest way first, so that of two twins it is the added one that is left over.
  for (const fits of [stays, hasMoved, wasEdited, staysFirst]) {
    for (const remark of remarks.filter((one) => !old.has(one))) {
      const twins = left.get(gistOf(remark)) ?? [];
      const index = twins.findIndex((one) => fits(one, remark.line ?? 0));
      if (index < 0) continue;
      twins.splice(index, 1);
      old.add(remark);
    }
  }
  return [...old];
}

/** A message may point at another line, which has shifted too. */
function gistOf({ path, message }: Remark): string {
  // One that names no file is most likely a count.
  if (path === undefined) return message.replace(/\d+/g, "#");
  return message.replace(/(\b(?:lines?|row|column) |\.[a-z]\w*[:(])\d+([-:,]\d+)*/gi, "$1#");
}
