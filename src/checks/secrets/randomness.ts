// Tells random-looking values from words and identifiers, and decodes values that are Base64 text.

/** For each letter from a to z, the letters that often follow it in English and in identifiers. */
const followers = (
  "bcdgiklmnprstuvwy aeiloruy acehiklortu abeiorsu abcdefglmnpqrstvwxy aefilortu aehilnrsu aeiot " +
  "abcdefglmnoprstvz aeosu eis adeilostuy abeimopsuy acdefgikostuvy abcdfgiklmnoprstuvw " +
  "aehiloprstu lu acdegiklmnorstuvy acehikopqstuy acehilmoprstuy abcdegilmnprst aei aehinor pt " +
  "elmnops ae"
).split(" ");

type CharacterClass = "lower" | "upper" | "digit" | "joint" | "symbol";

function classifyCharacter(character: string): CharacterClass {
  if (character >= "a" && character <= "z") return "lower";
  if (character >= "A" && character <= "Z") return "upper";
  if (character >= "0" && character <= "9") return "digit";
  return "_-./:".includes(character) ? "joint" : "symbol";
}

/**
 * Whether the value looks generated. Entropy cannot tell a short random value from a name, as
 * neither repeats much. So this counts the pairs of adjacent characters that words seldom have:
 * three pairs in four in random text, and one in five in a name.
 */
export function looksRandom(value: string): boolean {
  if (value.length < 8 || /[^!-~]/.test(value) || new Set(value).size < 6) return false;
  if (/^[\da-f-]{16,}$/i.test(value)) return /\d/.test(value) && /[a-f]/i.test(value);
  let [pairs, unusualPairs] = [0, 0];
  for (let at = 1; at < value.length; at++) {
    const [first, second] = [value.charAt(at - 1), value.charAt(at)];
    const [left, right] = [classifyCharacter(first), classifyCharacter(second)];
    if (left === "joint" || right === "joint" || (left === right && left === "digit")) continue;
    if (left === right && left === "symbol") continue;
    pairs++;
    const isInWord = (left === "upper" || left === right) && (right === "lower" || left === right);
    const usual = followers[first.toLowerCase().charCodeAt(0) - 97];
    if (!isInWord || !usual?.includes(second.toLowerCase())) unusualPairs++;
  }
  // A short value needs a higher share, because an abbreviation can reach the lower one by chance.
  return unusualPairs >= 5 && unusualPairs / pairs >= (pairs < 14 ? 0.55 : 0.4);
}

/** Decodes Base64. Undefined unless the value is Base64 and decodes to printable ASCII. */
export function fromBase64(value: string): string | undefined {
  if (!/^[\w+/-]{8,}={0,2}$/.test(value)) return undefined;
  const text = Buffer.from(value, "base64").toString("latin1");
  return /^[ -~\r\n\t]+$/.test(text) ? text.trim() : undefined;
}
