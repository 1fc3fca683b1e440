#!/bin/sh
# stagegate-managed-guard: `stagegate install` writes this file, `stagegate uninstall` removes it.
# lefthook renames stagegate's hooks to NAME.old whenever it installs itself, as it does unasked
# after a change of its config. This puts them back in front of lefthook's.

self=$0
[ "${1-}" != --beside ] || self=$2 # launch.sh calls it for the hook that is running
folder=${self%/*}
kept=$folder/../hooks.before-stagegate
missed=
for old in "$folder"/*.old; do
  [ -f "$old" ] || continue
  path=${old%.old}
  hook=${path##*/}
  grep -qs '^# stagegate-managed-hook' "$old" || continue
  grep -qs '^call_lefthook' "$path" || continue
  if [ -e "$kept/$hook" ] && ! grep -qs '^call_lefthook' "$kept/$hook"; then
    echo "stagegate: lefthook has displaced the $hook hook. Run: stagegate install" >&2
  else
    mkdir -p "$kept" && mv -f "$path" "$kept/$hook" && mv -f "$old" "$path" &&
      echo "stagegate: lefthook had displaced the $hook hook. Both run again." >&2
  fi
  [ "$hook" != pre-commit ] || missed=1
done

# By now git has passed the pre-commit hook. A rebase would not have called it anyway.
if [ "$missed" ] && [ "${self##*/}" = prepare-commit-msg ] && [ "${STAGEGATE-}" != 0 ] &&
  [ ! -d "$(git rev-parse --git-path rebase-merge)" ]; then
  echo "stagegate: this commit was not checked, so it is stopped. Run git commit again." >&2
  exit 1
fi
exit 0
