/** `dbPassword`, `DB_PASSWORD` and `db.password` all give "db password". */
export function wordsOf(name: string): string {
  return name
    .replace(/([a-z\d])([A-Z])/g, "$1 $2")
    .replace(/([A-Z])([A-Z][a-z]{2})/g, "$1 $2")
    .toLowerCase()
    .replace(/[^a-z\d]+/g, " ")
    .trim();
}

// The last word says what a thing is: `password_url` is a URL.
const secretName =
  /(?:passw(?:or)?d|passphrase|secret|token|\b(?:pass|pwd|credentials?|auth|authorization|dockerconfigjson)|(?:api|secret|access|private|preshared|auth|encryption|signing|master|admin|app|application|account|service|role|license|subscription|jwt|hmac|session|openai|gemini|stripe) ?key)(?: ?\d+| (?:value|base|string|b64|base64|hex|prod|production|live|staging))?$/;
const notSecret =
  /\b(?:public|publishable|pub|anon|site|search|docsearch|hash|hashed|digest|encrypted|sha\d*|md5|bcrypt|[cx]srf|authenticity|x amz credential|x goog credential|page|next|continuation|cancel|sync|verification|example|sample|test|fake|dummy|mock|invalid|expired|vite|react app)\b/;

export function isSecretName(words: string): boolean {
  return secretName.test(words);
}

/** Such as a key that is sent to every browser, or the hash of a password. */
export function isPublicName(words: string): boolean {
  return notSecret.test(words);
}
