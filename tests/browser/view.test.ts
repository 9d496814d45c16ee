import { once } from "node:events";
import { createServer } from "node:http";
import { join } from "node:path";
import { PNG } from "pngjs";
import sirv from "sirv";
import { expect, onTestFinished } from "vitest";
import { presetNames, presetScene } from "../../src/scenes/presets.ts";
import { ROOT } from "../built/processes.ts";
import { run } from "../helpers.ts";
import {
  answer,
  countOf,
  downloaded,
  enter,
  field,
  folder,
  frames,
  openPreset,
  picture,
  SHARP,
  sceneOf,
  step,
  stepOf,
  test,
  toasts,
  useBrowser,
} from "./page.ts";

const open = useBrowser();

test("every preset is drawn, moves, and answers a control", async () => {
  const page = await open("?paused=1", SHARP);
  const clear = (await folder(page, "World")).getByRole("button", { name: "Clear agents" });
  for (const name of presetNames) {
    await openPreset(page, name);
    if (presetScene(name).page.lesson)
      await page.getByRole("button", { name: "Open the full sandbox" }).click();
    const count = name === "workbench" ? 30 : await countOf(page);
    if (name === "workbench") await enter(page, "agent count", "30");
    const first = await picture(page);
    expect(await stepOf(page), name).toBe(0);
    await page.keyboard.press("Space");
    await expect.poll(() => stepOf(page), { message: name }).toBeGreaterThan(10);
    await page.keyboard.press("Space");
    expect((await picture(page)).png.equals(first.png), name).toBe(false);

    await clear.click();
    await expect.poll(() => countOf(page), { message: name }).toBe(0);
    expect(first.lit - (await picture(page)).lit, name).toBeGreaterThan(count / 4);
  }
});

test("the first screen is a few thousand boids, already moving, and says what a click does", async () => {
  const page = await open();
  await expect.poll(() => stepOf(page)).toBeGreaterThan(5);
  expect(await countOf(page)).toBe(3000);
  expect(await page.locator(".tool-status").innerText()).toContain("hold to draw agents in");
});

test("the page computes the very bits that Node does, on one thread or several", async () => {
  const page = await open("?scene=workbench&paused=1");
  for (const [name, steps] of [
    ["predator-hunt", 200],
    ["commute", 200],
    ["murmuration", 40],
  ]) {
    await openPreset(page, name);
    await page.evaluate(() => window.parvi.simulation.startThreads());
    await step(page, steps);
    const [text, threads, cores] = await page.evaluate(() => [
      JSON.stringify(window.parvi.simulation.snapshot()),
      window.parvi.simulation.threads,
      navigator.hardwareConcurrency,
    ]);
    expect(text === JSON.stringify(await run(name, steps)), name).toBe(true);
    expect(threads).toBe(name === "murmuration" ? Math.min(cores, 8) : 1);
  }
});

test("the canvas fills the window, follows its size, and is sharp on a dense screen", async () => {
  const page = await open("?paused=1", { deviceScaleFactor: 2 });
  const size = () =>
    page.evaluate(() =>
      (({ width, height, clientWidth }) => [width, height, clientWidth])(
        document.querySelector("#stage canvas"),
      ),
    );
  expect(await size()).toEqual([2400, 1400, 1200]);
  await page.setViewportSize({ width: 900, height: 500 });
  await expect.poll(size).toEqual([1800, 1000, 900]);
  expect((await picture(page)).lit).toBeGreaterThan(3000);
});

test("an agent points along its heading, is sized by its mass, and stays visible far from the origin", async () => {
  const page = await open("?scene=workbench&paused=1", SHARP);
  await page.evaluate(() => {
    const { simulation, internals } = window.parvi;
    simulation.set("world.border", "open");
    simulation.add({ agents: [{ x: 90_000, y: -70_000, vy: 50 }] });
    Object.assign(internals.sandbox.view.camera, { x: 90_000, y: -70_000, zoom: 8, hasMoved: true });
  });
  const light = (await picture(page)).lit;
  await page.evaluate(() => window.parvi.simulation.update("agents", [0], { mass: 4 }));
  expect((await picture(page)).lit / light).toBeCloseTo(4, 0);
  // With the agent's center on the bottom edge only one half shows: the tail if it points down.
  // The shape's tail has an area of 1.32 and its nose 1.11.
  await page.evaluate(() => window.parvi.internals.sandbox.view.camera.pan(0, 350));
  const tail = (await picture(page)).lit;
  await page.evaluate(() => window.parvi.simulation.update("agents", [0], { vy: -50 }));
  expect(tail / (await picture(page)).lit).toBeCloseTo(1.32 / 1.11, 1);
});

