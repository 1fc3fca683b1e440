import { Folder } from "./repository.js";

const online = { NODE_EXTRA_CA_CERTS: process.env.TEST_CERTIFICATES || undefined };

export function npm(folder: Folder, ...args: string[]) {
  return folder.with(online).must("npm", [...args, "--prefer-offline", "--no-audit", "--no-fund"]);
}

/** A PATH with these packages' programs first. They are too large to be dev dependencies. */
export function pathWith(...packages: string[]) {
  const folder = new Folder().write({ "package.json": "{}" });
  npm(folder, "install", ...packages);
  return `${folder.path("node_modules/.bin")}:${process.env.PATH}`;
}

/** A PATH with git, sh and the basic tools, and whatever else the machine has left out. */
export function barePath() {
  const folder = new Folder();
  folder.sh('for tool in git sh cat grep sed dirname; do ln -s "$(command -v $tool)" .; done');
  return folder.root;
}
