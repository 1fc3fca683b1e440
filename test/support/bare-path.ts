// Stands for a machine that has little installed.
import { Folder } from "./folder.js";

/** A PATH with git, sh and the basic tools, and whatever else the machine has left out. */
export function barePath() {
  const folder = new Folder();
  folder.sh('for tool in git sh cat grep sed dirname; do ln -s "$(command -v $tool)" .; done');
  return folder.root;
}
