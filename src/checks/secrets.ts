import { unique } from "../system/collections.js";
import { decodeText, hasUtf16Mark } from "../text/decode.js";
import { lineAt } from "../text/lines.js";
import { findSecrets } from "./secrets/find.js";
import { providers } from "./secrets/providers.js";
import { defineCheck } from "./support/check.js";
import { linesOption } from "./support/options.js";

// Firebase ships its API key inside every app.
const publicByDesign =
  /(^|\/)(google-services\.json|GoogleService-Info\.plist|firebase_options\.dart)$/;

export const secrets = defineCheck({
  id: "secrets",
  summary: "Private keys, and the tokens of well-known providers.",
  hint: "Move it to an ignored file or the environment, and revoke it if it has left this machine. If it is harmless, put stagegate:allow on its line, or its fingerprint under allow.",
  caveats: [
    "Finds PEM, OpenSSH, PGP and PuTTY private keys wherever the header is followed by what looks like key data, even inside a string in code. A key made for tests is still a key: allow it or exclude its folder.",
    `Knows these by their formats: ${unique(providers.map(({ name }) => name)).join(", ")}. It does not guess at passwords.`,
    "Skips placeholders, the examples from providers' manuals, presigned URLs and Firebase's config files.",
    "No output shows a secret's value, even if another check reports the same line. A fingerprint is the start of the value's SHA-256, so `allow` lets that one value pass, and not another put in its place.",
  ],
  recommended: "error",
  lasting: true,
  options: {
    ...linesOption,
    allow: {
      type: "texts",
      default: [],
      description: "The fingerprints of harmless values, as findings print them.",
    },
    keys: { type: "boolean", default: true, description: "Look for private keys." },
    tokens: { type: "boolean", default: true, description: "Look for providers' tokens." },
  },

  scanner: ({ options }) =>
    function* (file) {
      const wide = hasUtf16Mark(file.bytes) ? decodeText(file.bytes) : undefined;
      const text = wide ?? file.text;
      let line = { next: 0, isAllowed: false };
      for (const { name, offset, end, value } of findSecrets(text)) {
        if (!(name === "private key" ? options.keys : options.tokens)) continue;
        if (name === "Google API key" && publicByDesign.test(file.path)) continue;
        if (offset >= line.next) {
          const { start, next } = lineAt(text, offset);
          line = { next, isAllowed: text.slice(start, next).includes("stagegate:allow") };
        }
        const fingerprint = fingerprintOf(value);
        if (line.isAllowed || options.allow.includes(fingerprint)) continue;
        const message = `${name}, fingerprint ${fingerprint}`;
        yield wide === undefined ? { offset, lastOffset: end - 1, message } : { message };
      }
    },
});

/** The prefix keeps YAML from reading it as a number. */
function fingerprintOf(value: string): string {
  const { createHash } = process.getBuiltinModule("node:crypto");
  return `sha256-${createHash("sha256").update(value).digest("hex").slice(0, 16)}`;
}
