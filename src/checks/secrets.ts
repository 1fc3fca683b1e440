// The `secrets` check: reports private keys, tokens and passwords. The searches are in secrets/,
// starting at find.ts; this file applies the policy's options to what they find.
import type { Level } from "../findings/finding.js";
import { unique } from "../system/collections.js";
import { decodeText, hasUtf16Bom } from "../text/decode.js";
import { lineAt } from "../text/lines.js";
import { findKeys, findSecrets } from "./secrets/find.js";
import { namedProviders } from "./secrets/named-providers.js";
import { effectiveSecretKind } from "./secrets/file-context.js";
import { providers } from "./secrets/providers.js";
import type { SecretKind } from "./secrets/secret.js";
import { defineCheck } from "./support/check.js";
import { linesOption } from "./support/options.js";

const uniqueNames = (list: { name: string }[]): string[] => unique(list.map(({ name }) => name));
const belongsToProvider = (provider: string, name: string): boolean =>
  `${name} `.toLowerCase().startsWith(`${provider} `.toLowerCase());

export const secrets = defineCheck({
  id: "secrets",
  summary: "Private keys, providers' tokens, and passwords.",
  hint: "Move it to an ignored file or the environment, and revoke it if it has left this machine. If it is harmless, put stagegate:allow on its line, or its fingerprint under this check's allow.",
  caveats: [
    "Finds PEM, OpenSSH, PGP, PuTTY and OpenVPN private keys wherever the header is followed by what looks like key data, even inside a string in code or encoded in Base64, as in a kubeconfig. Also finds WireGuard keys, and RSA, P-256 and Ed25519 keys without a header. A key made for tests is still a key: allow it or exclude its folder.",
    `Knows these by their formats: ${uniqueNames(providers).join(", ")}.`,
    `Knows these beside their provider's name, as in \`DATADOG_API_KEY=…\`: ${uniqueNames(namedProviders).join(", ")}.`,
    "Finds a random-looking password in a URL or in an ADO.NET, ODBC, JDBC or libpq connection string. It is only a guess if a person seems to have chosen it, or if the host is `example.com` or has no dot. One for `localhost` passes.",
    "Finds a password, random or not, in a file that exists to hold a login, such as `.netrc`, `.git-credentials`, `.npmrc`, `.pypirc`, `.pgpass`, `.my.cnf`, `.docker/config.json`, `.aws/credentials`, `.kube/config` and `nuget.config`. In `.env.production`, a guess counts as a password.",
    "A guess is a random-looking value of 8 characters or more beside a name such as `password`, `secret`, `token` or `api_key`. Pages under `docs/`, and vendored and minified files, get no guesses. Nor do binary files, tests and fixtures, where a password is only a guess.",
    "Skips placeholders, references to variables, hashes, the examples from providers' manuals, presigned URLs and Firebase's config files.",
    "No output shows a secret's value, even if another check reports the same line. A fingerprint is the start of the value's SHA-256, so `allow` lets that one value pass, and not another put in its place. A weak password can be found from its fingerprint by trial, so change it.",
  ],
  recommended: "error",
  checksEachCommit: true,
  options: {
    ...linesOption,
    allow: {
      type: "texts",
      default: [],
      description: "The fingerprints of harmless values, as findings print them.",
    },
    keys: { type: "boolean", default: true, description: "Look for private keys." },
    tokens: { type: "boolean", default: true, description: "Look for providers' tokens." },
    providers: {
      type: "texts",
      description: "Only the tokens of these providers, such as `AWS`. Without it, all of them.",
    },
    // `passwords` and `guesses` default to what `tokens` says, so that `tokens: false` alone leaves
    // only the search for private keys.
    passwords: {
      type: "boolean",
      description:
        "Look for passwords in URLs, connection strings and login files. By default, as `tokens`.",
    },
    guesses: {
      type: "level",
      description:
        "The level for a random-looking value beside a name such as `password`. By default `warn`, or `off` with `tokens: false`.",
    },
  },

  validate({ providers: wanted }) {
    const unknown = wanted?.find(
      (provider) =>
        ![...providers, ...namedProviders].some(({ name }) => belongsToProvider(provider, name)),
    );
    return unknown === undefined ? undefined : `no provider is called "${unknown}"`;
  },

  scanner({ options }) {
    const guesses: Level | "off" = options.guesses ?? (options.tokens ? "warn" : "off");
    const wants: Record<SecretKind, boolean> = {
      key: options.keys,
      token: options.tokens,
      password: options.passwords ?? options.tokens,
      guess: guesses !== "off",
    };
    const find = wants.token || wants.password || wants.guess ? findSecrets : findKeys;
    return function* (file) {
      const utf16Text = hasUtf16Bom(file.bytes) ? decodeText(file.bytes) : undefined;
      const text = utf16Text ?? file.text;
      let line = { next: 0, isAllowed: false };
      for (const secret of find(text, file.path)) {
        const { name, offset, end, value } = secret;
        const kind = effectiveSecretKind(
          file.path,
          file.isBinary && utf16Text === undefined,
          secret,
        );
        if (!kind || !wants[kind]) continue;
        if (
          secret.kind === "token" &&
          options.providers?.every((provider) => !belongsToProvider(provider, name))
        )
          continue;
        if (offset >= line.next) {
          const { start, next } = lineAt(text, offset);
          line = { next, isAllowed: text.slice(start, next).includes("stagegate:allow") };
        }
        const fingerprint = computeFingerprint(value);
        if (line.isAllowed || options.allow.includes(fingerprint)) continue;
        const problem = {
          message: `${name}, fingerprint ${fingerprint}`,
          level: kind === "guess" ? guesses : undefined,
        };
        yield utf16Text === undefined ? { ...problem, offset, lastOffset: end - 1 } : problem;
      }
    };
  },
});

/** The id by which `allow` names a secret. The prefix keeps YAML from reading it as a number. */
function computeFingerprint(value: string): string {
  const { createHash } = process.getBuiltinModule("node:crypto");
  return `sha256-${createHash("sha256").update(value).digest("hex").slice(0, 16)}`;
}
