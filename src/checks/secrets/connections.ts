// Finds passwords in URLs and in database connection strings.
import { isHarmless, isStockPassword } from "./placeholders.js";
import { looksRandom } from "./randomness.js";
import { matchAt, searchSecrets, createSecret, textBefore, type Secret } from "./secret.js";

// Where a login may be: in a URL, in the form that Go's MySQL driver takes, or in Oracle's.
const loginStart = /:\/\/(?=[^\s/:]{0,100}:[^\s@]{3,256}@)|@tcp\(|:thin:/g;
// A slash in a URL's password ought to be escaped, but Base64 is often pasted as it is.
const inUrl =
  /(:\/\/[^\s/:"'`<>?#]{0,100}:)([^\s/"'`]{3,256}|(?!\d+\/|\/)[A-Za-z0-9+/]{16,128}={0,2})@([\w.${[%-][\w.:-]{0,253})/y;
const inGo = /(?<=\w:([^\s:"'`]{3,128}))@tcp\(([\w.-]{0,253})/y;
const inOracle = /(:thin:\w{1,64}\/)([^\s@"']{3,128})@\/{0,2}([\w.-]{1,253})/y;

export function findUrlPasswords(text: string): Iterable<Secret> {
  // Every form has an @ before its host, and one character is far quicker to search for.
  if (!text.includes("@")) return [];
  return searchSecrets(text, loginStart, ({ index, 0: mark }) => {
    if (mark === "@tcp(") {
      const [, value, host = ""] = matchAt(text, index, inGo) ?? [];
      return value
        ? classifyPassword("password in a URL", index - value.length, value, host)
        : undefined;
    }
    const [, lead = "", value, host = ""] =
      matchAt(text, index, mark === "://" ? inUrl : inOracle) ?? [];
    return value
      ? classifyPassword("password in a URL", index + lead.length, value, host)
      : undefined;
  });
}

const server =
  /(?:\b(?:server|data source|host(?:name)?|address|endpoint) ?= ?(?:tcp:|\w{2,8}:\/\/)?|\bjdbc:[\w:]{2,30}\/\/|\b(?:postgres(?:ql)?|mysql|sqlserver|rediss?):\/\/|(?=\b[\w-]{1,63}\.[\w.-]{1,100}:\d{2,5},))([\w.()-]{1,253})/i;
const assigned = /( ?= ?['{]?)([^\s;"'`]{3,256})/y;

/**
 * Reads the password after `Password` or `Pwd`, as in ADO.NET, ODBC, JDBC and libpq. Returns false
 * for a connection string with a harmless password, and undefined for any other text.
 */
export function connectionPassword(text: string, nameEnd: number): Secret | false | undefined {
  const [, lead = "", rawValue] = matchAt(text, nameEnd, assigned) ?? [];
  if (!rawValue) return undefined;
  const before = textBefore(text, nameEnd, 300);
  const separator = /([;&?,"' ])\s?(?:password|pwd)$/i.exec(before)?.[1];
  if (!separator) return undefined;
  const [after = ""] = text.slice(nameEnd, nameEnd + 300).split("\n", 1);
  const host = server.exec(before + after)?.[1];
  // In a call such as connect(host=name, password=word), both values are variables.
  if (!host || /, (?:password|pwd)$/i.test(before)) return undefined;
  const ending = /[&?]/.test(separator) ? /&|<\// : separator === "," ? "," : /<\/|&quot|\\$/;
  const [cut = ""] = rawValue.split(ending, 1);
  const value = lead.endsWith("{") ? cut.replace(/\}$/, "") : cut;
  if (lead.endsWith("{") && !looksRandom(value)) return false;
  return (
    classifyPassword("password in a connection string", nameEnd + lead.length, value, host) ?? false
  );
}

const localHost =
  /^(?:(?:[\w-]+\.)*(?:localhost|test)|127\.[\d.]+|0\.0\.0\.0|\[::1|\.|\(local(?:db)?\)|host\.docker\.internal|)$/i;
// Hosts that are probably not real servers. A name without a dot is most often a container that
// runs beside the program.
const doubtfulHost = /^[^.]*$|(?:^|\.)(?:example|invalid)(?:\.\w+)?$/i;

/** Decides from the value and the host whether this is a password, only a guess, or harmless. */
function classifyPassword(
  name: string,
  start: number,
  value: string,
  address: string,
): Secret | undefined {
  const host = address.replace(/:\d*$/, "");
  const password = value.replace(/%([\da-f]{2})/gi, (_, code: string) =>
    String.fromCharCode(parseInt(code, 16)),
  );
  if (localHost.test(host) || isHarmless(value) || isHarmless(password)) return undefined;
  if (looksRandom(password)) {
    const isSure = !doubtfulHost.test(host) && password.length >= 10;
    return createSecret(isSure ? "password" : "guess", name, start, value);
  }
  // Only its digits tell a password that a person chose from a placeholder word in a manual.
  const isChosen = /^(?=.*\d)(?=.*[a-z])[!-~]{8,}$/i.test(password) && !isStockPassword(password);
  return isChosen && !doubtfulHost.test(host)
    ? createSecret("guess", name, start, value)
    : undefined;
}
