// What the panel shows at first, how the rest is found, and what its controls are called.
import { expect } from "vitest";
import {
  chooseTool,
  enter,
  field,
  folder,
  frames,
  named,
  onScreen,
  sceneOf,
  search,
  test,
  toasts,
  useBrowser,
} from "./page.ts";

const open = useBrowser();
const focused = (page) => page.evaluate(() => document.activeElement.ariaLabel);
const shownFolders = (page) => page.locator(".lil-root > * > * > .lil-title:visible").allInnerTexts();
const status = (page) => page.locator(".tool-status").innerText();

test("little shows at first, and the search reaches settings, buttons, tools and presets", async () => {
  const page = await open("?paused=1");
  await expect.poll(() => status(page)).toContain("hold to draw agents in");
  expect(await shownFolders(page)).toEqual(["Scene"]);
  expect(await page.getByRole("toolbar").getByRole("button").count()).toBe(7);

  await page.getByRole("button", { name: "Search" }).click();
  await page.keyboard.type("sight ang\n");
  expect(await focused(page)).toBe("sight angle, boid, value");
  await page.keyboard.type("123\n");
  expect((await sceneOf(page)).species.boid.perception.fov).toBe(123);
  expect(await shownFolders(page)).toEqual(["Scene", "Species"]);

  for (const [words, name] of [
    ["species.boid.maxForce", "max force, boid, value"],
    // No agent has this behavior, so its rows are hidden.
    ["arrive slowing", "arrive slowing radius, boid, value"],
    // These are built only with their tool in hand, or with an agent selected.
    ["makes", "makes"],
    ["camera follows", "camera follows, selected"],
    ["dusk", "backdrop"],
  ]) {
    await search(page, words);
    await frames(page);
    expect(await focused(page)).toBe(name);
  }
  await page.getByLabel("backdrop").selectOption("water");
  expect((await sceneOf(page)).page.look.backdrop).toBe("water");

  await search(page, "clear agents");
  expect((await sceneOf(page)).agents).toEqual([]);
  await search(page, "walls");
  await expect.poll(() => status(page)).toContain("Drag to draw a wall");
  expect(await page.getByRole("button", { name: "Draw walls" }).isVisible()).toBe(true);
  await search(page, "aviary");
  await expect.poll(async () => (await sceneOf(page)).agents.length).toBe(40);
  await search(page, "qqq");
  expect(await page.getByRole("dialog").innerText()).toContain("Nothing is called that");
});

test("no two controls share a name, and a refused text leaves its field whole", async () => {
  const page = await open("?scene=ecosystem&paused=1");
  await page.evaluate(() => {
    const { simulation, internals } = window.parvi;
    const added = simulation.add({ obstacles: [{ x: 9, y: 9 }], flows: [{ kind: "uniform" }] });
    internals.sandbox.selection.set({ ...added, agents: [0] });
  });
  const hunter = await folder(page, "Species", "hunter");
  const names = await page
    .locator(".panel :is(input, select, textarea, button)")
    .evaluateAll((controls) => controls.map((control) => control.ariaLabel ?? control.textContent));
  expect(names.length).toBeGreaterThan(300);
  expect(names.filter((name, index) => name === "" || names.indexOf(name) < index)).toEqual([]);

  const name = field(hunter, "name");
  const { width } = await name.boundingBox();
  await enter(hunter, "name", "12");
  const errorLine = await hunter.getByRole("alert").boundingBox();
  const box = await name.boundingBox();
  expect([box.width, errorLine.y >= box.y + box.height]).toEqual([width, true]);
  await expect.poll(() => name.inputValue()).toBe("hunter");
  expect(await name.getAttribute("aria-invalid")).toBe("true");
  await name.fill("wol");
  expect(await hunter.getByRole("alert").count()).toBe(0);
});

test("a point of a path, a polygon or a zone is removed by finger, mouse or keyboard", async () => {
  const page = await open("?scene=workbench&paused=1", { hasTouch: true });
  const corners = (x) => [0, 1, 2, 3].map((at) => [x + [0, 200, 200, 0][at], at < 2 ? 300 : 500]);
  const [path, polygon, zone] = [200, 500, 800].map(corners);
  await page.evaluate((entities) => window.parvi.simulation.add(entities), {
    paths: [{ points: path }],
    obstacles: [{ points: polygon }],
    zones: [{ name: "mud", points: zone }],
  });
  const place = (x, y) => onScreen(page, { x, y });
  await chooseTool(page, "Select and move");
  await page.touchscreen.tap(...(await place(250, 300)));
  await page.touchscreen.tap(...(await place(400, 300)));
  await page.locator(".tool-status").getByRole("button", { name: "Remove point" }).tap();
  await expect.poll(async () => (await sceneOf(page)).paths[0].points).toEqual(path.toSpliced(1, 1));

  await page.mouse.click(...(await place(600, 400)));
  await page.mouse.click(...(await place(700, 500)));
  for (const _ of [1, 2]) await page.keyboard.press("Delete");
  expect((await sceneOf(page)).obstacles[0].points).toEqual(polygon.toSpliced(2, 1));
  expect(await toasts(page)).toContain("at least 3 points");
  await page.keyboard.press("Control+z");
  expect((await sceneOf(page)).obstacles[0].points).toEqual(polygon);

  await page.mouse.click(...(await place(900, 400)));
  for (const name of ["Previous point", "Remove point"])
    await (await folder(page, "Selection: zone")).getByRole("button", { name: named(name) }).press("Enter");
  expect((await sceneOf(page)).zones[0].points).toEqual(zone.slice(0, 3));
});

test("the caption names a setting with no effect; one click mends it, and one undo brings it back", async () => {
  const page = await open("?scene=predator-hunt&paused=1");
  const advice = () => page.getByRole("status", { name: "Warnings" }).innerText();
  const hunts = async () => (await sceneOf(page)).species.hawk.hunts ?? [];
  expect(await advice()).toBe("");
  await page.evaluate(() => window.parvi.simulation.set("species.hawk.hunts", []));
  await expect.poll(advice).toContain("hunts is empty");
  await page.getByRole("button", { name: "Let hawk hunt boid" }).first().click();
  await expect.poll(advice).toBe("");
  expect(await hunts()).toEqual(["boid"]);
  await page.keyboard.press("Control+z");
  await expect.poll(advice).toContain("hunts is empty");
  expect(await hunts()).toEqual([]);
});
