import { execFileSync } from "node:child_process";

/** Tests run the bundles that users get, so they are built afresh first. */
export default function build() {
  execFileSync(process.execPath, ["scripts/build.js"], { stdio: "inherit" });
}
