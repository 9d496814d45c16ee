// The installed package as each bundler builds it, in Chromium. package.test.ts has the set-up.
import { hash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import * as esbuild from "esbuild";
import { minify } from "terser";
import * as vite from "vite";
import { beforeAll, describe, expect } from "vitest";
import webpack from "webpack";
import { gzippedKb, MAX_BUNDLE_KB } from "../../bench/bundle.js";
import { test } from "../browser/page.ts";
import { busyScene } from "../busy-scene.ts";
import { start } from "./library.ts";
import { hostFolder, LIBRARY_POLICY, withoutWasm } from "./static-host.ts";

const HTML = '<script type="module" src="/main.js"></script>';
const SCENE = busyScene(1500);

/** Each builds `root`/main.js into `out`, minified. */
const BUNDLERS = {
  Vite: (root, out) =>
    vite.build({
      root,
      logLevel: "error",
      build: {
        outDir: out,
        rolldownOptions: { input: join(root, "main.js"), output: { entryFileNames: "main.js" } },
      },
    }),
  async "webpack and terser"(root, out) {
    const config = {
      mode: "production",
      context: root,
      entry: "./main.js",
      output: { path: out },
      performance: false,
      optimization: { minimize: false },
    };
    const stats = await promisify(webpack)(config);
    expect([...stats.compilation.errors, ...stats.compilation.warnings]).toEqual([]);
    // As its plugin for terser does. A second pass inlines the most.
    for (const name of readdirSync(out)) {
      const { code } = await minify(readFileSync(join(out, name), "utf8"), { compress: { passes: 2 } });
      writeFileSync(join(out, name), code);
    }
  },
  esbuild: (root, out) =>
    esbuild.build({
      absWorkingDir: root,
      entryPoints: { main: "./main.js", "parvi-worker": "parvi/worker" },
      ...{ bundle: true, splitting: true, minify: true, format: "esm", outdir: out },
    }),
};

/** In the page. Workers take only the chunks that they are in time for, so it goes on until they have done some. */
async function play([scene, options]) {
  const notices = [];
  const simulation = await window.createSimulation(scene, {
    ...options,
    onNotice: (text) => notices.push(text),
  });
  do await simulation.step(10);
  while (simulation.threads > 1 && simulation.stepper.pool.chunksDone < 20);
  const { threads, kernel } = simulation;
  const saved = new TextEncoder().encode(JSON.stringify(simulation.snapshot()));
  const digest = [...new Uint8Array(await crypto.subtle.digest("SHA-256", saved))];
  await simulation.dispose();
  return { threads, kernel, notices, steps: simulation.stats().step, digest };
}

async function expectNodesBits(page, options, scene = SCENE) {
  const { steps, digest, ...rest } = await page.evaluate(play, [scene, options]);
  const here = await start(scene);
  await here.step(steps);
  expect(Buffer.from(digest).toString("hex")).toBe(hash("sha256", JSON.stringify(here.snapshot())));
  return rest;
}

function countCompiledLoops() {
  window.loops = 0;
  const count = (target, text) => {
    window.loops++;
    return target(...text);
  };
  // A minifier may drop the `new`.
  window.Function = new Proxy(Function, {
    construct: count,
    apply: (target, _, text) => count(target, text),
  });
}

export function describeBundles(open, project) {
  const root = join(project, "bundled");
  const isReady = () => window.createSimulation;
  const built = {};
  async function host(name, policy?) {
    built[name] ??= BUNDLERS[name](root, join(root, name));
    await built[name];
    return hostFolder(join(root, name), HTML, policy);
  }

  describe("bundled", () => {
    beforeAll(() => {
      mkdirSync(root);
      writeFileSync(
        join(root, "main.js"),
        'import { createSimulation } from "parvi";\nwindow.createSimulation = createSimulation;',
      );
    });

    test.each(Object.keys(BUNDLERS))("by %s, it is small, and gives Node's bits on threads", async (name) => {
      const { url, fetched } = await host(name);
      const page = await open(url, { isReady, before: countCompiledLoops });
      expect(await expectNodesBits(page, { threads: 1 })).toEqual({
        threads: 1,
        kernel: "simd",
        notices: [],
      });
      const size = gzippedKb(fetched.map((path) => readFileSync(join(root, name, path))));
      if (name === "Vite") expect(size).toBeLessThanOrEqual(MAX_BUNDLE_KB);
      // A copy that the minifier had spoiled would be the last one made.
      expect(await page.evaluate(() => window.loops)).toBeGreaterThan(3);
      expect(await expectNodesBits(page, { threads: 2 })).toEqual({
        threads: 2,
        kernel: "simd",
        notices: [],
      });
      await expectNodesBits(page, { threads: 1 }, "fish-tank");
    });

    test("under a content security policy, no thread tries what the option eval rules out", async () => {
      const hosts = [];
      let page;
      for (const [policy, allowed, kernel] of [
        [LIBRARY_POLICY, "wasm", "simd"],
        [withoutWasm(LIBRARY_POLICY), false, "scalar"],
      ]) {
        hosts.push(await host("Vite", policy));
        page = await open(hosts.at(-1).url, { isReady });
        expect(await expectNodesBits(page, { threads: 2, eval: allowed })).toEqual({
          threads: 2,
          kernel,
          notices: [],
        });
      }

      // A page of its own, since these violations rightly reach the console.
      const unaware = await host("Vite", withoutWasm(LIBRARY_POLICY));
      page = await page.context().newPage();
      await page.goto(unaware.url);
      expect(await expectNodesBits(page, { threads: 2 })).toEqual({
        threads: 2,
        kernel: "scalar",
        notices: [
          "The SIMD kernel cannot run (the content security policy lacks 'wasm-unsafe-eval'). Going on with the scalar kernel; the results are the same.",
        ],
      });
      const blocked = () => unaware.reports.map((report) => report["blocked-uri"]).sort();
      // The page's loop, the worker's, and the kernel. Any report from before has had longer to arrive.
      await expect.poll(blocked).toEqual(["eval", "eval", "wasm-eval"]);
      expect(hosts.flatMap(({ reports }) => reports)).toEqual([]);
    });
  });
}
