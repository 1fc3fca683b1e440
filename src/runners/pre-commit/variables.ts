// The environment variables that pre-commit sets for its hooks. Tasks that came from a pre-commit
// config get them too.

/** One ref of a push. Outside a push, `remote` and `url` are empty. */
export interface PushedRef {
  remote: string;
  url: string;
  localRef: string;
  remoteRef: string;
  /** Absent when all of the history is new. */
  from?: string;
  to: string;
}

/** The variables that are set at every stage. */
export const preCommitBaseVariables = { PRE_COMMIT: "1" };

/** The variables that hold commit ids. */
export const preCommitIdVariables = [
  "PRE_COMMIT_FROM_REF",
  "PRE_COMMIT_TO_REF",
  "PRE_COMMIT_ORIGIN",
  "PRE_COMMIT_SOURCE",
];

/** The variable that holds the newest commit of the range. */
export const preCommitTipVariable = "PRE_COMMIT_TO_REF";

/** The variables that describe a range of commits and the push that it belongs to. */
export function preCommitVariables({
  remote,
  url,
  localRef,
  remoteRef,
  from,
  to,
}: PushedRef): Record<string, string> {
  return {
    ...(from && {
      PRE_COMMIT_FROM_REF: from,
      PRE_COMMIT_TO_REF: to,
      PRE_COMMIT_ORIGIN: from,
      PRE_COMMIT_SOURCE: to,
    }),
    ...(remote && {
      PRE_COMMIT_REMOTE_NAME: remote,
      PRE_COMMIT_REMOTE_URL: url,
      PRE_COMMIT_LOCAL_BRANCH: localRef,
      PRE_COMMIT_REMOTE_BRANCH: remoteRef,
    }),
  };
}
