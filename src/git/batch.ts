// Reads many objects through one `git cat-file --batch-command` process.
import { startGit, unexpectedOutput, type GitContext } from "./run.js";

/** `size` is undefined for a missing object. `content` is given only for a "contents" request. */
export type OnObject = (oid: string, size: number | undefined, content?: Buffer) => void;

/** One long-lived `git cat-file`. Responses come in the order of the requests. */
export interface BatchReader {
  request(command: "info" | "contents", oids: string[], onObject: OnObject): Promise<void>;
  close(): void;
}

interface BatchRequest {
  remaining: number;
  wantsContent: boolean;
  onObject: OnObject;
  resolve: () => void;
}

export function startBatchReader(context: GitContext): BatchReader {
  const requests: BatchRequest[] = [];
  const parse = createBatchParser(
    () => requests[0]?.wantsContent ?? false,
    (oid, size, content) => {
      const [request] = requests;
      if (!request) throw unexpectedOutput("no more objects");
      request.onObject(oid, size, content);
      if (--request.remaining === 0) requests.shift()?.resolve();
    },
  );
  // Git holds a packed blob in memory whole unless it is above this threshold.
  const options = { config: ["core.bigFileThreshold=1m"] };
  const command = ["cat-file", "--batch-command", "--buffer"];
  const { child, finished } = startGit(context, command, options, parse);
  const ended = finished.then(() => Promise.reject(unexpectedOutput("more objects")));
  // Git's exit is an error only for a request that is still pending.
  ended.catch(() => undefined);

  return {
    request(verb, oids, onObject) {
      if (oids.length === 0) return Promise.resolve();
      const answered = new Promise<void>((resolve) => {
        const wantsContent = verb === "contents";
        requests.push({ remaining: oids.length, wantsContent, onObject, resolve });
      });
      child.stdin.write(`${oids.map((oid) => `${verb} ${oid}\n`).join("")}flush\n`);
      return Promise.race([answered, ended]);
    },
    close() {
      child.stdin.end();
      if (requests.length > 0) child.kill();
    },
  };
}

// Returns a function that parses cat-file's output chunk by chunk:
// e69de29… blob 12<LF>twelve bytes<LF>      the content only after "contents"
// 4f0c1a2… missing<LF>
export function createBatchParser(
  wantsContent: () => boolean,
  onObject: OnObject,
): (chunk: Buffer) => void {
  let header = "";
  let open: { oid: string; body: Buffer; filled: number } | undefined;

  return (chunk) => {
    for (let at = 0; at < chunk.length;) {
      if (open) {
        const copied = chunk.copy(open.body, open.filled, at);
        at += copied;
        open.filled += copied;
        if (open.filled < open.body.length) return;
        const { oid, body } = open;
        open = undefined;
        if (body.at(-1) !== 10) throw unexpectedOutput("the end of an object");
        onObject(oid, body.length - 1, body.subarray(0, -1));
        continue;
      }
      const newline = chunk.indexOf(10, at);
      header += chunk.toString("latin1", at, newline < 0 ? chunk.length : newline);
      if (newline < 0) return;
      at = newline + 1;
      const [, oid, size] = /^([0-9a-f]+) (?:missing|[a-z]+ (\d{1,15}))$/.exec(header) ?? [];
      if (!oid) throw unexpectedOutput("an object's id and size");
      header = "";
      if (size === undefined) onObject(oid, undefined);
      else if (wantsContent())
        open = { oid, body: Buffer.allocUnsafe(Number(size) + 1), filled: 0 };
      else onObject(oid, Number(size));
    }
  };
}
