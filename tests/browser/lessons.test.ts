import { once } from "node:events";
import { createServer } from "node:http";
import axe from "axe-core";
import { PNG } from "pngjs";
import { expect, onTestFinished } from "vitest";
import { presetScene } from "../../src/scenes/presets.ts";
import {
  answer,
  at,
  click,
  countOf,
  downloaded,
  drop,
  enter,
  field,
  folder,
  frames,
  onScreen,
  openPreset,
  press,
  sceneOf,
  seek,
  select,
  step,
  stepOf,
  test,
  toasts,
  useBrowser,
} from "./page.ts";

const open = useBrowser();
const lessonOf = async (page) => (await sceneOf(page)).page.lesson;
const pinnedIn = (page) => page.locator(".lesson .lil-name:visible").allInnerTexts();
const NASTY = `Why <b>"so"</b> & </iframe><script>?`;

test("a teacher pins controls, a door and a chart, and the lesson outlasts deletions, renames, undo and a file", async () => {
  const page = await open("?scene=workbench&paused=1");
  const room = { ...presetScene("door"), page: {} };
  room.obstacles.unshift({ x: 3, y: 9.6, radius: 0.2 }, { x: 9, y: 5, radius: 0.4 });
  await drop(page, "room.json", JSON.stringify(room));
  await expect.poll(() => countOf(page)).toBe(100);
  const lesson = await folder(page, "Lesson");
  await press(lesson, "Make a lesson");
  await enter(lesson, "question", NASTY);
  const pin = async (point) => {
    await press(lesson, "Pin a control");
    await page.locator(".pickable").first().waitFor();
    await point();
    await expect.poll(() => page.locator(".pickable").count()).toBe(0);
  };
  const row = (name) => page.locator(".pickable:visible", { hasText: name }).first().click();
  await pin(async () => click(page, at(11.1, 4.5)));
  await pin(() => row("agent count"));
  await folder(page, "View and overlays");
  await pin(() => row("forces"));
  await select(page, { obstacles: [1] });
  await pin(() => row("obstacle radius"));
  await folder(page, "Statistics");
  await pin(() => row("count against seconds"));
  await enter(await folder(page, "Lesson", "obstacle radius"), "label", "pillar");
  await press(await folder(page, "Lesson", "forces"), "Unpin, forces");
  await expect.poll(async () => (await lessonOf(page)).controls.length).toBe(3);
  await page.keyboard.press("Control+z");
  await expect.poll(async () => (await lessonOf(page)).controls.length).toBe(4);

  await step(page, 3);
  await enter(lesson, "question", `${NASTY}!`);
  await seek(page, 0);
  expect((await lessonOf(page)).question).toBe(`${NASTY}!`);
  await seek(page, 3);

  await page.evaluate(() => window.parvi.simulation.remove({ obstacles: [0] }));
  await enter(await folder(page, "Species", "person"), "name", "pupil");
  await step(page, 40);
  const file = await downloaded(page, () => page.keyboard.press("Control+s"));
  await drop(page, "lesson.json", file);
  const view = page.locator(".lesson");
  await expect.poll(() => pinnedIn(page)).toEqual(["door width m", "agent count", "forces", "pillar m"]);
  await expect.poll(() => stepOf(page)).toBe(0);
  expect(await view.locator(".question").innerText()).toBe(`${NASTY}!`);
  expect(await view.locator(".chart").innerText()).toContain("count against seconds");
  expect(await field(view, "door width").inputValue()).toBe("1.2");

  await enter(view, "door width", "2");
  await enter(view, "pillar", "0.75");
  await enter(view, "agent count", "30");
  await view.getByRole("checkbox", { name: "forces" }).check();
  await expect.poll(() => countOf(page)).toBe(30);
  const { obstacles } = await sceneOf(page);
  expect(obstacles[0].radius).toBe(0.75);
  expect(obstacles[5].y - obstacles[4].y2 - 2 * 0.1).toBeCloseTo(2, 5);
  expect(await page.evaluate(() => window.parvi.internals.sandbox.view.overlays.forces)).toBe(true);

  // No tool is on offer, by click or by key.
  await view.focus();
  await page.keyboard.press("o");
  for (const button of ["left", "right"]) await page.mouse.click(200, 300, { button });
  await press(view, "Open the full sandbox");
  expect([await countOf(page), (await sceneOf(page)).obstacles]).toEqual([30, obstacles]);
  await page.evaluate(() => window.parvi.simulation.remove({ obstacles: [1] }));
  await page.getByRole("button", { name: "pillar (gone)" }).waitFor();
  await press(page, "Show the lesson");
  await expect.poll(() => pinnedIn(page)).toEqual(["door width m", "agent count", "forces"]);
  expect(await page.locator(".panel, .toolbar, .timeline").filter({ visible: true }).count()).toBe(0);

  // The class can take a pillar away and put it back, and reads the question while it writes a rule.
  await press(view, "Open the full sandbox");
  await page.evaluate(() => {
    window.parvi.simulation.add({ obstacles: [{ x: 9, y: 5, radius: 0.5 }] });
    window.parvi.simulation.set("page.lesson.rules", true);
  });
  await pin(() => click(page, at(9, 5)));
  await answer(page, "There or not");
  await press(page, "Show the lesson");
  const isBlocked = () =>
    page.evaluate(() =>
      Boolean(window.parvi.simulation.raycast({ x: 8, y: 5 }, { x: 10, y: 5 }, { only: "obstacles" })),
    );
  for (const isThere of [false, true]) {
    await view.getByRole("checkbox", { name: "pillar" }).setChecked(isThere);
    await expect.poll(isBlocked).toBe(isThere);
  }
  expect((await sceneOf(page)).obstacles.at(-1)).toEqual({ x: 9, y: 5, radius: 0.5 });
  await press(view, "Write a rule of your own");
  await page.locator(".editor").getByText(`${NASTY}!`).waitFor();
});

