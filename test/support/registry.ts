// Package managers, for the tests that let them reach the registry.
import { Folder } from "./folder.js";

export const online = { NODE_EXTRA_CA_CERTS: process.env.TEST_CERTIFICATES || undefined };

export function npm(folder: Folder, ...args: string[]) {
  return folder.with(online).must("npm", [...args, "--prefer-offline", "--no-audit", "--no-fund"]);
}
