// Recorded tracks in the page.
import { execSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { PNG } from "pngjs";
import { expect, onTestFinished } from "vitest";
import { CLI, scratchFolder, serve } from "../built/processes.ts";
import {
  answer,
  countOf,
  downloaded,
  drop,
  dropAll,
  folder,
  onScreen,
  picture,
  press,
  SHARP,
  sceneOf,
  stepOf,
  test,
  toasts,
  useBrowser,
} from "./page.ts";

const open = useBrowser();

const PLAN = "POLYGON ((-4 10, 4 10, 4 16, -4 16, -4 10))";
/** In centimetres, at 2 frames a second. Two walk right at 1 m/s along y = 15 m, the second from 2 s later. */
const WALKS = [0, 1]
  .flatMap((id) =>
    Array.from({ length: 9 }, (_, step) => `${id} ${50 + 4 * id + step} ${50 * step - 300} 1500 180`),
  )
  .join("\n");
const HEADED_WALKS = `# framerate: 2 fps\n# id frame x/cm y/cm z/cm\n${WALKS}`;

async function scrub(page, step) {
  await page.getByRole("slider", { name: "Timeline" }).fill(`${step}`);
  await expect.poll(() => stepOf(page)).toBe(step);
}

/** Whether anything bright is drawn near each of these places in the world. */
async function areMarked(page, ...places) {
  const { data, width } = PNG.sync.read((await picture(page)).png);
  const points = await Promise.all(places.map(([x, y]) => onScreen(page, { x, y })));
  return points.map(([x, y]) =>
    Array.from(
      { length: 41 },
      (_, down) => data[4 * ((Math.round(y) + down - 20) * width + Math.round(x))],
    ).some((red) => red > 130),
  );
}

test("dropped tracks ask for their rate and unit, play over the plan, and join the statistics", async () => {
  const page = await open("?scene=workbench&paused=1", SHARP);
  await drop(page, "hall.wkt", PLAN);
  await expect.poll(() => toasts(page)).toContain("Restarted in hall.wkt");
  await drop(page, "<b>walk.txt", WALKS);
  await page.getByRole("textbox", { name: "Frames a second" }).fill("2");
  await page.getByRole("combobox", { name: "Unit" }).selectOption("cm");
  await page.getByRole("button", { name: "Play it" }).click();
  await expect.poll(() => toasts(page)).toContain("<b>walk.txt: 2 tracks in frames 50 to 62");

  const { dt } = (await sceneOf(page)).world;
  const marks = () => areMarked(page, [2, 1], [4, 1], [2, 5]);
  await scrub(page, Math.round(3 / dt));
  await expect.poll(marks).toEqual([true, true, false]);
  const statistics = await folder(page, "Statistics");
  const row = statistics.locator("tr", { hasText: "nearest, mean" }).locator("td");
  await expect.poll(() => row.allInnerTexts()).toEqual(["–", "2"]);
  await statistics.getByRole("combobox", { name: /^chart/ }).selectOption("speed, mean");
  await statistics.getByText("speed, mean against").waitFor();
  await statistics.getByRole("button", { name: "Enlarge the chart" }).first().click();
  expect(await page.locator(".large-chart .u-label").allInnerTexts()).toEqual(["at", "person", "recorded"]);
  const styles = (markers) => markers.map(({ style }) => style.borderTopStyle);
  expect(await page.locator(".large-chart .u-marker").evaluateAll(styles)).toEqual(["", "solid", "dashed"]);
  expect(`${await downloaded(page, () => press(page, "SVG"))}`).toContain("speed, mean (m/s)");
  await page.keyboard.press("Escape");
  await scrub(page, Math.round(1 / dt));
  await expect.poll(marks).toEqual([true, false, false]);

  await drop(page, "bad.csv", "frame,id,x,y\n0,1,2,3\n1,1,two,3");
  await expect.poll(() => toasts(page)).toContain('bad.csv, line 3: x must be a number, not "two"');
  const csv = await downloaded(page, () =>
    page.getByRole("button", { name: "Export their statistics" }).click(),
  );
  expect(`${csv}`.split("\n")[5]).toMatch(/^54,27,recorded,2,1,0,2,.*,2$/);
});

test("play --start-from adds each agent once, however the timeline is scrubbed, and in an experiment too", async () => {
  const [plan, tracks] = ["hall.wkt", "walk.txt"].map((name) => join(scratchFolder(), name));
  writeFileSync(plan, PLAN);
  writeFileSync(tracks, WALKS);
  const server = await serve(["--level", plan, "--start-from", tracks, "--fps", "2", "--unit", "cm"]);
  onTestFinished(server.stop);
  const page = await open(`${server.url}&paused=1`);
  await expect.poll(async () => (await sceneOf(page)).agents).toMatchObject([{ x: 1, y: 1, vx: 1 }]);
  const second = Math.round(2 / (await sceneOf(page)).world.dt);
  await expect
    .poll(() => page.getByRole("slider", { name: "Timeline" }).getAttribute("max"))
    .toBe(`${3 * second}`);
  const counts = [];
  for (const step of [second, 0, second, second - 1, second + 5]) {
    await scrub(page, step);
    counts.push(await countOf(page));
  }
  expect(counts).toEqual([2, 1, 2, 1, 2]);

  await page.evaluate(() => {
    const { simulation } = window.parvi;
    simulation.add({
      zones: [
        {
          name: "late",
          points: [
            [5, 0],
            [6, 0],
            [6, 2],
          ],
        },
      ],
    });
    const vary = [{ path: "species.person.maxSpeed", label: "speed", values: [1] }];
    simulation.set("page.until", "person.count>=2");
    simulation.set("page.experiment", { vary, outcome: "time", seeds: 1, seconds: 3 });
  });
  await expect.poll(() => toasts(page)).toContain("Restart to compare them");
  await answer(page, "Restart");
  await expect.poll(() => stepOf(page)).toBe(0);
  await press(await folder(page, "Experiment"), "Run the experiment");
  const card = page.getByRole("region", { name: "Experiment" });
  await expect.poll(() => card.getByRole("status").innerText()).toMatch(/^1 runs/);
  const row =
    `${await downloaded(page, () => card.getByRole("button", { name: "CSV" }).press("Enter"))}`.split(
      "\n",
    )[1];
  // The second comes after 2 s.
  expect(row).toMatch(/^1,2,/);
  await card.getByRole("button", { name: "Command" }).press("Enter");
  const command = await page.getByRole("textbox", { name: "Command" }).inputValue();
  const cwd = dirname(tracks);
  writeFileSync(join(cwd, command.split(" ")[3]), await downloaded(page, () => press(page, /^Download/)));
  const shell = execSync(command.replace("npx parvi", `node "${CLI}"`), { cwd, stdio: "pipe" });
  expect(row).toBe(`1,2,2,,1,${`${shell}`.split("\n")[1]}`);
});

test("a polygon that is dropped within a plan can be a zone or an exit, and the plan stays", async () => {
  const page = await open("?scene=workbench&paused=1");
  await drop(page, "hall.wkt", PLAN);
  await expect.poll(() => toasts(page)).toContain("Restarted in hall.wkt");
  for (const [name, x, kind] of [
    ["middle", 0, "A zone"],
    ["out", 3, "An exit"],
  ]) {
    await drop(page, `${name}.wkt`, `POLYGON ((${x} 14, ${x + 1} 14, ${x + 1} 16, ${x} 16, ${x} 14))`);
    await page.getByRole("button", { name: kind }).click();
  }
  await expect.poll(async () => (await sceneOf(page)).targets).toEqual([{ x: 7.5, y: 1 }]);
  const { zones, world, species } = await sceneOf(page);
  expect(zones.map(({ name, exit }) => [name, exit])).toEqual([
    ["middle", false],
    ["out", true],
  ]);
  expect([world.width, species.person.behaviors.navigate.removeWithin]).toEqual([8, 0]);
});

test("of polygons that are dropped together the largest is the plan, and nothing is passed over in silence", async () => {
  const page = await open("?scene=workbench&paused=1");
  const square = (x) => `POLYGON ((${x} 14, ${x + 1} 14, ${x + 1} 16, ${x} 16, ${x} 14))`;
  await drop(page, "walk.txt", HEADED_WALKS);
  await expect.poll(() => toasts(page)).toContain("2 tracks");
  await dropAll(page, { "a.wkt": square(0), "b.wkt": square(30), "c.wkt": square(3), "hall.wkt": PLAN });
  await page.locator(".toast", { hasText: "a.wkt lies" }).getByRole("button", { name: "A zone" }).click();
  await page.locator(".toast", { hasText: "c.wkt lies" }).getByRole("button", { name: "An exit" }).click();
  expect(await toasts(page)).toContain("Not opened: b.wkt.");
  const { zones, world, agents } = await sceneOf(page);
  expect([world.width, zones.map(({ name }) => name), agents]).toEqual([8, ["a", "c"], []]);
  const csv = await downloaded(page, () =>
    page.getByRole("button", { name: "Export statistics as CSV" }).click(),
  );
  expect(`${csv}`).toMatch(/^0,0,recorded,1,.*\n0,0,person,0,/m);

  // The question is the message in sight, though the tracks are opened after it is asked.
  await dropAll(page, { "d.wkt": square(1), "hall.wkt": PLAN, "more.txt": HEADED_WALKS });
  await expect
    .poll(() => toasts(page))
    .toMatch(/more.txt: 2 tracks.*d.wkt lies within this plan. What is it\?[^.]*$/s);
});
