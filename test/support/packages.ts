import { Folder } from "./folder.js";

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
