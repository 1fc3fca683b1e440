# shellcheck shell=sh disable=SC2154
# Sourced by the installed hook, which sets $node, $package, $hook and $folder and defines replay.
# Installed hooks outlive upgrades, so those names must keep their meaning. This never returns.
# All but the oldest scripts also set $unable, the status when nothing can run, and an earlier $failure.

if [ ! -f "$package/dist/hook.cjs" ]; then
  echo "stagegate: the package at $package is incomplete, so nothing can be checked." >&2
  echo "  Install it again: npm install" >&2
  exit "${unable-2}"
fi

# The earlier hook may have been lefthook's, which then installs itself over ours.
if [ -f "$0.old" ] || [ -f "$folder/pre-commit.old" ]; then
  sh "$package/hooks/guard.sh" --beside "$0" || exit
fi

# Node reads these certificates as it starts, which can double its time. Tasks get them back.
if [ -n "${NODE_EXTRA_CA_CERTS-}" ]; then
  export STAGEGATE_CA_CERTS="$NODE_EXTRA_CA_CERTS"
  unset NODE_EXTRA_CA_CERTS
fi

# Asking this in Node would load all of its networking.
if [ -t 2 ]; then export STAGEGATE_TERMINAL=1; else export STAGEGATE_TERMINAL=0; fi

# Node takes longer to start than git takes to answer the questions of an ordinary commit, so they
# are asked meanwhile: one at a time, which leaves Node a core. src/git/prefetched.ts reads the
# answers, and whatever is missing there is asked again.
prefetch() {
  export GIT_NO_LAZY_FETCH=1 GIT_ALLOW_PROTOCOL=none
  ask version version
  ask description rev-parse --path-format=absolute --git-dir --git-common-dir \
    --git-path objects --git-path index --show-object-format \
    --is-bare-repository --is-inside-git-dir --show-cdup --verify -q HEAD
  ask index ls-files -z -s -v
  ask changes diff-index --cached -z --raw --no-abbrev --ignore-submodules=none -M -l1000 HEAD -- ||
    return
  # Where tasks run, Node starts processes anyway, and what their checkout needs matters more.
  if [ -e "$state/has-tasks" ]; then
    ask refs for-each-ref '--format=%(HEAD)%(objectname) %(refname) %(symref)'
    # write-tree replaces the index that it reads, so it gets a link to it.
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
ask() {
  name=$1
  shift
  git --no-replace-objects -c core.useReplaceRefs=false "$@" >"$answers.$name" && echo "$name"
}
# The rule files at the root, and the new blobs of up to 100 files.
wanted_blobs() {
  printf 'HEAD:%s\n' .gitattributes .gitignore .editorconfig
  lines=0
  tr '\0' '\n' <"$answers.changes" | while read -r _ mode _ id _ && [ $((lines += 1)) -le 200 ]; do
    case $mode in 100644 | 100755) echo "$id" ;; esac
  done
}
small_ones() {
  while read -r id type size; do
    if [ "$type" = blob ] && [ "$size" -le 131072 ]; then echo "$id"; fi
  done
}

# Descriptor 3 tells which version of the index was asked about. Windows passes no such thing on.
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
