// Chooses the environment variables for a task's cache key. A tool may read any variable, so all of
// them count, except those that only describe the terminal or the way stagegate was started.
import { repositoryVariables } from "../../checkout/environment.js";
import { settingValue, type Setting } from "../../git/settings.js";

const noise = [
  // The shell and its prompt
  /^(OLDPWD|COLUMNS|LINES|PS\d|PROMPT\w*|HIST\w+|LS_COLORS|(STARSHIP|ATUIN|P9K|_P9K|POSH|DIRENV|__MISE)_\w+|FNM_MULTISHELL_PATH)$/,
  // The terminal and the login session
  /^(TERM\w*|COLORTERM|COLORFGBG|WINDOWID|DISPLAY|STY|WINDOW|TMUX\w*|ZELLIJ\w*|GPG_TTY|SECURITYSESSIONID|INVOCATION_ID|JOURNAL_STREAM|WSL_INTEROP|(SSH|ITERM|KITTY|WEZTERM|ALACRITTY|GHOSTTY|KONSOLE|GNOME_TERMINAL|WT|VSCODE|XDG_SESSION|XPC|DBUS)_\w+|__CF\w+)$/,
  // What npx, pnpm and Yarn add
  /^(npm_\w+|NODE|COLOR|EDITOR|PNPM_(SCRIPT_SRC_DIR|PACKAGE_NAME)|BERRY_BIN_FOLDER|COREPACK_ROOT)$/,
  // What git adds for a hook
  /^GIT_(EXEC_PATH|EDITOR|ASKPASS|AUTHOR_\w+|PAGER)$/,
];
// A task gets its own values for these variables. PATH counts through the programs that it leads to.
const replaced = /^(PATH|PWD|_|SHLVL|STAGEGATE_\w+)$/i;

/** Each variable as NAME=value. One that the command's text `named` counts even if it is noise. */
export function variablesThatCount(env: NodeJS.ProcessEnv, named: string[]): string[] {
  return Object.keys(env)
    .filter((name) => !replaced.test(name) && !repositoryVariables.test(name))
    .filter((name) => named.includes(name) || !noise.some((names) => names.test(name)))
    .sort()
    .map((name) => `${name}=${env[name]}`);
}

/** The next commit's author: the same in a hook, which gets it in variables, and in a terminal. */
export function currentAuthor(settings: Setting[]): (string | undefined)[] {
  return ["name", "email"].map((part) => {
    const usual =
      settingValue(settings, `author.${part}`) ?? settingValue(settings, `user.${part}`);
    return process.env[`GIT_AUTHOR_${part.toUpperCase()}`] ?? usual;
  });
}
