import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { scratchFolder, serve } from "../built/processes.ts";
import { fixture, run } from "../helpers.ts";
import {
  answer,
  choose,
  choosePreset,
  countOf,
  downloaded,
  drop,
  enter,
  folder,
  pressInFiles,
  reload,
  sceneOf,
  step,
  stepOf,
  test,
  toasts,
  useBrowser,
} from "./page.ts";

const open = useBrowser();
const SAVED = JSON.parse(fixture("version-1/saved-scene.json"));

test("a saved file is what a script computes, and opens again by picker or by drop", async () => {
  const page = await open("?scene=stormi&paused=1");
  await step(page, 50);
  const file = await downloaded(page, () => pressInFiles(page, "Save file"));
  const { start, ...moment } = JSON.parse(file);
  expect(moment).toEqual(await run("stormi", 50));
  await drop(page, "old.json", fixture("version-1/saved-scene.json"));
  await expect.poll(() => sceneOf(page)).toMatchObject(SAVED);
  await choose(page, "Open file", "stormi.json", file);
  await expect.poll(() => sceneOf(page)).toEqual(moment);
  await page.keyboard.press("r");
  await expect.poll(() => sceneOf(page)).toEqual(await run("stormi", 0));
});

test("a failed load says why and leaves the scene as it was", async () => {
  const page = await open("?scene=aviary&paused=1");
  const before = await sceneOf(page);
  const noRoom = { species: { boid: {} }, obstacles: [{ x: 0, y: 0, radius: 9999 }], spawn: [{ count: 5 }] };
  for (const [name, contents, message] of [
    [
      "typo.json",
      '{"species": {"boid": {"mas": 1}}}',
      'typo.json, line 1: species.boid.mas: unknown key "mas". Did you mean "mass"?',
    ],
    ["full.json", JSON.stringify(noRoom), "the region has no room"],
    ["news.html", "<p>Hello</p>", "news.html holds no scene"],
    ["rocks.txt", "1;2\n3;x", "rocks.txt, line 2"],
  ]) {
    await drop(page, name, contents);
    await expect.poll(() => toasts(page)).toContain(message);
  }
  expect(await sceneOf(page)).toEqual(before);
});

test("names from a scene stay text", async () => {
  const page = await open("?scene=aviary&paused=1");
  const markup = "<img src=x><b>";
  await drop(
    page,
    "odd.json",
    `{"name": "${markup}", "description": "${markup}", "page": {"featured": ["${markup}", "species.__proto__.mass"]}, "species": {"${markup}": {}, "__proto__": {"hunts": ["${markup}"]}}, "spawn": [{"species": "${markup}", "count": 2}]}`,
  );
  await expect.poll(() => page.locator("h1").innerText()).toBe(markup);
  await enter(page, "__proto__ mass", "3");
  await page.keyboard.press("n");
  await folder(page, "Statistics");
  await folder(page, "Selection");
  expect(await page.locator("img, b").count()).toBe(0);
  expect(
    await page.evaluate(() => [window.parvi.simulation.world.settings.species[1].mass, {}.mass]),
  ).toEqual([3, undefined]);
});

test("an obstacle list replaces the obstacles, keeps the agents, and exports again", async () => {
  const page = await open("?scene=fish-tank&paused=1");
  const { agents } = await sceneOf(page);
  await choose(page, "Import obstacles", "rocks.csv", fixture("obstacle-lists/excel-finnish.csv"));
  await expect
    .poll(() => sceneOf(page))
    .toMatchObject({ agents, obstacles: [{ x: 120.5 }, { y: 260.25 }, { x: 640 }] });
  expect(String(await downloaded(page, () => pressInFiles(page, "Export obstacles")))).toBe(
    "120.5;80;20\n415;260.25;20\n640;333;20\n",
  );
  for (const [answer, count] of [
    ["Add them", 5],
    ["Replace the scene's", 2],
  ]) {
    await drop(page, "two.csv", "1;2\n3;4");
    await page.getByRole("button", { name: answer }).click();
    await expect.poll(async () => (await sceneOf(page)).obstacles).toHaveLength(count);
  }
});

test("a named slot outlasts a reload, and is not replaced or deleted by accident", async () => {
  const page = await open("?scene=aviary&paused=1");
  await step(page, 9);
  const saved = await sceneOf(page);
  await enter(await folder(page, "Files"), "Slot name", "mine");
  await expect.poll(() => toasts(page)).toContain("Saved to the slot mine");
  await reload(page);
  await enter(await folder(page, "Files"), "Slot name", "mine");
  await expect.poll(() => toasts(page)).toContain("Replace it");
  await pressInFiles(page, "Delete mine");
  await answer(page, "Undo");
  await pressInFiles(page, "Open mine");
  await expect.poll(() => sceneOf(page)).toEqual(saved);
});

