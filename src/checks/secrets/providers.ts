export interface Provider {
  name: string;
  /** Every token starts with one of these. The expression runs only where one is found. */
  prefixes: string[];
  /** What follows the prefix. Every repeat is bounded, which keeps a scan linear. */
  rest: RegExp;
}

function provider(name: string, prefixes: string, rest: RegExp): Provider {
  return { name, prefixes: prefixes.split(" "), rest };
}

export const providers: Provider[] = [
  provider("age secret key", "AGE-SECRET-KEY-1", /[0-9A-Z]{58}/y),
  provider("Anthropic API key", "sk-ant-", /(?:api|admin|oat)\d\d-[\w-]{80,120}/y),
  provider("AWS access key", "AKIA ASIA", /[A-Z2-7]{16}/y),
  provider("Azure storage key", "AccountKey=", /[A-Za-z0-9+/]{86}==/y),
  provider("Databricks token", "dapi", /[a-f0-9]{32}/y),
  provider("DigitalOcean token", "dop_v1_ doo_v1_ dor_v1_", /[a-f0-9]{64}/y),
  provider("Docker Hub token", "dckr_pat_ dckr_oat_", /[\w-]{27,32}/y),
  provider("GitHub token", "ghp_ gho_ ghu_ ghs_ ghr_", /[A-Za-z0-9]{36,251}/y),
  provider("GitHub token", "github_pat_", /[A-Za-z0-9]{22}_[A-Za-z0-9]{59}/y),
  provider("GitLab token", "glpat- gldt- glrt- glptt-", /[\w-]{20,300}(?:\.[a-z0-9.]{9,12})?/y),
  provider("Google API key", "AIza", /[\w-]{35}/y),
  provider("Google OAuth client secret", "GOCSPX-", /[\w-]{28}/y),
  provider("Grafana token", "glsa_", /[A-Za-z0-9]{32}_[a-f0-9]{8}/y),
  provider("HashiCorp Vault token", "hvs.", /[\w-]{90,200}/y),
  provider("Hugging Face token", "hf_", /[A-Za-z0-9]{34}/y),
  provider("Linear API key", "lin_api_", /[A-Za-z0-9]{40}/y),
  provider("npm token", "npm_", /[A-Za-z0-9]{36}/y),
  provider("OpenAI API key", "sk-", /[\w-]{20,100}?T3BlbkFJ[\w-]{20,100}/y),
  provider("Postman API key", "PMAK-", /[a-f0-9]{24}-[a-f0-9]{34}/y),
  provider("PyPI token", "pypi-AgE", /[\w-]{60,1000}/y),
  provider("RubyGems API key", "rubygems_", /[a-f0-9]{48}/y),
  provider("SendGrid API key", "SG.", /[\w-]{22}\.[\w-]{43}/y),
  provider("Shopify token", "shpat_ shpca_ shppa_ shpss_", /[a-fA-F0-9]{32}/y),
  provider("Slack token", "xoxb- xoxp-", /(?:\d{8,14}-){1,3}[A-Za-z0-9]{24,34}/y),
  provider("Slack webhook", "hooks.slack.com/services/", /T\w{8,12}\/B\w{8,12}\/[A-Za-z0-9]{24}/y),
  provider("Stripe live key", "sk_live_ rk_live_", /[A-Za-z0-9]{24,247}/y),
];

// Parts of the values that GitHub, Stripe, Google and Azure's emulator print in their manuals.
const documented = /16C7e42F292c6912|1B4a2e77838347a7|4eC39HqLyjWDarjt|DaGmWKa4JsXZ|Eby8vdM02xNO/;
const madeUp =
  /example|sample|dummy|placeholder|redacted|changeme|your[_-]|abcdefg|1234567|(.)\1{7}/i;

export function isPlaceholder(value: string): boolean {
  // Words with dashes, such as a CSS class, have one case and no digit. Random text has not.
  return documented.test(value) || madeUp.test(value) || /^[a-z_-]+$/.test(value);
}