test("a chart marks edits and keeps the run before, under rewind and undo, and is exported", async () => {
  const page = await open("?scene=door&paused=1");
  const view = page.locator(".lesson");
  const marks = () =>
    expect.poll(async () => (await view.getByRole("img").getAttribute("aria-label")).split("Edits: ")[1]);

  const exported = async (...formats) => {
    await frames(page);
    await view.getByRole("button", { name: "Enlarge" }).click();
    const files = [];
    for (const format of formats) files.push(await downloaded(page, () => press(page, format)));
    await page.keyboard.press("Escape");
    return files;
  };
  const table = async () => String((await exported("CSV"))[0]);
  await step(page, 60);
  await enter(view, "door width", "2.4");
  await step(page, 60);
  await enter(view, "walking speed", "2");
  await marks().toBe("door width at 3 s, max speed at 6 s");
  await page.keyboard.press("Control+z");
  await marks().toBe("door width at 3 s");
  await step(page, 30);
  await page.keyboard.press("Control+z");
  await step(page, 30);
  const all = "door width at 3 s, undo door width at 7.5 s";
  await marks().toBe(all);
  const [left, first] = [await countOf(page), await table()];
  expect(first.split("\n")[0]).toBe("time,person,edit");
  expect(first).toMatch(new RegExp(`,${left},\n$`));

  await seek(page, 30);
  await marks().toBe(undefined);
  await enter(view, "door width", "0.8");
  await step(page, 90);
  await marks().toBe("door width at 1.5 s");
  await page.keyboard.press("Control+z");
  await expect.poll(() => stepOf(page)).toBe(30);
  await seek(page, 180);
  await marks().toBe(all);
  expect(await table()).toBe(first);

  await press(view, "Restart");
  await expect.poll(() => stepOf(page)).toBe(0);
  await step(page, 30);
  await enter(view, "door width", "1");
  await marks().toBe("door width at 1.5 s");
  const [csv, svg, png] = await exported("CSV", "SVG", "PNG");
  expect(String(csv).split("\n")[0]).toBe('time,person,"person, previous run",edit');
  expect(String(csv)).toMatch(new RegExp(`,,${left},\n$`));
  expect(String(svg)).toMatch(/>door width<.*stroke-opacity="0.3".*>person, previous run</s);
  expect(PNG.sync.read(png).width).toBeGreaterThan(1000);
  for (const _ of ["the edit", "the restart"]) await page.keyboard.press("Control+z");
  await marks().toBe(all);
  expect(await table()).toBe(first);
});

