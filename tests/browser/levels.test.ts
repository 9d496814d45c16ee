// Polygons, doors, zones and levels in the page.
import { expect } from "vitest";
import { box } from "../helpers.ts";
import {
  at,
  click,
  drag,
  drop,
  enter,
  folder,
  picture,
  SHARP,
  sceneOf,
  test,
  toasts,
  useBrowser,
} from "./page.ts";

const open = useBrowser();

async function blank(options) {
  const page = await open("?scene=workbench&paused=1", options);
  await page.getByRole("button", { name: "New blank scene" }).click();
  await expect.poll(async () => (await sceneOf(page)).agents).toEqual([]);
  await page.getByRole("button", { name: "Dismiss" }).click();
  return page;
}

const dragTo = (page, ...points) =>
  drag(
    page,
    points.map(([x, y]) => ({ x, y })),
  );
const rounded = ({ points }) => points.map((point) => point.map((value) => 10 * Math.round(value / 10)));
const shapes = (page, kind) => expect.poll(async () => ((await sceneOf(page))[kind] ?? []).map(rounded));

async function choose(page, tool, makes) {
  await page.getByRole("button", { name: tool }).click();
  await page.getByRole("combobox", { name: "makes" }).selectOption(makes);
}

test("a rectangle is drawn filled, resized by a corner, moved, and undone", async () => {
  const page = await blank(SHARP);
  const empty = await picture(page);
  await choose(page, "Draw rectangles", "obstacle");
  await dragTo(page, [400, 200], [700, 400]);
  await shapes(page, "obstacles").toEqual([box(400, 200, 300, 200)]);
  expect((await picture(page)).lit - empty.lit).toBeGreaterThan(200);
  await page.keyboard.press("v");
  await click(page, at(550, 300));
  await dragTo(page, [700, 400], [800, 500]);
  await shapes(page, "obstacles").toEqual([box(400, 200, 400, 300)]);
  await dragTo(page, [550, 300], [650, 300]);
  await shapes(page, "obstacles").toEqual([box(500, 200, 400, 300)]);
  for (const _ of [1, 2]) await page.keyboard.press("Control+z");
  await shapes(page, "obstacles").toEqual([box(400, 200, 300, 200)]);
});

test("a polygon is clicked out as slow ground, renamed, and loses a corner that is dragged onto the next", async () => {
  const page = await blank();
  await choose(page, "Draw polygons", "slow ground");
  await click(page, at(900, 200));
  await page.keyboard.press("Escape");
  const corners = [
    [400, 200],
    [700, 220],
    [600, 300],
    [700, 450],
    [400, 400],
  ];
  for (const corner of [...corners, corners[0]]) await click(page, at(...corner));
  await shapes(page, "zones").toEqual([corners]);
  await page.evaluate(() => window.parvi.simulation.set("page.until", "boid.zones.mud.count>9"));
  await enter(await folder(page, "Selection"), "name", "<b>bog</b>");
  expect((await sceneOf(page)).page.until).toBe("boid.zones.<b>bog</b>.count>9");
  await page.getByRole("button", { name: "Select and move" }).click();
  await dragTo(page, [600, 300], [700, 220]);
  await shapes(page, "zones").toEqual([corners.toSpliced(2, 1)]);
  expect((await sceneOf(page)).zones).toMatchObject([{ name: "<b>bog</b>", speed: 0.4 }]);
  await expect
    .poll(async () => (await folder(page, "Statistics")).innerText())
    .toContain("<b>bog</b>: density");
});

test("a door's switch works it, and undo takes that back", async () => {
  const page = await open("?scene=castle&paused=1");
  const isOpen = () => expect.poll(async () => (await sceneOf(page)).obstacles[2].open);
  await click(page, at(860, 450));
  await isOpen().toBe(true);
  await page.keyboard.press("Control+z");
  await isOpen().toBe(false);
});

test("a target is given a radius and a next one, and a species a target", async () => {
  const page = await open("?scene=castle&paused=1");
  await click(page, at(1545, 450));
  const selection = await folder(page, "Selection");
  await selection.getByRole("checkbox", { name: "has a radius" }).check();
  await selection.getByRole("combobox", { name: "next target" }).selectOption("#2");
  await (await folder(page, "Species", "porter"))
    .getByRole("combobox", { name: "target" })
    .selectOption("#3");
  await expect.poll(() => sceneOf(page)).toMatchObject({ species: { porter: { target: 3 } } });
  expect((await sceneOf(page)).targets[0]).toMatchObject({ within: 30, next: 2 });
});

test("a map asks for its tileset and its solid layer, and a bad one changes nothing", async () => {
  const page = await open("?scene=aviary&paused=1");
  const before = await sceneOf(page);
  const map = `<map orientation="orthogonal" width="2" height="2" tilewidth="400" tileheight="400"><tileset firstgid="1" source="art/stone.tsx"/>
    <layer name="Rock" width="2" height="2"><data encoding="csv">1,0,0,0</data></layer></map>`;
  await drop(page, "cave.tmx", map.replace("orthogonal", "hexagonal"));
  await expect.poll(() => toasts(page)).toContain('"hexagonal"');
  await drop(page, "cave.tmx", map);
  await expect.poll(() => toasts(page)).toContain("needs the tileset art/stone.tsx");
  await drop(page, "stone.tsx", '<tileset tilewidth="400" tileheight="400" tilecount="1"/>');
  expect(await sceneOf(page)).toEqual(before);
  await page.getByRole("button", { name: "Use it" }).click();
  await expect
    .poll(async () => (await sceneOf(page)).world)
    .toMatchObject({ width: 800, height: 800, border: "bounce" });
  expect((await sceneOf(page)).agents).toHaveLength(before.agents.length);
  await page.keyboard.press("Control+z");
  await expect.poll(() => sceneOf(page)).toEqual(before);
});

test("a floor plan is labelled in metres, with sliders to suit", async () => {
  const page = await open("?scene=workbench&paused=1");
  await drop(page, "hall.txt", "POLYGON ((0 0, 30 0, 30 20, 0 20, 0 0))");
  await expect.poll(async () => (await sceneOf(page)).world.unit).toBe("m");
  const traits = await folder(page, "Species", "person", "Body");
  expect(await traits.innerText()).toMatch(/max speed m\/s/);
  await traits.getByRole("slider", { name: "max speed" }).press("End");
  await expect.poll(async () => (await sceneOf(page)).species.person.maxSpeed).toBeGreaterThan(2);
  expect((await sceneOf(page)).species.person.maxSpeed).toBeLessThan(20);
});
