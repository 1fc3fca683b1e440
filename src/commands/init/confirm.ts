// Asks the user a yes-or-no question in the terminal.
import { isTerminal, stdout, write } from "../../report/terminal.js";

/** Asks the question, unless `--yes` has answered it. With nobody to ask, the answer is no. */
export async function agrees(question: string, isAnswered = false): Promise<boolean> {
  return isAnswered || (canAsk() && (await confirm(question)));
}

/** Whether a person can answer. Some CI services give a job a terminal that nobody watches. */
function canAsk(): boolean {
  return !process.env.CI && isTerminal(stdout) && process.stdin.isTTY;
}

/** Enter means yes. Ctrl-C and the end of input mean no. */
async function confirm(question: string): Promise<boolean> {
  const { createInterface } = await import("node:readline");
  const prompt = `${question} [Y/n] `;
  const reader = createInterface({ input: process.stdin, output: process.stdout, prompt });
  reader.on("SIGINT", () => reader.close());
  reader.prompt();
  try {
    for await (const line of reader) {
      if (/^(y|yes|n|no|)$/i.test(line.trim())) return !/n/i.test(line);
      reader.prompt();
    }
  } finally {
    reader.close();
  }
  write(stdout, "\n");
  return false;
}
