// `npx vitest` watches the source and needs no build. `npx vitest run` adds the tests of the built files.
import { readdirSync, readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import { normalizePath } from "vite";
import { configDefaults, defineConfig } from "vitest/config";
import { BaseSequencer } from "vitest/node";
import { localImports } from "./tests/setup/local-imports.ts";

const BUILT = ["tests/built/**/*.test.ts", "tests/browser/**/*.test.ts"];
const isSingleRun = process.argv.includes("run") || process.argv.includes("--run");

function project(test) {
  return {
    plugins: [localImports(normalizePath(fileURLToPath(new URL("src/", import.meta.url))))],
    // Limits are there to end a hang. No test is about time, and a busy machine is many times slower.
    test: { testTimeout: 300_000, hookTimeout: 300_000, expect: { poll: { timeout: 60_000 } }, ...test },
  };
}

// A definition lasts as long as its process. Tests that make none share one, and with it all that has been compiled.
const SHARING = readdirSync(new URL("tests/", import.meta.url))
  .map((name) => `tests/${name}`)
  .filter((path) => isSingleRun && path.endsWith(".test.ts"))
  .filter(
    (path) => !/define[A-Z(]|[pP]lugin|\bvi\./.test(readFileSync(new URL(path, import.meta.url), "utf8")),
  );

const source = project({ name: "source", include: ["tests/**/*.test.ts"], exclude: [...BUILT, ...SHARING] });
const sharing = project({
  name: "source, sharing",
  include: SHARING,
  isolate: false,
  setupFiles: "tests/setup/sharing.ts",
});
const built = project({
  name: "built",
  include: BUILT,
  globalSetup: "tests/setup/built.ts",
  // Node runs the built library itself, as it does for users.
  server: { deps: { external: [/\/dist\//] } },
});

/** Vitest starts each project's longest files first. These are short but slow, and one left for last would idle the other cores. */
const SLOW = /\/(package|view|mixtures|threads|command-line|determinism|presets|models|history)\.test\.ts$/;

class SlowFirst extends BaseSequencer {
  async sort(files) {
    const sorted = await super.sort(files);
    const rank = ({ project, moduleId }) =>
      2 * sorted.findIndex((each) => each.project === project) + Number(!SLOW.test(moduleId));
    return sorted.toSorted((first, second) => rank(first) - rank(second));
  }
}

export default defineConfig({
  test: {
    projects: isSingleRun ? [built, source, sharing] : [source],
    globalSetup: "tests/setup/kernel.ts",
    // No test imports the AssemblyScript, yet nearly all of them run it.
    forceRerunTriggers: [...configDefaults.forceRerunTriggers, "**/src/kernel/assembly/**"],
    // The default leaves a core idle, which on two cores is half the machine.
    maxWorkers: availableParallelism(),
    sequence: { sequencer: SlowFirst },
  },
});
