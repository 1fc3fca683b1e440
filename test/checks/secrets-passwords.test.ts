import { expect, test } from "vitest";
import { findSecrets } from "../../src/checks/secrets/find.js";
import { maskSecrets } from "../../src/checks/secrets/mask.js";
import { namedProviders } from "../../src/checks/secrets/named-providers.js";
import { looksRandom } from "../../src/checks/secrets/randomness.js";
import { repository } from "../support/repository.js";
import { base64, githubToken, hex, noise, privateKey } from "../support/secrets.js";
import { namedTokens, tokens } from "../support/tokens.js";

const random = noise(20);
const chosen = ["Harbour", "2031"].join("");
const host = "db.shop.internal";
// VALUE is replaced at run time, so that these lines are no secrets themselves.
const found = (text: string, path = "a", value = random) =>
  Array.from(
    findSecrets(
      text.replace("VALUE", () => value),
      path,
    ),
    (secret) => [secret.kind, secret.value],
  );

test("every provider that is known by name has a case", () => {
  expect(namedProviders.map(({ name }) => name)).toEqual(Object.keys(namedTokens));
});

test.each(Object.entries(namedTokens))("finds a %s beside its name", (name, line) => {
  expect([...findSecrets(line)]).toMatchObject([{ kind: "token", name }]);
});

test.each([
  `postgresql://app:VALUE@${host}/shop`,
  `"redis://:VALUE@${host}:6379"`,
  `https://me@shop.internal:VALUE@${host}/a.git`,
  `app:VALUE@tcp(${host}:3306)/shop`,
  `jdbc:oracle:thin:app/VALUE@//${host}:1521/shop`,
  `jdbc:mysql://${host}/shop?user=app&password=VALUE&ssl=true`,
  `jdbc:sqlserver://${host}:1433;user=app;password=VALUE;`,
  `"Server=tcp:${host},1433;User ID=app;Password=VALUE;"`,
  `Driver={SQL};Pwd={VALUE};Server=${host}`,
  `host=${host} user=app password=VALUE`,
  `${host}:6380,password=VALUE,ssl=True`,
])("finds the password in %s, but not a local, stock or variable one", (text) => {
  expect(found(text)).toEqual([["password", random]]);
  expect(found(text, "a", chosen)).toEqual(text.includes("{") ? [] : [["guess", chosen]]);
  expect(found(text.replace(host, "127.0.0.1"))).toEqual([]);
  for (const value of ["password", "pass1234", "${DB_PW_2}", "$DB_PW", "%s", "<pw>", "{pw}"])
    expect(found(text, "a", value)).toEqual([]);
});

test("a password for a container or for example.com is only a guess", () => {
  for (const other of ["db", "db.example.com"])
    expect(found(`mysql://app:VALUE@${other}/shop`)).toEqual([["guess", random]]);
});

test("a password in a URL may have a slash, but a path is no password", () => {
  const value = `${random}/${noise(6)}=`;
  expect(found(`mysql://app:VALUE@${host}/shop`, "a", value)).toEqual([["password", value]]);
  expect(found(`https://${host}:8080/VALUE@2x.png`)).toEqual([]);
});

const logins = Object.entries({
  ".netrc": `machine ${host}\n  login ci\n  password VALUE\n`,
  ".git-credentials": `https://ci:VALUE@${host}\n`,
  ".npmrc": `//${host}/:_authToken=VALUE\n`,
  ".yarnrc.yml": `npmAuthToken: "VALUE"\n`,
  ".pypirc": "[internal]\npassword = VALUE\n",
  ".pgpass": `${host}:5432:*:app:VALUE\n`,
  "home/.my.cnf": "[client]\npassword=VALUE\n",
  ".docker/config.json": `{"auths": {"${host}": {"auth": "VALUE"}}}\n`,
  ".aws/credentials": "aws_secret_access_key = VALUE\n",
  "NuGet.Config": `<add key="ClearTextPassword" value="VALUE" />\n`,
});

test.each(logins)("finds any password in %s, and hides it without the path", (path, text) => {
  expect(found(text, path, "harbour")).toEqual([["password", "harbour"]]);
  expect(found(text, "notes.txt", "harbour")).toEqual([]);
  for (const value of ["${NPM_TOKEN}", "<password>", "your-token", "NPM_TOKEN"])
    expect(found(text, path, value)).toEqual([]);
  expect(maskSecrets(text.replace("VALUE", "harbour"))).toBe(text.replace("VALUE", "*******"));
});

