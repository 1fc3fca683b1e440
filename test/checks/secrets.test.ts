import { expect, test } from "vitest";
import { findSecrets } from "../../src/checks/secrets/find.js";
import { providers } from "../../src/checks/secrets/providers.js";
import { findingsFor, repository } from "../support/repository.js";
import { armoured, githubToken, noise, privateKey } from "../support/secrets.js";
import { otherForms, tokens } from "../support/tokens.js";

const namesIn = (text: string) => Array.from(findSecrets(text), ({ name }) => name);

test("every provider has a case", () => {
  expect(new Set(providers.map(({ name }) => name))).toEqual(new Set(Object.keys(tokens)));
});

test.each(Object.entries(tokens))("finds a %s, but not a cut one", (name, token) => {
  expect(namesIn(`key = "${token}"`)).toEqual([name]);
  expect(namesIn(`key = "${token.slice(0, token.length / 2)}"`)).not.toContain(name);
});

test.each(otherForms)("finds the whole of another form of %s", (name, token) => {
  expect([...findSecrets(`connect("${token}")`)]).toMatchObject([{ name, value: token }]);
});

test.each([
  ["Azure service key", `${noise(52)}JQQJ99BLAC${"A".repeat(13)}SAZDO${noise(4)}`],
  ["Fly.io token", `fm2_${noise(5)}${"A".repeat(8)}${noise(200)}`],
  ["Heroku token", `HRKU-AA${noise(40)}${"_".repeat(8)}${noise(10)}`],
  ["AWS session token", `AWS_SESSION_TOKEN=${noise(19)}${"/".repeat(10)}${noise(400)}`],
  ["AWS session token", `AWS_SESSION_TOKEN=${noise(200)}/test+xXXx${noise(201)}`],
  ["AWS secret key", `AWS_SECRET_ACCESS_KEY=/${noise(9)}/${noise(29)}`],
  ["NuGet API key", `oy2${noise(43, "abcdefghijklmnopqrstuvwxyz")}`],
  ["PyPI token", `pypi-AgE${noise(80)}dUmMy${noise(81)}`],
])("a %s that resembles a placeholder in part is found", (name, text) => {
  expect(namesIn(text)).toEqual([name]);
});

test.each(["\\n", "%3D", "KEY_", "a.b/"])("finds a token after %s", (before) => {
  expect(namesIn(`a${before}${githubToken()}`)).toEqual(["GitHub token"]);
});

test("finds the shortest token at any distance from either end of the text", () => {
  const token = tokens["AWS access key"];
  const distances = [...Array(45).keys(), 19_999, 20_000, 20_001, 100_000];
  for (const distance of distances) {
    for (const filler of [" ", "word ", "é ", `${"a".repeat(18)} `]) {
      const padding = filler.repeat(distance).slice(0, distance);
      expect(namesIn(`${padding} ${token}`)).toEqual(["AWS access key"]);
      expect(namesIn(`${token} ${padding}`)).toEqual(["AWS access key"]);
    }
  }
});

test("finds private keys in every wrapping", async () => {
  const pem = privateKey();
  const body = `${noise(64)}\n${noise(70)}`;
  const files = {
    "a.pem": pem,
    "account.json": `${JSON.stringify({ private_key: pem })}\n`,
    binary: `\0\0${pem}`,
    id_ed25519: armoured("OPENSSH PRIVATE KEY", body),
    "key.asc": armoured("PGP PRIVATE KEY BLOCK", `Version: 2\n\n${body}`),
    "key.ppk": `PuTTY-User-Key-File-3: ssh-ed25519\nPrivate-Lines: 1\n${noise(48)}\nPrivate-MAC: 00\n`,
    "wide.txt": Buffer.from(`\ufeff${pem}`, "utf16le"),
  };
  const found = await findingsFor("secrets: error", files);
  expect(found.map((line) => line.split(/[ :]/)[1])).toEqual(Object.keys(files));
});

test.each([
  ["delimiters around an ellipsis", armoured("RSA PRIVATE KEY", "...")],
  ["an abridged key", armoured("RSA PRIVATE KEY", `${noise(64)}\n...`)],
  ["a header in code", `if (text.startsWith("-----BEGIN PRIVATE KEY-----")) return;`],
  ["a public key", armoured("PUBLIC KEY", noise(128))],
  ["a documented example", `AKIA${"IOSFODNN7EXAMPLE"}`],
  ["an AWS id with digits that real ones lack", `AKIA${"SLOWBOATTOWN1900"}`],
  ["a placeholder", `ghp_${"x".repeat(36)}`],
  ["a placeholder of the letter that empty fields have", `ghp_${noise(6)}${"A".repeat(30)}`],
  ["a token that is partly hidden", `ghp_${noise(40)}${"X".repeat(8)}`],
  ["a long path", "SECRET=/Users/Shared/Library/Keychains/Production2/signing"],
  ["chance in Base64", `${noise(40)}AIza${noise(35)}`],
  ["a name with a token's prefix and length", "secret_thatIsReadFromTheVaultWhenTheProgramStarted"],
  ["a sequence of amino acids", `AKID${noise(32, "ACDEFGHIKLMNPQRSTVWY")}`],
  ["a DNA primer", `ACCA${noise(16, "ACGT")}`],
  ["a name with Figma's prefix", "figure_0 figo_WidthOfTheSecondPanelInTheAppendix2Plot"],
  ["a signature of Azure's in other Base64", `${noise(99)}+ACR${noise(6)}/${noise(60)}`],
  ["a line of wrapped Base64", `${noise(76)}\nEAAA${noise(60)}\n`],
  ["a presigned URL", `?X-Amz-Credential=${tokens["AWS access key"]}/2024`],
])("passes %s", (_, text) => {
  expect(namesIn(text)).toEqual([]);
});

test("a fingerprint allows one value, and not the one that replaces it", async () => {
  const repo = repository().stage({ a: `${githubToken()}\n` });
  const [fingerprint] = /sha256-\w+/.exec((await repo.report()).findings[0].message)!;
  repo.policy(`checks: {secrets: {allow: ${fingerprint}}}`);
  expect(await repo.findings()).toEqual([]);
  expect(await repo.stage({ a: `${githubToken("other")}\n` }).findings()).toEqual(["secrets a:1"]);
});

test("stagegate:allow covers its own line only", async () => {
  const a = `${githubToken()} # stagegate:allow\n${githubToken("other")}\n`;
  expect(await findingsFor("secrets: error", { a })).toEqual(["secrets a:2"]);
});

test.each(["extends: recommended", "checks: {trailing-whitespace: error, syntax: error}"])(
  "no output shows the value, under %s",
  (policy) => {
    const [token, key] = [githubToken(), privateKey()];
    const repo = repository().policy(policy);
    repo.stage({
      "a.txt": `token = ${token} \n`,
      "a.pem": key.replaceAll("\n", " \n"),
      "a.json": `{"${token}": 1, "${token}": 2}\n`,
    });
    for (const format of ["text", "json"]) {
      const { status, output } = repo.stagegate("check", "--verbose", "--format", format);
      expect(status).toBe(1);
      expect(output).not.toContain(token.slice(10, 22));
      expect(output).not.toContain(key.split("\n")[2].slice(20, 32));
    }
  },
);