test("a theme and a look redraw a paused stage, zones are named, and the picture stays opaque", async () => {
  const page = await open("?scene=workbench&paused=1", SHARP);
  const set = (path, value) => page.evaluate((given) => window.parvi.simulation.set(...given), [path, value]);
  const setTheme = (theme) =>
    page.evaluate(
      (given) => void Object.assign(window.parvi.internals.sandbox.view, { theme: given }),
      theme,
    );
  /** The colors down the middle of the window, with the world across all of it. */
  const column = async () => {
    const { data, width, height } = PNG.sync.read((await picture(page)).png);
    return Array.from({ length: height }, (_, y) => [
      ...data.subarray(4 * (y * width + width / 2)).subarray(0, 3),
    ]);
  };
  await page.evaluate(() =>
    Object.assign(window.parvi.internals.sandbox.view.camera, { x: 640, y: 360, zoom: 1.5, hasMoved: true }),
  );
  await set("page.look", {});
  expect(new Set((await column()).map(String))).toEqual(new Set(["12,17,28"]));
  await setTheme("light");
  expect(new Set((await column()).map(String))).toEqual(new Set(["250,251,253"]));

  await set("page.look", { backdrop: "dusk" });
  const sky = (await column()).slice(0, 600);
  const warmth = ([red, , blue]) => red - blue;
  expect([warmth(sky[0]) < -20, warmth(sky.at(-1)) > 40]).toEqual([true, true]);
  // No gap shows between the gradient's bands.
  expect(
    Math.max(...sky.slice(1).flatMap((color, y) => color.map((value, at) => Math.abs(value - sky[y][at])))),
  ).toBeLessThan(4);

  await setTheme("dark");
  const litWith = async (name) => {
    await page.evaluate((given) => window.parvi.simulation.update("zones", [0], { name: given }), name);
    return (await picture(page)).lit;
  };
  const points = [
    [540, 300],
    [740, 300],
    [740, 420],
    [540, 420],
  ];
  await page.evaluate(
    (given) => window.parvi.simulation.add({ zones: [{ name: "I", points: given }] }),
    points,
  );
  const [one, five, nine] = [await litWith("H"), await litWith("HHHHH"), await litWith("HHHHHHHHH")];
  expect(five - one).toBeGreaterThan(60);
  expect((nine - five) / (five - one)).toBeCloseTo(1, 0);

  const leastAlpha = await page.evaluate(() => {
    const { view } = window.parvi.internals.sandbox;
    view.draw();
    const context = view.renderer.getContext();
    const pixels = new Uint8Array(4 * view.canvas.width * view.canvas.height);
    context.readPixels(
      0,
      0,
      view.canvas.width,
      view.canvas.height,
      context.RGBA,
      context.UNSIGNED_BYTE,
      pixels,
    );
    return pixels.reduce((least, value, at) => (at % 4 === 3 ? Math.min(least, value) : least), 255);
  });
  expect(leastAlpha).toBe(255);
});

test("without WebGL the page says so", async () => {
  const before = () => {
    HTMLCanvasElement.prototype.getContext = () => null;
  };
  const page = await open("", { before, isReady: () => document.querySelector("[role=alert]") });
  expect(await page.getByRole("alert").innerText()).toContain("WebGL 2");
});

test("without WebAssembly it runs on the scalar kernel", async () => {
  const page = await open("?scene=aviary", { before: () => delete window.WebAssembly });
  await expect.poll(() => stepOf(page)).toBeGreaterThan(5);
  expect(await page.evaluate(() => window.parvi.simulation.kernel)).toBe("scalar");
});

test("it recovers from a lost WebGL context, even while paused", async () => {
  const page = await open("?scene=fish-tank&paused=1", SHARP);
  const before = await picture(page);
  const lever = await page.evaluateHandle(() =>
    document.querySelector("#stage canvas").getContext("webgl2").getExtension("WEBGL_lose_context"),
  );
  await lever.evaluate((extension) => extension.loseContext());
  await expect.poll(() => toasts(page)).toContain("graphics were interrupted");
  await lever.evaluate((extension) => extension.restoreContext());
  await expect.poll(async () => (await picture(page)).png.equals(before.png)).toBe(true);
});

test("loading presets 50 times leaks no GPU objects, listeners or workers", async () => {
  const before = () => {
    window.gpuObjects = 0;
    for (const kind of ["Buffer", "Texture", "Program", "VertexArray"]) {
      for (const [verb, change] of [
        ["create", 1],
        ["delete", -1],
      ]) {
        const original = WebGL2RenderingContext.prototype[verb + kind];
        WebGL2RenderingContext.prototype[verb + kind] = function (...args) {
          window.gpuObjects += change;
          return original.apply(this, args);
        };
      }
    }
  };
  const page = await open("?paused=1", { before });
  const devtools = await page.context().newCDPSession(page);
  const cycle = async (rounds) => {
    for (const name of Array(rounds)
      .fill(["murmuration", "wind", "commute", "food-chain", "aviary"])
      .flat()) {
      await openPreset(page, name);
      await page.waitForFunction((preset) => location.search === `?scene=${preset}`, name);
      await frames(page);
    }
    await expect.poll(() => page.workers().length).toBe(0);
    await devtools.send("HeapProfiler.collectGarbage");
    const { jsEventListeners } = await devtools.send("Memory.getDOMCounters");
    return { jsEventListeners, gpuObjects: await page.evaluate(() => window.gpuObjects) };
  };
  const settled = await cycle(1);
  const later = await cycle(10);
  expect(later.gpuObjects).toBe(settled.gpuObjects);
  // One collection does not always reach the page's elements.
  await expect
    .poll(async () => (await cycle(0)).jsEventListeners)
    .toBeLessThanOrEqual(settled.jsEventListeners);
});

