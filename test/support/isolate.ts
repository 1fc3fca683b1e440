// Gives each test file a HOME and git settings of its own, and removes all that it made.
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { homedir, tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";

const top = realpathSync(mkdtempSync(join(tmpdir(), "stagegate-test-")));
const home = join(top, "home");
mkdirSync(home);
// What Git for Windows sets by default, as far as it can be had elsewhere. Linux cannot take:
// - core.ignoreCase=true, which git supports only on a file system that does ignore case
// - core.fileMode=false, since git init probes the file system and sets it in each repository
// - core.fscache and http.sslBackend=schannel, which only Windows builds of git have
const windowsDefaults = `[core]
    autocrlf = true
    symlinks = false\n`;
writeFileSync(
  join(home, ".gitconfig"),
  `[user]
    name = Test
    email = test@example.invalid
  [init]
    defaultBranch = main
  [protocol "file"]
    allow = always
  [gc]
    auto = 0
  [maintenance]
    auto = false\n${process.env.TEST_WINDOWS_DEFAULTS ? windowsDefaults : ""}`,
);

// npm keeps the user's registry and cache, so that installing needs no second download.
const npmSettings = {
  npm_config_userconfig: process.env.npm_config_userconfig ?? join(homedir(), ".npmrc"),
  npm_config_cache: process.env.npm_config_cache ?? join(homedir(), ".npm"),
};
// rustup finds its toolchains from the home folder.
process.env.RUSTUP_HOME ??= join(homedir(), ".rustup");
const certificates = process.env.NODE_EXTRA_CA_CERTS ?? "";
const foreign =
  /^(GIT_|GITHUB_|XDG_|npm_|STAGEGATE|SKIP$|CI$|NO_COLOR|FORCE_COLOR|NODE_EXTRA_CA|INIT_CWD)/;
for (const name of Object.keys(process.env)) if (foreign.test(name)) delete process.env[name];
Object.assign(process.env, npmSettings, {
  HOME: home,
  TMPDIR: top,
  GIT_CONFIG_NOSYSTEM: "1",
  GIT_CEILING_DIRECTORIES: top,
  // Loading these slows every start of Node, so only what reaches the registry gets them.
  TEST_CERTIFICATES: certificates,
});

afterAll(() => rmSync(top, { recursive: true, force: true, maxRetries: 3 }));
