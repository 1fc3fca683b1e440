/** A step that mends a fault. The report turns it into a command. */
export interface Remedy {
  action:
    | "fix"
    | "edit"
    | "stage"
    | "unstage"
    | "untrack"
    | "ignore"
    | "lfs"
    | "allow"
    | "readd"
    | "run"
    | "fix-committed"
    | "commit"
    | "amend"
    | "rebase"
    | "reword"
    | "retry"
    | "copy"
    | "link"
    | "add"
    | "fresh";
  /** The path, for `run` the command, and for `allow` a pattern in JSON. By default, the fault's path. */
  target?: string;
  /** For `ignore`: a line for the whole kind of file, in place of a rule for the one path. */
  pattern?: string;
}
