// An experiment, from pointing at a door to the same numbers from the command line.
import { execSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import Papa from "papaparse";
import { expect } from "vitest";
import { scratchFolder } from "../built/processes.ts";
import { box } from "../helpers.ts";
import {
  answer,
  at,
  click,
  countOf,
  downloaded,
  drag,
  drop,
  enter,
  folder,
  inPage,
  press,
  reload,
  sceneOf,
  step,
  stepOf,
  test,
  toasts,
  useBrowser,
} from "./page.ts";

const open = useBrowser();
const table = (csv) => Papa.parse(`${csv}`, { header: true, skipEmptyLines: true }).data;

const ROOM = {
  name: "Room",
  world: { width: 400, height: 300, border: "bounce" },
  species: { walker: { solid: true, radius: 6, behaviors: { navigate: {} } } },
  agents: Array.from({ length: 12 }, (_, index) => ({
    x: 30 + 30 * (index % 4),
    y: 100 + 30 * Math.floor(index / 4),
  })),
  obstacles: [
    { x: 200, y: 0, x2: 200, y2: 130, radius: 0 },
    { x: 200, y: 160, x2: 200, y2: 300, radius: 0 },
  ],
  zones: [{ name: "out", exit: true, points: box(230, 0, 170, 300) }],
  targets: [{ x: 300, y: 150 }],
};

test("a door is varied by pointing at it, a dot opens its run, and the command gives the same numbers", async () => {
  const page = await open("?scene=workbench&paused=1");
  await drop(page, "room.json", JSON.stringify(ROOM));
  await expect.poll(() => countOf(page)).toBe(12);
  const setup = await folder(page, "Experiment");
  // A second press asks the same question, and leaves no first one waiting.
  for (const _ of [1, 2]) await press(setup, "Pick a thing to vary");
  await page.getByText("Click a wall's end").waitFor();
  await click(page, at(200, 160));
  for (const [name, text] of [
    [/^from/, "20"],
    [/^to,/, "60"],
    [/^step/, "40"],
    ["runs of each", "2"],
  ])
    await enter(setup, name, text);
  await press(setup, "Pick a second thing");
  await page.locator(".pickable", { hasText: "agent count" }).click();
  for (const [name, text] of [
    [/^from, agent/, "6"],
    [/^to, agent/, "12"],
    [/^step, agent/, "6"],
  ])
    await enter(setup, name, text);
  expect(await countOf(page)).toBe(12);

  const workers = [];
  page.on("worker", (worker) => workers.push(worker.url()));
  await press(setup, "Run the experiment");
  const card = page.getByRole("region", { name: "Experiment" });
  await expect.poll(() => card.getByRole("status").innerText()).toMatch(/^8 runs/);
  expect([workers.some((url) => /\/worker-/.test(url)), await card.locator(".error-bar").count()]).toEqual([
    true,
    4,
  ]);
  const rows = table(await downloaded(page, () => press(card, "CSV")));
  expect(`${await downloaded(page, () => press(card, "SVG"))}`).toContain("door width (px)");
  expect(`${(await downloaded(page, () => press(card, "PNG"))).subarray(1, 4)}`).toBe("PNG");
  expect(rows.map((row) => [row["door width (px)"], row["obstacles.1.y"]]).at(-1)).toEqual(["60", "190"]);
  const [one, other] = rows.slice(-2).map(({ time }) => Number(time));
  expect([rows.at(-1).mean, rows.at(-1)["standard error"]].map(Number)).toEqual(
    [(one + other) / 2, Math.abs(one - other) / 2].map((each) => expect.closeTo(each, 6)),
  );

  await press(card, "Command");
  const command = await page.getByRole("textbox", { name: "Command" }).inputValue();
  const cwd = scratchFolder();
  writeFileSync(
    join(cwd, "room-experiment.json"),
    await downloaded(page, () => press(page, /^Download room/)),
  );
  await page.keyboard.press("Escape");
  const shell = execSync(command.replace("npx parvi", `node "${resolve("dist/lib/cli/main.js")}"`), { cwd });
  expect(rows).toMatchObject(table(shell));

  await page.evaluate(() => window.parvi.simulation.set("description", "Written since"));
  const built = await sceneOf(page);
  await card.locator('[data-mark="7"]').press("Enter");
  await expect
    .poll(() => toasts(page))
    .toContain("This is the run with door width (px) 60, agent count 12, seed 2");
  await page.waitForFunction(() => window.parvi.internals.sandbox.player.isPaused);
  expect([await countOf(page), await stepOf(page)]).toEqual([0, Math.round(60 * rows[7].time)]);
  expect((await sceneOf(page)).description).toBe("Written since");
  const [plot, message] = [await card.boundingBox(), await page.locator(".toasts").boundingBox()];
  expect(message.x).toBeGreaterThanOrEqual(plot.x + plot.width);
  await page.keyboard.press("Control+z");
  await expect.poll(() => sceneOf(page)).toEqual(built);

  await enter(setup, "runs of each", "1000");
  await press(setup, "Run the experiment");
  await press(card, "Stop");
  expect(await card.getByRole("status").innerText()).toMatch(/^Stopped after \d+ of 4000/);

  // What is written while runs are watched comes back with the scene, and that is what a reload restores.
  await enter(setup, "runs of each", "1");
  await press(setup, "Run the experiment");
  await expect.poll(() => card.getByRole("status").innerText()).toMatch(/^4 runs/);
  for (const [mark, width] of [
    [0, 20],
    [3, 60],
  ]) {
    await card.locator(`[data-mark="${mark}"]`).press("Enter");
    await expect.poll(() => toasts(page)).toContain(`This is the run with door width (px) ${width}`);
    await inPage(
      page,
      ({ sandbox }, question) => sandbox.set("lesson", "page.lesson", { question }),
      `${width}?`,
    );
  }
  await inPage(page, ({ storage }) => storage.autosave.flush());
  const whileWatching = await inPage(page, ({ storage }) => storage.versions.all[0]);
  await answer(page, "Back to my scene");
  await expect.poll(async () => (await sceneOf(page)).obstacles).toEqual(built.obstacles);
  const back = await sceneOf(page);
  expect(back.page.lesson.question).toBe("60?");
  await reload(page);
  await answer(page, "Restore it");
  await expect.poll(() => sceneOf(page)).toEqual(back);
  expect(await page.locator(".lesson").count()).toBe(0);
  // The version from while a run was on the stage has the room as built, too.
  await inPage(page, ({ storage }, version) => storage.autosave.open(version), whileWatching);
  expect(await sceneOf(page)).toEqual(back);
});

test("a room of 10 m by 8 m is one drag, and a hundred people in it another", async () => {
  const page = await open("?scene=workbench&paused=1");
  await page.evaluate(() => window.parvi.internals.scenes.openBlank("m"));
  await page.keyboard.press("x");
  await page.getByLabel("makes").selectOption("room");
  await drag(page, [
    { x: 5, y: 4 },
    { x: 15, y: 12 },
  ]);
  await page.getByLabel("makes").selectOption("agents");
  await drag(page, [
    { x: 6, y: 5 },
    { x: 14, y: 11 },
  ]);
  const clear = await page.evaluate(() =>
    [
      [-9, 0],
      [9, 0],
      [0, -9],
      [0, 9],
    ].map(
      ([dx, dy]) =>
        window.parvi.simulation.raycast({ x: 10, y: 6 }, { x: 10 + dx, y: 6 + dy }, { only: "obstacles" })
          .distance,
    ),
  );
  expect(clear).toEqual([5, 5, 2, 6].map((distance) => expect.closeTo(distance, 4)));
  const { agents } = await sceneOf(page);
  expect(agents.filter(({ x, y }) => x >= 6 && x <= 14 && y >= 5 && y <= 11)).toHaveLength(100);

  await step(page, 5);
  await enter(page, "agent count", "150");
  await expect.poll(() => countOf(page)).toBe(150);
  await page.evaluate(() => window.parvi.internals.scenes.restart());
  expect(
    (await sceneOf(page)).agents.filter(({ x, y }) => x >= 6 && x <= 14 && y >= 5 && y <= 11),
  ).toHaveLength(150);
});