test("the embed codes work on another site with storage blocked, on a phone, and axe finds nothing", async () => {
  const before = () => {
    if (window.parent === window) return;
    for (const name of ["indexedDB", "localStorage", "sessionStorage"])
      Object.defineProperty(window, name, {
        get() {
          throw new DOMException("Blocked", "SecurityError");
        },
      });
  };
  const page = await open("?scene=door&paused=1", { before, reducedMotion: "reduce" });
  await page.evaluate((name) => window.parvi.simulation.set("name", name), NASTY);
  await page.evaluate(axe.source);
  const violations = async () => {
    await frames(page);
    const found = await page.evaluate(() => window.axe.run({ resultTypes: ["violations"] }));
    return found.violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
  };
  expect(await violations()).toEqual([]);
  await press(page, "Open the full sandbox");
  await press(page, "Hand it out");
  await page.getByText("This link works only on this computer").waitFor();
  expect(await violations()).toEqual([]);
  const codes = [];
  for (const what of ["link", "file"])
    codes.push(await field(page, `Embed code for the ${what}`).inputValue());
  const file = await downloaded(page, () => page.getByRole("button", { name: /^Download/ }).click());

  // The teacher's own work is offered back in the sandbox, and not in the lesson.
  await page.reload();
  await page.locator(".lesson .chart").waitFor();
  await expect
    .poll(() => page.evaluate(() => window.parvi?.internals.storage.versions.all.length))
    .toBeGreaterThan(0);
  expect(await toasts(page)).toBe("");
  await press(page, "Open the full sandbox");
  await expect.poll(() => toasts(page)).toContain("Restore it");

  const school = createServer(({ url }, response) => {
    const around = `<!doctype html><body style="margin: 0; height: 3000px">${codes[Number(url.slice(1))]}`;
    response.writeHead(200, { "Content-Type": "text/html" }).end(url.endsWith(".html") ? file : around);
  });
  await once(school.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void school.close().closeAllConnections());
  await page.setViewportSize({ width: 390, height: 700 });
  const dialogs = [];
  page.on("dialog", (dialog) => dialogs.push(dialog.type()) && dialog.accept());
  for (const index of codes.keys()) {
    await page.goto(`http://127.0.0.1:${school.address().port}/${index}`);
    expect(await page.locator("iframe").getAttribute("title")).toBe(NASTY);
    const frame = page.frames()[1];
    await enter(frame, "door width", "2");
    await press(frame, "Play");
    await expect.poll(() => stepOf(frame)).toBeGreaterThan(5);
    await press(frame, "Pause");
    await expect
      .poll(() => frame.evaluate(() => window.parvi.internals.storage.versions.refused.length))
      .toBeGreaterThan(0);
    expect(await frame.locator("h1:visible").innerText()).toBe(NASTY);
    expect(await toasts(frame)).toBe("");
    const [stage, card] = await Promise.all(
      ["#stage", ".lesson"].map((part) => frame.locator(part).boundingBox()),
    );
    expect([stage.width, card.width, Math.round(card.y - stage.height)]).toEqual([390, 390, 0]);
    await press(frame, "Run the experiment");

    expect(await frame.locator(".experiment").boundingBox()).toEqual(stage);
    await press(frame, "Hide the results");
    await frame.getByRole("button", { name: "Show the results" }).waitFor();
    await page.mouse.move(100, 150);
    await page.mouse.wheel(0, 120);
    await expect.poll(() => page.evaluate(() => scrollY)).toBeGreaterThan(0);
  }
  await page.reload();
  expect(dialogs).toEqual([]);
});

test("a small window shows an open world whole and clear of the Controls button, and charts a telling figure", async () => {
  const page = await open("?scene=workbench&paused=1");
  const statistics = await folder(page, "Statistics");

  for (const [name, title] of [
    ["evacuation", "count"],
    ["aviary", "speed, mean"],
  ]) {
    await openPreset(page, name);
    await statistics.getByText(`${title} against seconds`).waitFor();
  }
  for (const [name, width, height] of [
    ["aviary", 800, 500],
    ["formation", 390, 844],
    ["stormi", 390, 844],
  ]) {
    await page.setViewportSize({ width, height });
    await page.locator(".panel > .lil-closed").waitFor();
    await openPreset(page, name);
    const { world } = presetScene(name);
    const button = await page.locator(".panel").boundingBox();
    const framing = async () => {
      const [left, top] = await onScreen(page, { x: 0, y: 0 });
      const [right] = await onScreen(page, { x: world.width, y: 0 });
      return {
        isWhole: left >= 0,
        isCentered: Math.abs(left + right - width) < 2,
        isClear: top >= button.y + button.height,
      };
    };
    await expect.poll(framing, { message: name }).toEqual({ isWhole: true, isCentered: true, isClear: true });
  }
});
