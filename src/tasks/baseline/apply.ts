import type { Scene } from "../context.js";
import type { Ledger } from "../run-state.js";
import type { Work } from "../types.js";

export async function weighed(scene: Scene, { planned }: Ledger, works: Work[]): Promise<Work[]> {
  if (!works.some(({ run }) => run.reading?.remarks.length)) return works;
  return (await import("./baseline.js")).weigh(scene, planned, works);
}
