# shellcheck shell=sh disable=SC2154
# Starts stagegate in Node for a git hook, and exits with its status. This file never returns.
#
# The installed hook (hook.sh) sources this file. It sets $node, $package, $hook, $folder and
# $record, and defines replay, which prints the hook's saved stdin. All but the oldest installed
# hooks also set $unable, the exit status for when stagegate cannot run, and $failure, the status of
# an earlier step that failed. Installed hooks outlive upgrades, so these names must keep their meaning.

if [ ! -f "$package/dist/hook.cjs" ]; then
  echo "stagegate: the package at $package is incomplete, so nothing can be checked." >&2
  echo "  Install it again: npm install" >&2
  exit "${unable-2}"
fi

# The earlier hook may have been lefthook's, and lefthook may have reinstalled itself over ours.
if [ -f "$0.old" ] || [ -f "$folder/pre-commit.old" ]; then
  sh "$package/hooks/guard.sh" --beside "$0" || exit
fi

# Node reads these certificates at startup, which can double its start time. Tasks get the
# variable back.
if [ -n "${NODE_EXTRA_CA_CERTS-}" ]; then
  export STAGEGATE_CA_CERTS="$NODE_EXTRA_CA_CERTS"
  unset NODE_EXTRA_CA_CERTS
fi

# The file stagegate.paths also has the PATH for tasks.
export STAGEGATE_PATHS_FILE="${record-}"

# Testing for a terminal in Node would load all of Node's networking code.
if [ -t 2 ]; then export STAGEGATE_TERMINAL=1; else export STAGEGATE_TERMINAL=0; fi

# Runs the git commands that an ordinary commit needs while Node starts, since Node takes longer
# to start than they take to run. They run one at a time, which leaves a core for Node.
# src/git/prefetched.ts reads their output, and Node runs any command whose output is missing.
prefetch() {
  export GIT_NO_LAZY_FETCH=1 GIT_ALLOW_PROTOCOL=none
  ask version version
  ask description rev-parse --path-format=absolute --git-dir --git-common-dir \
    --git-path objects --git-path index --show-object-format \
    --is-bare-repository --is-inside-git-dir --show-cdup --verify -q HEAD
  ask index ls-files -z -s -v
  ask changes diff-index --cached -z --raw --no-abbrev --ignore-submodules=none -M -l1000 HEAD -- ||
    return
  # With tasks, Node starts processes anyway, so what their checkout needs matters more.
  if [ -e "$state/has-tasks" ]; then
    ask refs for-each-ref '--format=%(HEAD)%(objectname) %(refname) %(symref)'
    # write-tree replaces the index that it reads, so it is given a hard link to the index.
    ln "$GIT_INDEX_FILE" "$answers.link" && GIT_INDEX_FILE=$answers.link ask tree \
      -c core.hooksPath="$node/no-hooks" -c core.fsmonitor=false -c core.splitIndex=false \
      write-tree --missing-ok
    # Settings may hold credentials, so they go through the pipe and not into a file.
    printf '\0'
    git --no-replace-objects -c core.useReplaceRefs=false \
      config --list -z --show-scope --show-origin && printf whole
  else
    wanted_blobs | git cat-file --batch-check --buffer | small_ones | ask blobs cat-file --batch --buffer
  fi
}
# Saves the output of a git command in a file, and prints the given name if the command succeeds.
ask() {
  name=$1
  shift
  git --no-replace-objects -c core.useReplaceRefs=false "$@" >"$answers.$name" && echo "$name"
}
# Lists the blobs to prefetch: three config files at the root, and up to 100 staged files.
wanted_blobs() {
  printf 'HEAD:%s\n' .gitattributes .gitignore .editorconfig
  lines=0
  tr '\0' '\n' <"$answers.changes" | while read -r _ mode _ id _ && [ $((lines += 1)) -le 200 ]; do
    case $mode in 100644 | 100755) echo "$id" ;; esac
  done
}
# Keeps the blobs of at most 128 KiB.
small_ones() {
  while read -r id type size; do
    if [ "$type" = blob ] && [ "$size" -le 131072 ]; then echo "$id"; fi
  done
}

# File descriptor 3 tells Node which version of the index the prefetched output describes.
# Windows does not pass the descriptor on, so nothing is prefetched there.
state=${GIT_DIR:-.git}/stagegate
if [ "$hook" = pre-commit ] && [ -d "$state" ] && [ -r "${GIT_INDEX_FILE-}" ] &&
  [ "${OS-}" != Windows_NT ]; then
  answers=$state/answers-$$
  exec 3<"$GIT_INDEX_FILE"
  prefetch 2>/dev/null 3<&- | STAGEGATE_ANSWERS=$answers "$node" "$package/dist/hook.cjs" "$hook"
else
  replay | "$node" "$package/dist/hook.cjs" "$hook" "$@"
fi
exit $(($? ? $? : ${failure-0}))
