// The HOME, git settings and variables that keep tests apart from the machine that they run on.
import { mkdirSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";

// What Git for Windows sets by default, as far as it can be had elsewhere. Linux cannot take:
// - core.ignoreCase=true, which git supports only on a file system that does ignore case
// - core.fileMode=false, since git init probes the file system and sets it in each repository
// - core.fscache and http.sslBackend=schannel, which only Windows builds of git have
const windowsDefaults = `[core]
    autocrlf = true
    symlinks = false\n`;
const gitSettings = `[user]
    name = Test
    email = test@example.invalid
  [init]
    defaultBranch = main
  [protocol "file"]
    allow = always
  [gc]
    auto = 0
  [maintenance]
    auto = false\n${process.env.TEST_WINDOWS_DEFAULTS ? windowsDefaults : ""}`;

const foreign =
  /^(GIT_|GITHUB_|XDG_|npm_|STAGEGATE|SKIP$|CI$|NO_COLOR|FORCE_COLOR|NODE_EXTRA_CA|INIT_CWD)/;

const noTelemetryOrUpdateChecks = {
  DO_NOT_TRACK: "1",
  YARN_ENABLE_TELEMETRY: "0",
  npm_config_audit: "false",
  npm_config_fund: "false",
  npm_config_update_notifier: "false",
  pnpm_config_update_notifier: "false",
  PIP_DISABLE_PIP_VERSION_CHECK: "1",
  VIRTUALENV_NO_PERIODIC_UPDATE: "1",
  COMPOSER_DISABLE_NETWORK: "1",
};

/** Makes a home in `top`. Returns the variables to set, and as undefined those to remove. */
export function isolatedEnvironment(top: string): Record<string, string | undefined> {
  const { env } = process;
  const home = join(top, "home");
  mkdirSync(home, { mode: 0o700 });
  writeFileSync(join(home, ".gitconfig"), gitSettings);
  const removed = Object.keys(env).filter((name) => foreign.test(name));
  return {
    ...Object.fromEntries(removed.map((name) => [name, undefined])),
    ...noTelemetryOrUpdateChecks,
    HOME: home,
    TMPDIR: top,
    GIT_CONFIG_NOSYSTEM: "1",
    GIT_CEILING_DIRECTORIES: top,
    // npm keeps the user's registry and cache, so that installing needs no second download.
    npm_config_userconfig: env.npm_config_userconfig ?? join(homedir(), ".npmrc"),
    npm_config_cache: env.npm_config_cache ?? join(homedir(), ".npm"),
    // rustup finds its toolchains from the home folder.
    RUSTUP_HOME: env.RUSTUP_HOME ?? join(homedir(), ".rustup"),
    // Loading these slows every start of Node, so only what reaches the registry gets them.
    TEST_CERTIFICATES: env.TEST_CERTIFICATES ?? env.NODE_EXTRA_CA_CERTS ?? "",
  };
}
