// Decides whether the name of a variable or a key, such as `DB_PASSWORD`, suggests a secret.

/** `dbPassword`, `DB_PASSWORD` and `db.password` all give "db password". */
export function nameToWords(name: string): string {
  return name
    .replace(/([a-z\d])([A-Z])/g, "$1 $2")
    .replace(/([A-Z])([A-Z][a-z]{2})/g, "$1 $2")
    .toLowerCase()
    .replace(/[^a-z\d]+/g, " ")
    .trim();
}

// The last word says what a value is: `password_url` is a URL.
const secretName =
  /(?:passw(?:or)?d|passphrase|secret|token|\b(?:pass|pwd|credentials?|auth|authorization|dockerconfigjson)|(?:api|secret|access|private|preshared|auth|encryption|signing|master|admin|app|application|account|service|role|license|subscription|jwt|hmac|session|openai|gemini|stripe) ?key)(?: ?\d+| (?:value|base|string|b64|base64|hex|prod|production|live|staging))?$/;
const notSecret =
  /\b(?:public|publishable|pub|anon|site|search|docsearch|hash|hashed|digest|encrypted|sha\d*|md5|bcrypt|[cx]srf|authenticity|x amz credential|x goog credential|page|next|continuation|cancel|sync|verification|example|sample|test|fake|dummy|mock|invalid|expired|vite|react app)\b/;

/** Whether the name suggests a secret. `words` is a result of `nameToWords`. */
export function isSecretName(words: string): boolean {
  return secretName.test(words);
}

/**
 * Whether the name suggests a value that is not secret, such as a public key or a password's hash.
 */
export function isPublicName(words: string): boolean {
  return notSecret.test(words);
}
