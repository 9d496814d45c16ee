// Runs once before the tests of the built files: builds them if they are stale, and looks for a browser.
import { execSync } from "node:child_process";
import { browserPath } from "../../scripts/chromium.js";

export function setup() {
  execSync("npm run --silent prepare", { stdio: "inherit", env: { ...process.env, NODE_ENV: "production" } });

  if (browserPath) return;
  const missing = "No Chrome or Chromium was found on PATH, in the usual places or at CHROME_PATH";
  if (process.env.CI) throw new Error(`${missing}, and under CI the browser tests must run.`);
  console.warn(`${missing}, so the browser tests are skipped.`);
}
