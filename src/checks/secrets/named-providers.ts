// The table of tokens that are recognised only beside their provider's name, as in
// `DATADOG_API_KEY=…`. Tokens with a prefix of their own are in providers.ts.
import { base64, digits, hex, lower, mixed, urlSafe, uuid } from "./format-parts.js";

/** A token whose format could be any provider's, so that only the name beside it identifies it. */
export interface NamedProvider {
  name: string;
  /** An expression to find in the words before the value, in lower case and joined by spaces. */
  words: string;
  /** An expression that the whole value must match. */
  shape: string;
}

function named(name: string, words: string, shape: string): NamedProvider {
  return { name, words, shape };
}

export const namedProviders: NamedProvider[] = [
  named("Algolia admin key", "algolia (?:\\w+ )?(?:admin|write)", hex(32)),
  named("Alibaba Cloud secret key", "alibaba|aliyun|alicloud", mixed(30)),
  named("Asana token", "asana", `\\d/[\\d/]{16,34}:${mixed(32)}`),
  named("AssemblyAI API key", "assembly ?ai", lower(32)),
  named("Auth0 client secret", "auth0", urlSafe(64, 128)),
  named("AWS secret key", "aws|secret access key", base64(40)),
  named("AWS session token", "aws (?:session|security)", `${base64(100, 2000)}={0,2}`),
  named("Azure service key", "azure", `${hex(32)}|${lower(52)}`),
  named("Cloudflare token", "cloudflare|cf api", `${urlSafe(40)}|${hex(37, 45)}`),
  named("Cloudinary secret", "cloudinary", urlSafe(27)),
  named("Codecov token", "codecov", `${uuid}|${lower(32)}`),
  named("Cohere API key", "cohere|co api", mixed(40)),
  named("Confluent secret", "confluent", base64(64)),
  named("Datadog key", "datadog|dd (?:api|app|application)", `${lower(32)}|${mixed(40)}`),
  named("Deepgram API key", "deepgram", hex(40)),
  named("Discord client secret", "discord", `${urlSafe(32)}|${hex(64)}`),
  named("Dropbox token", "dropbox", `${mixed(11)}A{10}${urlSafe(43)}`),
  named("Facebook app secret", "(?:facebook|fb) (?:\\w+ )?secret", hex(32)),
  named("Fastly token", "fastly", urlSafe(32)),
  named("GitHub token", "git ?hub|gh", hex(40)),
  named("HashiCorp Vault token", "vault", `s\\.${mixed(24)}`),
  named("Heroku token", "heroku", uuid),
  named("Hetzner token", "hetzner|hcloud", mixed(64)),
  named("IBM Cloud API key", "ibm(?:cloud)?", urlSafe(42, 44)),
  named("LaunchDarkly key", "launch ?darkly|ld", `(?:api|sdk)-${uuid}`),
  named("LinkedIn client secret", "linked ?in (?:\\w+ )?secret", mixed(16)),
  named("Linode token", "linode", hex(64)),
  named("Mailgun API key", "mailgun", `${hex(32)}-${hex(8)}-${hex(8)}`),
  named("Mistral API key", "mistral", mixed(32)),
  named("Netlify token", "netlify", urlSafe(40, 46)),
  named("New Relic key", "new ?relic", `${mixed(36)}NRAL|${hex(40)}`),
  named("ngrok token", "ngrok", `${mixed(24, 27)}_${mixed(20, 22)}`),
  named("Okta token", "okta", `00${urlSafe(40)}`),
  named("PagerDuty token", "pager ?duty", "[\\w+-]{20}"),
  named("PayPal client secret", "pay ?pal (?:\\w+ )?secret", urlSafe(80)),
  named("Postmark token", "postmark", uuid),
  named("Railway token", "railway", uuid),
  named("RapidAPI key", "rapid ?api", mixed(50)),
  named("Razorpay secret", "razorpay (?:\\w+ )?secret", mixed(24)),
  named("Sentry token", "sentry", hex(64)),
  named("Snyk token", "snyk", uuid),
  named("SonarQube token", "sonar(?:qube|cloud)?", lower(40)),
  named("Spotify client secret", "spoti[fp]y (?:\\w+ )?secret", hex(32)),
  named(
    "Supabase service key",
    "supabase service|service role",
    "eyJ[\\w-]{9,99}\\.[\\w.-]{99,999}",
  ),
  named("Telegram bot token", "telegram", `${digits(5, 16)}:${urlSafe(35)}`),
  named("Together AI key", "together", hex(64)),
  named("Travis CI token", "travis", urlSafe(22)),
  named("Twilio auth token", "twilio", hex(32)),
  named("Twitch client secret", "twitch (?:\\w+ )?secret", lower(30)),
  named("Twitter secret", "twitter", `${mixed(45, 50)}|A{18,24}[A-Za-z0-9%]{70,110}`),
  named("Vercel token", "vercel", mixed(24)),
  named("Vultr API key", "vultr", "[A-Z0-9]{36}"),
  named("Weights & Biases key", "wandb", hex(40)),
  named(
    "Yandex Cloud secret",
    "yandex",
    `YC${urlSafe(38)}|t1\\.[\\w=-]{1,1000}\\.${urlSafe(86)}={0,2}`,
  ),
  named("Zendesk token", "zendesk", mixed(40)),
];