test("from a plain static host under a sub-path it runs SIMD on one thread, and says why", async () => {
  const files = sirv(join(ROOT, "dist/page"));
  const server = createServer((request, response) => {
    request.url = request.url.startsWith("/a/b/") ? request.url.slice("/a/b".length) : "/outside";
    files(request, response);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  const page = await open(`http://127.0.0.1:${server.address().port}/a/b/?scene=murmuration`);
  await expect.poll(() => stepOf(page)).toBeGreaterThan(5);
  expect(
    await page.evaluate(() => [window.parvi.simulation.kernel, window.parvi.simulation.threads]),
  ).toEqual(["simd", 1]);
  const systems = await folder(page, "Systems");
  await expect.poll(() => systems.innerText()).toContain("without the COOP and COEP headers");
});

test("a worker that dies gives a message, and the page goes on with one thread", async () => {
  const page = await open("?scene=flock");
  await (await folder(page, "Systems")).getByLabel("threads").selectOption("2");
  await expect.poll(() => page.evaluate(() => window.parvi.simulation.threads)).toBe(2);
  // The browser reports nothing when a worker is killed; holding a chunk that it never finishes gives it away.
  await page.evaluate(() => {
    const { pool } = window.parvi.simulation.stepper;
    pool.workers[0].stop();
    pool.finishChunk = () => {};
    // The wait for it passes many times faster.
    setInterval(() => Object.assign(pool.progress, { at: pool.progress.at - 1000 }), 50);
  });
  await expect.poll(() => toasts(page)).toMatch(/worker thread failed.*one thread/);
  const failedAt = await stepOf(page);
  await expect.poll(() => stepOf(page)).toBeGreaterThan(failedAt + 10);
});

test("with tens of thousands on one spot, the page still answers and says that time has slowed", async () => {
  const page = await open("?scene=workbench");
  await page.evaluate(() => {
    const { simulation } = window.parvi;
    simulation.set("species.boid.maxSpeed", 0);
    simulation.add({ spawn: [{ count: 40_000, region: { x: 600, y: 300, width: 1, height: 1 } }] });
  });
  await expect.poll(() => page.locator(".caption").innerText()).toContain("Steps are slow");
  // Several frames go by within one step.
  const framesInAStep = await page.evaluate(async () => {
    const steps = [];
    while (steps.length < 12)
      steps.push(
        await new Promise((resolve) =>
          requestAnimationFrame(() => resolve(window.parvi.simulation.world.step)),
        ),
      );
    return steps.length / new Set(steps).size;
  });
  expect(framesInAStep).toBeGreaterThan(2);
  await enter(await folder(page, "World"), "neighbor cap", "32");
  await expect
    .poll(() => page.evaluate(() => window.parvi.simulation.world.settings.world.neighborCap))
    .toBe(32);
});

test("the count control reaches 1,000,000, and shows its progress", async () => {
  const page = await open("?scene=murmuration&paused=1");
  await enter(page, "starling count", "1,000,000");
  await expect.poll(() => toasts(page)).toMatch(/Spawning: [\d,]+ of 1,000,000/);
  await expect.poll(() => toasts(page), { timeout: 240_000 }).not.toContain("Spawning");
  await page.keyboard.press(".");
  await expect.poll(() => stepOf(page)).toBe(1);
  expect([await countOf(page), await field(page, "starling count").inputValue()]).toEqual([
    1_000_005,
    "1000000",
  ]);
});

test("the benchmark ramps, can be cancelled, exports CSV, and gives the scene back", async () => {
  const page = await open("?scene=stormi&paused=1", SHARP);
  const before = [await sceneOf(page), await picture(page)];
  const benchmark = await folder(page, "Benchmark");
  await benchmark.getByRole("button", { name: "Run the benchmark" }).click();
  await expect.poll(() => toasts(page)).toMatch(/Benchmark: (4|8|16|32),000/);
  await page.keyboard.press("Enter");
  await answer(page, "Cancel");
  await expect.poll(() => benchmark.innerText()).toContain("Largest count measured that holds 60");
  expect(await benchmark.locator("canvas").count()).toBe(1);
  const csv = await downloaded(page, () =>
    benchmark.getByRole("button", { name: "Export benchmark" }).click(),
  );
  expect(String(csv)).toMatch(
    /^count,threads,kernel,stepMs,drawMs,gridMs,neighborsMs.*\n1000,1,simd,[\d.]+,[\d.]+,/,
  );
  expect(await sceneOf(page)).toEqual(before[0]);
  expect((await picture(page)).png.equals(before[1].png)).toBe(true);
});
