// Builds the kernel, then the library and command line (dist/lib), then the page and its export (dist/page).
// With --if-stale, it does nothing unless something that goes into them has changed.
import { execFileSync } from "node:child_process";
import { chmodSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const INPUTS = [
  "src",
  "scripts",
  "index.html",
  "package-lock.json",
  "tsconfig.json",
  "tsconfig.build.json",
  "vite.config.ts",
];
const WRITTEN_LAST = "dist/page/standalone.json";

/** Folders count too, since deleting a file changes nothing else. */
function changedAt(path) {
  const stats = statSync(path, { throwIfNoEntry: false });
  const inside = stats?.isDirectory() ? readdirSync(path).map((name) => changedAt(join(path, name))) : [];
  return Math.max(stats?.mtimeMs ?? 0, ...inside);
}

if (!process.argv.includes("--if-stale") || Math.max(...INPUTS.map(changedAt)) > changedAt(WRITTEN_LAST)) {
  rmSync("dist", { recursive: true, force: true });
  await import("./build-kernel.js");
  execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "--project", "tsconfig.build.json"], {
    stdio: "inherit",
  });
  (await import("./strip-page-only.js")).stripPageOnly("dist/lib");
  chmodSync("dist/lib/cli/main.js", 0o755);
  await (await import("vite")).build({ logLevel: "warn" });
  writeFileSync(WRITTEN_LAST, await (await import("./build-standalone.js")).buildStandalone());
}
