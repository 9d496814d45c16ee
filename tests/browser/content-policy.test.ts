// The page on a static host, under the content security policy that docs/library.md gives.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { ROOT } from "../built/processes.ts";
import { hostFolder, PAGE_POLICY, withoutWasm } from "../built/static-host.ts";
import { downloaded, drop, folder, sceneOf, step, test, useBrowser } from "./page.ts";

const open = useBrowser();
const PAGE = join(ROOT, "dist/page");

const SCENE = {
  name: "Birds",
  world: { width: 400, height: 300 },
  species: { bird: { behaviors: { separation: {}, wander: {} } } },
  spawn: [{ count: 40 }],
  page: {
    experiment: {
      vary: [{ path: "species.bird.maxSpeed", label: "speed", values: [150] }],
      outcome: "bird.speedMean",
      seeds: 1,
      seconds: 0.5,
    },
  },
};

// A violation on any thread also reaches the console, which fails the test.
test.each([
  ["wasm", PAGE_POLICY, "simd"],
  ["false", withoutWasm(PAGE_POLICY), "scalar"],
])(
  "with parvi-eval %s, the page, a rule and an experiment raise no violation",
  async (allowed, policy, kernel) => {
    const html = readFileSync(join(PAGE, "index.html"), "utf8");
    const tag = `<meta name="parvi-eval" content="${allowed}">`;
    const { url, reports } = await hostFolder(PAGE, html.replace("<title>", `${tag}<title>`), policy);
    const page = await open(`${url}?scene=aviary&paused=1`);
    await drop(page, "birds.json", JSON.stringify(SCENE));
    await expect.poll(async () => (await sceneOf(page)).name).toBe("Birds");
    await step(page, 2);
    expect(await page.evaluate(() => window.parvi.simulation.kernel)).toBe(kernel);

    await (await folder(page, "Experiment")).getByRole("button", { name: "Run the experiment" }).click();
    const card = page.getByRole("region", { name: "Experiment" });
    await expect.poll(() => card.getByRole("status").innerText()).toMatch(/^1 run/);
    const picture = await downloaded(page, () => card.getByRole("button", { name: "PNG" }).click());
    expect(`${picture.subarray(1, 4)}`).toBe("PNG");

    if (allowed === "wasm") {
      await page.keyboard.press("Control+e");
      await page.locator(".cm-content").press("Control+Enter");
      const behaviors = async () => Object.keys((await sceneOf(page)).species.bird.behaviors);
      await expect.poll(behaviors).toHaveLength(3);
      await step(page, 2);
    }
    expect(reports).toEqual([]);
  },
);
