# shellcheck shell=sh disable=SC2154
# Sourced by the installed hook, which sets $node, $package, $hook and $folder and defines replay.
# Installed hooks outlive upgrades, so those names must keep their meaning. This never returns.

if [ ! -f "$package/dist/hook.cjs" ]; then
  echo "stagegate: the package at $package is incomplete, so nothing can be checked." >&2
  echo "  Install it again: npm install" >&2
  exit 2
fi

replay | "$node" "$package/dist/hook.cjs" "$hook" "$@"
exit
