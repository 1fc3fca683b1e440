/** Tells a waiting person what is going on. */
export interface Progress {
  /** For a terminal only. It may be called very often, so the text is made when it is drawn. */
  update(describe: () => string): void;
  /** A long step begins, and is worth a line in a log too. Returns what ends it. */
  begin(label: string): () => void;
}
