// Each way in which work could be lost.
import { expect } from "vitest";
import { fixture } from "../helpers.ts";
import {
  answer,
  countOf,
  downloaded,
  enter,
  field,
  folder,
  inPage,
  openPreset,
  pressInFiles,
  reload,
  sceneOf,
  seek,
  step,
  stepOf,
  test,
  toasts,
  useBrowser,
} from "./page.ts";

const open = useBrowser();

const isSaved = (page) =>
  page.waitForFunction(() => {
    const { autosave } = window.parvi.internals.storage;
    return !autosave.hasUnsavedEdits && autosave.pending === 0;
  });

async function restart(page) {
  const loads = await page.evaluate(() => window.parvi.internals.sandbox.loads);
  await page.keyboard.press("r");
  await page.waitForFunction((before) => window.parvi.internals.sandbox.loads > before, loads);
}

test("hand-placed agents outlast two restarts and are in the link to the start, and any moment can be the start", async () => {
  const page = await open("?scene=aviary&paused=1");
  await page.mouse.click(420, 560);
  const built = await sceneOf(page);
  expect(built.agents).toHaveLength(41);
  await step(page, 30);
  for (const _ of [1, 2]) await restart(page);
  expect(await sceneOf(page)).toEqual(built);
  await step(page, 30);
  await pressInFiles(page, "Link to the start");
  const link = await page.getByLabel("Share link").inputValue();
  expect(await sceneOf(await open(link, { reducedMotion: "reduce" }))).toEqual(built);

  const moment = await sceneOf(page);
  await pressInFiles(page, "Make this the start");
  await step(page, 30);
  await restart(page);
  expect(await sceneOf(page)).toEqual(moment);

  // Restarts in a row share a version, and a reload gives the last of them, paused as it was.
  const versionCount = async () => {
    await isSaved(page);
    return inPage(page, ({ storage }) => storage.versions.all.length);
  };
  const count = await versionCount();
  await step(page, 5);
  await restart(page);
  expect(await versionCount()).toBe(count);
  await reload(page);
  await answer(page, "Restore it");
  await expect.poll(() => sceneOf(page)).toEqual(moment);
  expect(await inPage(page, ({ sandbox }) => sandbox.player.isPaused)).toBe(true);
});

test("after a rewind, neither a click nor Ctrl+Z destroys the later edits", async () => {
  const page = await open("?scene=aviary&paused=1");
  for (const x of [400, 500]) {
    await step(page, 40);
    await page.mouse.click(x, 400, { button: "right" });
  }
  const future = await sceneOf(page);

  for (const [branch, back] of [
    [() => page.mouse.click(600, 500, { button: "right" }), "Control+z"],
    [() => page.keyboard.press("Control+z"), "Control+Shift+z"],
  ]) {
    await seek(page, 60);
    await branch();
    await seek(page, 80);
    expect(await stepOf(page)).toBe(60);
    await page.keyboard.press(back);
    await seek(page, 80);
    expect(await sceneOf(page)).toEqual(future);
  }

  // Even once undo has been left with no way back to it.
  await seek(page, 60);
  await page.keyboard.press("Control+z");
  await page.mouse.click(600, 500);
  await isSaved(page);
  await pressInFiles(page, "Recent versions");
  await page
    .getByRole("dialog")
    .getByRole("button", { name: /after add an obstacle/ })
    .first()
    .click();
  await expect.poll(() => sceneOf(page)).toEqual(future);

  // The two futures change places, with a word each time, and a lesson does not take over the page.
  await inPage(page, ({ sandbox }) => sandbox.set("lesson", "page.lesson", { question: "Why?" }));
  await step(page, 10);
  await page.mouse.click(600, 400, { button: "right" });
  const first = await sceneOf(page);
  await seek(page, 85);
  await page.mouse.click(700, 400, { button: "right" });
  const second = await sceneOf(page);
  for (const scene of [first, second]) {
    await answer(page, "Bring it back");
    await expect.poll(() => sceneOf(page)).toEqual(scene);
    await expect.poll(() => toasts(page)).toContain("What you had in its place is set aside");
    expect(await page.locator(".lesson").count()).toBe(0);
  }
});

test("in murmuration, an edit made just before a reload is kept", async () => {
  const page = await open("?scene=murmuration&paused=1");
  await page.mouse.click(400, 400, { button: "right" });
  await isSaved(page);
  await page.evaluate(() => {
    window.parvi.simulation.add({ obstacles: [{ x: 7, y: 8 }] });
    window.parvi = undefined;
    location.reload();
  });
  await answer(page, "Restore it");
  await expect
    .poll(() =>
      page.evaluate(
        () =>
          window.parvi.simulation.world.Capsule.x.length &&
          window.parvi.simulation.snapshot().obstacles.at(-1).x,
      ),
    )
    .toBe(7);
  expect(await countOf(page)).toBe(20_005);
});