test.each([
  "DB_PASSWORD=VALUE",
  `const apiKey: string = "VALUE";`,
  `{"client_secret": "VALUE"}`,
  `'token' => 'VALUE',`,
  `secret := "VALUE"`,
  "<password>VALUE</password>",
  `<add key="SmtpPassword" value="VALUE" />`,
  "- name: DB_PASSWORD\n  value: VALUE",
  "define('DB_PASSWORD', 'VALUE');",
  `source.setPassword("VALUE");`,
  `process.env.JWT_SECRET || "VALUE"`,
  "deploy --token VALUE",
  "ENV API_TOKEN VALUE",
  `-H "Authorization: Bearer VALUE"`,
])("guesses at %s", (text) => {
  expect(found(text)).toEqual([["guess", random]]);
});

test.each([
  ["a name", "token = readOAuth2TokenFromXMLFile"],
  ["a member", "password: this.$refs.pw2FA.value"],
  ["a call", "secret = b64d(cfg[0x1f])"],
  ["a variable", "password: ${{ secrets.DB_PW_2 }}"],
  ["a placeholder", "API_KEY=your-key-Xq7Zk2Wv9J"],
  ["a sentence", `password: "VALUE is wrong"`],
  ["a bcrypt hash", `password: "$2b$10$${noise(53)}"`],
  ["a digest", `password: "${noise(64, hex)}"`],
  ["a named hash", "password_hash: VALUE"],
  ["a public key", "NEXT_PUBLIC_API_KEY=VALUE"],
  ["an assembly's identity", `PublicKeyToken=${noise(16, hex)}`],
  ["a plain word in Base64", `password: ${base64("administrator")}`],
  ["a badge", "https://codecov.io/gh/a/b/graph/badge.svg?token=VALUE"],
  ["an item in a list", `["token", "VALUE"]`],
])("passes %s", (_, text) => {
  expect(found(text)).toEqual([]);
});

test("nearly every generated password looks random", () => {
  const values = Array.from({ length: 1000 }, (_, seed) => noise(20, undefined, String(seed)));
  expect(values.filter(looksRandom).length).toBeGreaterThan(995);
});

test("each kind has its option and its level", async () => {
  const url = `mysql://app:${random}@${host}\n`;
  const repo = repository().stage({
    ".env.production": `DB_PASSWORD=${random}\n`,
    aws: `${tokens["AWS access key"]}\n`,
    "docs/a.md": `password = ${random}\n`,
    github: `token = ${githubToken()}\n`,
    guess: `password = ${random}\n`,
    key: privateKey(),
    "test/guess": `password = ${random}\n`,
    "test/url": url,
    url,
  });
  const under = async (options: string) => {
    const { findings } = await repo.policy(`checks: {secrets: {${options}}}`).report();
    return findings
      .map(({ path, level }) => `${path}${level === "warn" ? "?" : ""}`)
      .sort()
      .join(" ");
  };
  expect(await under("")).toBe(".env.production aws github guess? key test/url? url");
  expect(await under("tokens: false")).toBe("key");
  expect(await under("tokens: false, guesses: error")).toBe("guess key test/url");
  expect(await under("providers: aws, passwords: false, guesses: off, keys: false")).toBe("aws");
  expect(repo.policy("checks: {secrets: {providers: ams}}").stagegate("check").output).toContain(
    'no provider is called "ams"',
  );
});

test("no message, excerpt or patch shows a password", () => {
  const repo = repository().policy("checks: {trailing-whitespace: error, syntax: error}");
  repo.stage({
    ".my.cnf": `pass = ${chosen}! \n`,
    "a.yaml": `password: |${random}\n`,
    guess: `token = "${random}" \n`,
    url: `mysql://app:${noise(21)}@${host} \n`,
  });
  for (const args of [["check"], ["check", "--format", "json"], ["fix", "--dry-run"]]) {
    const { output } = repo.stagegate(...args);
    expect(output).toContain(".my.cnf");
    for (const value of [chosen, random, noise(21)]) expect(output).not.toContain(value);
  }
});

test.each(
  "pass password passwd passphrase pwd secret token api_key auth authorization credential credentials dockerconfigjson".split(
    " ",
  ),
)("finds a value beside %s, in either case and after a part of another name", (name) => {
  const value = noise(24);
  for (const text of [`${name}: "${value}"`, `broken.${name.toUpperCase()}: "${value}"`])
    expect(Array.from(findSecrets(text), (secret) => secret.value)).toEqual([value]);
});
