// Finds passwords and tokens in files that exist to hold a login, such as `.netrc` and `.npmrc`.
import { isHarmless, isStockPassword } from "./placeholders.js";
import { isSourceCode } from "./file-context.js";
import { fromBase64, looksRandom } from "./randomness.js";
import { createSecret, type Secret } from "./secret.js";

interface LoginFile {
  /**
   * The files of this kind. `/^$/` matches no file, and marks an entry that is only for masking.
   */
  paths: RegExp;
  /** Matches a login. The match must end with the secret value, which is the only group. */
  login: RegExp;
  /**
   * Whether few lines of any other file look like this login. If so, it is also masked in text that
   * has no path, such as a task's output.
   */
  isDistinctive?: boolean;
}

const loginFiles: LoginFile[] = [
  {
    paths: /(?:^|\/)(?:[._]netrc|\.authinfo|\.?msmtprc|\.fetchmailrc)$/,
    login: /(?<!#.{0,200})\bpassword[ \t]{1,40}"?([^\s"]{1,500})/g,
  },
  {
    paths: /^$/,
    login:
      /(?:\b(?:login|machine) \S{1,100}\s{1,40}|^[ \t]{1,40})password[ \t]{1,40}"?([^\s"]{1,500})(?="?\r?$| login)/gm,
    isDistinctive: true,
  },
  {
    paths: /(?:^|\/)(?:\.git-credentials|git\/credentials)$/,
    login: /:\/\/(?:[^\s:/]{0,100}:)?([^\s/]{1,500})(?=@)/g,
  },
  { paths: /^$/, login: /:\/\/[^\s:/]{0,100}:([^\s/]{1,500})(?=@)/g, isDistinctive: true },
  {
    paths: /(?:^|\/)(?:\.pgpass|pgpass\.conf)$/,
    login:
      /(?<![\w.*-])(?!(?:localhost|127\.0\.0\.1):)(?:[a-z*][\w.-]{0,200}|\d[\d.]{6,14}):(?:\d{4,5}|\*):[a-z_*][\w-]{0,63}:[\w.@*-]{1,64}:(\S{1,500})/gi,
    isDistinctive: true,
  },
  {
    paths: /(?:^|\/)(?:\.npmrc|\.yarnrc(?:\.yml)?|\.?bunfig\.toml)$/,
    login:
      /(?:\b_authToken|\b_auth|\b_password|npmAuthToken|npmAuthIdent)"?[ \t]{0,9}[=: ][ \t]{0,9}["']?([^\s"']{1,2000})/g,
    isDistinctive: true,
  },
  {
    paths:
      /(?:^|\/)(?:\.docker\/config\.json|\.dockercfg|\.dockerconfigjson|auth\.json|\.?credentials\.(?:tfrc\.)?json|application_default_credentials\.json)$/,
    login:
      /"(?:auth|password|(?:identity|access_|refresh_)?token|client_secret)": ?"([^\s"]{1,2000})(?=")/g,
    isDistinctive: true,
  },
  {
    paths:
      /(?:^|\/)(?:\.pypirc|\.aws\/(?:credentials|config)|\.s3cfg|\.boto|\.my\.cnf|\.pg_service\.conf|\.databrickscfg|\.terraformrc|terraform\.rc|\.cargo\/credentials(?:\.toml)?|\.gem\/credentials|gh\/hosts\.yml|rclone\.conf|\.?kube\/config|kubeconfig|\.smbcredentials|pypoetry\/auth\.toml)$/,
    login:
      /(?:\bpass(?:word)?|secret_(?:access_)?key|(?:\b|oauth_|session_)token|_api_key)[ \t]{0,40}[=:][ \t]{0,40}["']?([^\s"']{1,2000})(?=["']?[ \t\r]{0,40}$)/gm,
  },
  {
    paths: /^$/,
    login:
      /(?:\bpassword|secret_(?:access_)?key)[ \t]{0,40}=[ \t]{0,40}([^\s"'(;]{1,2000})(?=[ \t\r]{0,40}$)/gm,
    isDistinctive: true,
  },
  {
    paths: /(?:^|\/)nuget\.config$/i,
    login: /"ClearTextPassword"\s{1,40}value="([^\s"]{1,500})(?=")/g,
    isDistinctive: true,
  },
  { paths: /(?:^|\/)\.m2\/settings\.xml$/, login: /<(?:password|passphrase)>([^\s<]{1,500})/g },
  {
    paths:
      /(?:^|\/)(?:\.vault-token|\.vault[_-]pass(?:word)?(?:\.txt)?|config\/master\.key|config\/credentials\/(?!test|dev)\w+\.key)$/,
    login: /^(?!#!)(\S{1,500})(?=\s{0,4}$)/g,
  },
];

/** Finds the logins if the path is that of a login file. There, a password need not look random. */
export function findLogins(text: string, path: string): Iterable<Secret> {
  // No login file is source code, so most commits need not compile an expression for each kind.
  if (!path || isSourceCode(path)) return [];
  const file = loginFiles.find(({ paths }) => paths.test(path));
  return file ? loginsIn(text, file, path) : [];
}

/** Finds logins in text that has no path, such as a task's output. The results are not sorted. */
export function* findLoginLines(text: string): Generator<Secret> {
  for (const file of loginFiles) if (file.isDistinctive) yield* loginsIn(text, file, "");
}

function* loginsIn(text: string, { login }: LoginFile, path: string): Generator<Secret> {
  for (const { index, 0: whole, 1: value = "" } of text.matchAll(login)) {
    const decoded = fromBase64(value);
    const password = decoded?.slice(decoded.indexOf(":") + 1) ?? value;
    if (isHarmless(value) || isHarmless(password) || isStockPassword(password)) continue;
    // A name such as NPM_TOKEN is a placeholder that a script replaces.
    if (/^[A-Z]+(?:_[A-Z]+)+$/.test(value)) continue;
    // Translation files have these names too, with "password" as a key.
    if (/(?:auth|credentials)\.json$/.test(path) && !looksRandom(value)) continue;
    yield createSecret("password", "stored login", index + whole.length - value.length, value);
  }
}