test("two tabs keep their own scenes, and one is warned before it replaces the other's slot", async () => {
  const first = await open("?scene=workbench&paused=1");
  const second = await first.context().newPage();
  await second.goto(`${first.url()}&paused=1`);
  await second.waitForFunction(() => window.parvi);
  const scenes = [];
  for (const [page, x] of [
    [first, 400],
    [second, 600],
  ]) {
    await page.mouse.click(x, 400);
    scenes.push(await sceneOf(page));
    await isSaved(page);
    await enter(await folder(page, "Files"), "Slot name", "ours");
    await expect.poll(() => toasts(page)).toContain(page === first ? "Saved" : "already");
  }
  await answer(second, "Replace it");
  for (const [index, page] of [first, second].entries()) {
    await reload(page);
    await answer(page, "Restore it");
    await expect.poll(() => sceneOf(page)).toEqual(scenes[index]);
  }
  await pressInFiles(second, "Recent versions");
  await second.getByRole("button", { name: /after replacing the slot/ }).click();
  await expect.poll(() => sceneOf(second)).toEqual(scenes[0]);
});

test("a stray click does not replace what is on offer, and what was brought back is what a reload restores", async () => {
  const page = await open("?scene=workbench&paused=1", { reducedMotion: "reduce" });
  await page.mouse.click(500, 400);
  const work = { ...(await sceneOf(page)), description: "Half a thought" };
  await field(await folder(page, "Scene", "Title"), "description").fill(work.description);
  await reload(page);
  await page.getByRole("button", { name: "Restore it" }).waitFor();
  await page.mouse.click(600, 300, { button: "right" });
  await isSaved(page);
  await answer(page, "Restore it");
  await expect.poll(() => sceneOf(page)).toEqual(work);

  await page.mouse.click(700, 400);
  const more = await sceneOf(page);
  await openPreset(page, "aviary");
  await page.mouse.click(600, 300, { button: "right" });
  await answer(page, "Bring it back");
  await expect.poll(() => sceneOf(page)).toEqual(more);
  await reload(page);
  await answer(page, "Restore it");
  await expect.poll(() => sceneOf(page)).toEqual(more);
  // Its start came back with it.
  await step(page, 20);
  await restart(page);
  expect(await sceneOf(page)).toEqual(more);
});

test("the first release's autosave is offered and opens whole", async () => {
  const page = await open("?scene=aviary&paused=1");
  const saved = fixture("version-1/saved-scene.json");
  await page.evaluate(
    (bytes) =>
      window.parvi.internals.storage.database.write(
        (store) => void store.put(new Uint8Array(bytes), "autosave"),
      ),
    [...saved],
  );
  await reload(page);
  await answer(page, "Restore it");
  await expect.poll(() => sceneOf(page)).toMatchObject(JSON.parse(saved));
});

test("Ctrl+S saves what is being typed, a chart follows a new name and keeps to its span, and a rewind loses nothing", async () => {
  const page = await open("?scene=workbench&paused=1");
  await page.evaluate(() => {
    window.parvi.simulation.add({ agents: [{ x: 5, y: 5 }] });
    window.parvi.simulation.set("world.dt", 0.5);
  });
  await step(page, 150);
  const name = field(await folder(page, "Species", "boid"), "name");
  await name.fill("rook");
  const file = await downloaded(page, () => name.press("Control+s"));
  expect(Object.keys(JSON.parse(file).species)).toEqual(["rook"]);
  const statistics = await folder(page, "Statistics");
  const csv = await downloaded(page, () =>
    statistics.getByRole("button", { name: "Export statistics" }).click(),
  );
  expect(`${csv}`).toMatch(/\n15,7.5,rook,1,/);
  await statistics.getByRole("button", { name: "Enlarge the chart" }).first().click();
  await page.locator(".large-chart .u-over").hover({ position: { x: 1, y: 50 } });
  await expect.poll(() => page.locator(".large-chart .u-value").first().innerText()).toBe("15");
  await page.keyboard.press("Escape");

  await seek(page, 20);
  await restart(page);
  expect(Object.keys((await sceneOf(page)).species)).toEqual(["rook"]);
});

test("deleting a version makes room for one that was refused, and another tab can upgrade the database", async () => {
  const page = await open("?scene=workbench&paused=1");
  await page.mouse.click(500, 400, { button: "right" });
  await isSaved(page);
  await openPreset(page, "aviary");
  await page.evaluate(() => {
    const { put, delete: remove } = IDBObjectStore.prototype;
    IDBObjectStore.prototype.put = () => {
      throw new DOMException("", "QuotaExceededError");
    };
    IDBObjectStore.prototype.delete = function (key) {
      IDBObjectStore.prototype.put = put;
      return remove.call(this, key);
    };
  });
  await page.mouse.click(500, 400, { button: "right" });
  await expect.poll(() => toasts(page)).toContain("storage is full");
  await pressInFiles(page, "Recent versions");
  const rows = page.getByRole("dialog").getByRole("listitem");
  expect(await rows.first().innerText()).toContain("not stored");
  for (const _ of [1, 2])
    await rows
      .last()
      .getByRole("button", { name: /^Delete/ })
      .click();
  await expect.poll(() => rows.allInnerTexts()).toEqual([expect.not.stringContaining("not stored")]);

  const upgrade = () =>
    new Promise((resolve) => {
      const request = indexedDB.open("parvi", 2);
      request.onblocked = () => resolve("blocked");
      request.onsuccess = () => resolve(request.result.close() ?? "upgraded");
    });
  expect(await page.evaluate(upgrade)).toBe("upgraded");
  await rows.getByRole("button", { name: /^Open/ }).click();
  await expect.poll(async () => (await sceneOf(page)).name).toBe("Aviary");
});
