#!/bin/sh
# stagegate-managed-hook: `stagegate install` writes this file, `stagegate uninstall` removes it.
# It runs the hook that was here before, finds the package, and hands over to its launch.sh.

hook=${0##*/}
hook=${hook%.legacy} # pre-commit renames the hook that it displaces
case $0 in */*) folder=${0%/*} ;; *) folder=. ;; esac
if [ "$hook" = stagegate ]; then # called from a husky hook
  hook=$1
  shift
fi

# These hooks get their refs on stdin, which both this and the earlier hook need.
input=
case $hook in pre-push | pre-receive | post-rewrite) input=$(cat) ;; esac
replay() { [ -z "$input" ] || printf '%s\n' "$input"; }

# Only a hook that judges fails for want of stagegate: a fresh clone's checkout must work.
case $hook in post-* | prepare-commit-msg) unable=0 ;; *) unable=2 ;; esac
# After the event there is nothing left to stop, so a failure is only passed on at the end.
failure=0
failed() {
  failure=$?
  case $hook in post-*) ;; *) exit "$failure" ;; esac
}
finish() { exit $(($1 ? $1 : failure)); }

# The earlier hook keeps its name, in a folder at the same depth with links to its neighbours.
kept=$folder/../hooks.before-stagegate
if [ -x "$kept/$hook" ]; then
  for file in "$folder"/* "$folder"/.[!.]*; do
    case ${file##*/} in
      pre-commit | pre-merge-commit | commit-msg | pre-push | pre-receive | *.sample) ;;
      prepare-commit-msg | post-commit | post-checkout | post-merge | post-rewrite) ;;
      *) [ ! -e "$file" ] || [ -e "$kept/${file##*/}" ] ||
        ln -sf "../$(cd -P "$folder" && echo "${PWD##*/}")/${file##*/}" "$kept/" ;;
    esac
  done
  replay | "$kept/$hook" "$@" || failed
elif [ -e "$kept/$hook.replaced" ] && [ -x "$0.legacy" ]; then
  # pre-commit's own hook is replaced, but not the one that it had displaced and called.
  replay | "$0.legacy" "$@" || failed
fi

# Git LFS cannot add its hook where this one is, and without it a push leaves the files behind.
case $hook in pre-push | post-commit | post-checkout | post-merge) lfs=1 ;; *) lfs= ;; esac
if [ "$lfs" ] && ! grep -qs 'git.lfs' "$kept/$hook" "$0.legacy" &&
  [ -d "$(git rev-parse --git-common-dir)/lfs/objects" ] && command -v git-lfs >/dev/null; then
  replay | git lfs "$hook" "$@" || failed
fi

if [ "${STAGEGATE-}" = 0 ] && [ "$hook" != pre-receive ]; then
  echo "stagegate: skipped $hook (STAGEGATE=0)" >&2
  finish 0
fi

node='' absolute='' relative=''
record=$folder/stagegate.paths
[ -f "$record" ] || record=$(git rev-parse --git-common-dir)/stagegate.paths
[ ! -f "$record" ] || { read -r node && read -r absolute && read -r relative; } <"$record"
[ -x "$node" ] || node=$(command -v node) || {
  echo "stagegate: Node.js was not found, so nothing can be checked." >&2
  echo "  Install Node.js 20.19 or later, then run: stagegate install" >&2
  finish "$unable"
}

relative=${relative:-node_modules/stagegate}
for package in "./$relative" "$absolute" "$folder/../../$relative"; do
  # shellcheck source=hooks/launch.sh
  [ ! -f "$package/hooks/launch.sh" ] || . "$package/hooks/launch.sh"
done
if command -v stagegate >/dev/null; then
  replay | stagegate hook "$hook" -- "$@"
  finish $?
fi

echo "stagegate: the stagegate package was not found, so nothing can be checked." >&2
echo "  To reinstall: npm install, then npx stagegate install" >&2
if [ "${0##*/}" = stagegate ]; then
  echo "  To uninstall: delete the stagegate line from $folder/$hook" >&2
elif [ -e "$kept/$hook" ]; then
  echo "  To uninstall: mv -f '$kept/$hook' '$0'" >&2
else
  echo "  To uninstall: rm '$0'" >&2
fi
finish "$unable"