test("a slot stored by version 1 opens whole", async () => {
  const page = await open("?scene=aviary&paused=1");
  await page.evaluate(
    async (bytes) => {
      const done = (request) =>
        new Promise((resolve) => request.addEventListener("success", () => resolve(request.result)));
      const database = await done(indexedDB.open("parvi"));
      await done(
        database
          .transaction("scenes", "readwrite")
          .objectStore("scenes")
          .put(new Uint8Array(bytes), "slot:old"),
      );
    },
    [...fixture("version-1/saved-scene.json")],
  );
  await reload(page);
  await pressInFiles(page, "Open old");
  await expect.poll(() => sceneOf(page)).toMatchObject(SAVED);
});

test.each([
  [
    "full",
    () =>
      Object.assign(IDBObjectStore.prototype, {
        put: () => {
          throw new DOMException("", "QuotaExceededError");
        },
      }),
  ],
  [
    "blocked",
    () =>
      Object.assign(IDBFactory.prototype, {
        open: () => {
          throw new DOMException("", "SecurityError");
        },
      }),
  ],
])("storage that is %s says so, and keeps the scene in memory", async (state, before) => {
  const page = await open("?scene=aviary&paused=1", { before });
  await pressInFiles(page, "Save slot");
  await expect.poll(() => toasts(page)).toContain(`storage is ${state}`);
  await page.mouse.click(500, 400, { button: "right" });
  await expect.poll(() => toasts(page)).toContain("Autosave is not working");
  const built = await sceneOf(page);
  await page.evaluate(() => window.parvi.internals.scenes.openBlank());
  await expect.poll(() => toasts(page)).toContain("could not be stored");
  expect(await toasts(page)).not.toContain("among the recent versions");
  const file = await downloaded(page, () => page.getByRole("button", { name: "Download" }).click());
  expect(JSON.parse(file)).toMatchObject(built);
  await page.getByRole("button", { name: "Bring it back" }).click();
  await expect.poll(() => sceneOf(page)).toEqual(built);
});

test("a share link carries the moment or the start, and a scene too large offers the file", async () => {
  const page = await open("?scene=fish-tank&paused=1");
  const atStart = await sceneOf(page);
  await step(page, 20);
  for (const [button, expected] of [
    ["Link to this moment", await sceneOf(page)],
    ["Link to the start", atStart],
  ]) {
    await pressInFiles(page, button);
    const link = await page.getByLabel("Share link").inputValue();
    await page.getByRole("button", { name: "Dismiss" }).click();
    expect(await sceneOf(await open(link, { reducedMotion: "reduce" }))).toEqual(expected);
  }
  await choosePreset(page, "murmuration");
  await expect.poll(() => countOf(page)).toBe(20_005);
  await pressInFiles(page, "Link to this moment");
  await expect.poll(() => toasts(page)).toContain("too large for a link");
  expect(JSON.parse(await downloaded(page, () => answer(page, "Save file"))).agents).toHaveLength(20_005);
});

test.each([
  ["#scene=AAAA", "damaged"],
  ["?scene=flok", 'Did you mean "flock"'],
])("the address %s is explained, and the first preset opens", async (address, message) => {
  const page = await open(address);
  expect([await toasts(page), await countOf(page)]).toEqual([expect.stringContaining(message), 3000]);
});

test("a picture, a video and the statistics can be saved", async () => {
  const page = await open("?scene=aviary&paused=1");
  const { world } = await sceneOf(page);
  const png = await downloaded(page, () => pressInFiles(page, "Save picture"));
  expect(String(png.subarray(1, 4))).toBe("PNG");
  expect(png.readUInt32BE(16) / png.readUInt32BE(20)).toBeCloseTo(world.width / world.height, 1);
  await pressInFiles(page, "Record video");
  const started = await stepOf(page);
  await expect.poll(() => stepOf(page)).toBeGreaterThan(started + 120);
  const video = await downloaded(page, () => page.getByRole("button", { name: "Stop and save" }).click());
  const width = await page.evaluate(async (base64) => {
    const player = Object.assign(document.createElement("video"), {
      src: `data:video/webm;base64,${base64}`,
    });
    await new Promise((resolve) => player.addEventListener("loadeddata", resolve));
    return player.videoWidth;
  }, video.toString("base64"));
  expect(width).toBe(png.readUInt32BE(16));
  const csv = await downloaded(page, async () =>
    (await folder(page, "Statistics")).getByRole("button", { name: "Export statistics" }).click(),
  );
  expect(String(csv)).toMatch(/^step,time,species,count,speedMean.*\n15,0\.25,bird,40,.*\n30,0\.5,bird,40,/);
});

test("parvi play FILE opens that file", async () => {
  const path = join(scratchFolder(), "mine.json");
  writeFileSync(path, fixture("version-1/saved-scene.json"));
  const { url, stop } = await serve([path]);
  onTestFinished(stop);
  expect(await sceneOf(await open(`${url}&paused=1`))).toMatchObject(SAVED);
});
