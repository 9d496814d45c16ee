// Making and changing a scene with the mouse, the keyboard and a finger.
import { expect } from "vitest";
import {
  add,
  at,
  click,
  drag,
  enter,
  folder,
  frames,
  named,
  near,
  onScreen,
  openPreset,
  press,
  sceneOf,
  select,
  step,
  stepOf,
  test,
  toasts,
  useBrowser,
} from "./page.ts";

const open = useBrowser();
const zoomOf = (page) => page.evaluate(() => window.parvi.internals.sandbox.view.camera.zoom);
const focusOf = (page) =>
  page.evaluate(() => (document.activeElement.closest("label") ?? document.activeElement).textContent);

async function type(page, keys) {
  for (const key of keys.split(" ")) await page.keyboard.press(key);
}

test("two species, a pen with a door and a target are built from blank, and are whole after a restart and in a link", async () => {
  const page = await open("?scene=workbench&paused=1");
  await press(page, "New blank scene");
  await expect.poll(() => toasts(page)).toContain("blank scene");
  const about = await folder(page, "Scene", "Title");
  await enter(about, "title", "<i>Pen");
  await enter(about, "description", "Out by the door.");
  await enter(await folder(page, "Species", "boid"), "name", "sheep");
  await press(await folder(page, "Species", "sheep"), "Duplicate species");
  await enter(await folder(page, "Species", "sheep2"), "name", "wolf");
  await (await folder(page, "Species", "wolf")).getByLabel("hunts sheep").check();

  // The door is on the right, from 340 to 420.
  await page.keyboard.press("w");
  const corners = [at(600, 340), at(600, 260), at(350, 260), at(350, 500), at(600, 500), at(600, 420)];
  for (const [index, corner] of corners.slice(1).entries()) await drag(page, [corners[index], corner]);
  await page.keyboard.press("a");
  for (const y of [300, 380, 460]) await click(page, at(420, y));
  await click(page, at(1200, 660));
  await page.keyboard.press("v");
  await click(page, at(1200, 660));
  await (await folder(page, "Selection: sheep 3")).getByLabel(named("species")).selectOption("wolf");
  await drag(page, [at(390, 280), at(460, 480)]);
  const selection = await folder(page, "Selection: 3 agents");
  await press(selection, "Pick a target");
  await click(page, at(800, 300));
  await press(selection, "Pick a leader");
  await click(page, at(420, 380));
  await enter(selection, "separation weight", "300");
  await press(selection, "Use the species' weights");
  expect((await sceneOf(page)).agents.filter(({ weights }) => weights)).toEqual([]);
  // The rule's default is 3.
  await enter(selection, "separation weight", "150");
  expect((await sceneOf(page)).agents.map(({ weights }) => weights?.separation)).toEqual([
    4.5,
    4.5,
    4.5,
    undefined,
  ]);

  await type(page, "Escape w Enter ArrowUp Shift+ArrowRight Enter");
  await type(page, "p Enter ArrowRight Enter ArrowDown Enter ArrowLeft ArrowUp Enter");
  const built = await sceneOf(page);
  expect(built).toMatchObject({
    name: "<i>Pen",
    description: "Out by the door.",
    species: { wolf: { hunts: ["sheep"], catch: {} }, sheep: { behaviors: { escape: {} } } },
    agents: [{ target: 0, leader: 1 }, { target: 0 }, { target: 0, leader: 1 }, { species: "wolf" }],
    targets: [{ x: near(800), y: near(300) }],
    obstacles: [...corners.slice(1).map(({ x, y }) => ({ x2: near(x), y2: near(y) })), {}],
    paths: [{ loop: true, points: { length: 3 } }],
  });
  const [{ x, y, x2, y2 }, zoom] = [built.obstacles[5], await zoomOf(page)];
  expect([(x2 - x) * zoom, (y2 - y) * zoom]).toEqual([expect.closeTo(10, 2), expect.closeTo(-80, 2)]);

  await step(page, 300);
  expect((await sceneOf(page)).agents.filter((agent) => agent.species === "sheep" && agent.x < 600)).toEqual(
    [],
  );
  await page.keyboard.press("r");
  await expect.poll(() => stepOf(page)).toBe(0);
  expect(await sceneOf(page)).toEqual(built);
  await press(await folder(page, "Files"), "Link to the start");
  const link = await page.getByLabel("Share link").inputValue();
  expect(await sceneOf(await open(link, { reducedMotion: "reduce" }))).toEqual(built);
});

test("each handle reshapes its entity in one undo step, and a group is pasted in another tab", async () => {
  const page = await open("?scene=workbench&paused=1");
  await add(page, {
    obstacles: [
      { x: 400, y: 300, x2: 600, y2: 300 },
      { x: 800, y: 300, radius: 60 },
    ],
    paths: [
      {
        points: [
          [400, 600],
          [700, 600],
        ],
      },
    ],
    flows: [{ kind: "vortex", x: 900, y: 500, radius: 80 }],
    emitters: [{ x: 500, y: 430, radius: 70 }],
    agents: [at(1100, 400), at(1150, 400)],
  });
  await page.evaluate(() => window.parvi.simulation.update("agents", [1], { leader: 0 }));
  const before = await sceneOf(page);
  await page.keyboard.press("v");
  for (const [body, from, to, expected] of [
    [at(500, 300), at(600, 300), at(650, 350), { obstacles: [{ x: 400, x2: near(650), y2: near(350) }, {}] }],
    [at(800, 300), at(860, 300), at(900, 300), { obstacles: [{}, { x: 800, radius: near(100) }] }],
    [
      at(450, 600),
      at(700, 600),
      at(750, 550),
      {
        paths: [
          {
            points: [
              [400, 600],
              [near(750), near(550)],
            ],
          },
        ],
      },
    ],
    [at(450, 600), at(550, 600), at(550, 550), { paths: [{ points: { length: 3 } }] }],
    [at(900, 500), at(980, 500), at(1020, 500), { flows: [{ x: 900, radius: near(120) }] }],
    [at(900, 500), at(900, 500), at(950, 450), { flows: [{ x: near(950), radius: 80 }] }],
    [at(500, 430), at(570, 430), at(540, 430), { emitters: [{ x: 500, radius: near(40) }] }],
  ]) {
    await click(page, body);
    await drag(page, [from, to]);
    expect(await sceneOf(page)).toMatchObject(expected);
    await page.keyboard.press("Control+z");
    expect(await sceneOf(page)).toEqual(before);
  }

  await drag(page, [at(1200, 200), at(700, 450)]);
  await type(page, "Control+c Control+d");
  const shift = 24 / (await zoomOf(page));
  expect(await sceneOf(page)).toMatchObject({
    agents: [{}, {}, { x: near(1100 + shift) }, { leader: 2 }],
    obstacles: [{}, {}, { x: near(800 + shift), radius: 60 }],
  });
  const other = await page.context().newPage();
  await other.goto(new URL("?scene=aviary&paused=1", page.url()).href);
  await other.waitForFunction(() => window.parvi);
  const aviary = await sceneOf(other);
  await other.keyboard.press("Control+v");
  expect((await sceneOf(other)).agents.slice(40)).toMatchObject([{ species: "boid" }, { leader: 40 }]);
  await other.keyboard.press("Control+z");
  expect(await sceneOf(other)).toEqual({
    ...aviary,
    nextId: 42,
    sceneryIds: { obstacles: { ids: [], nextId: 1 } },
  });
});

test("the focus stays put as the panel is rebuilt, its words are plain, and a chart can be enlarged", async () => {
  const page = await open("?scene=predator-hunt&paused=1");
  const hawk = await folder(page, "Species", "hawk");
  await hawk.getByLabel("hunts boid").focus();
  for (const hunts of [[], ["boid"]]) {
    await page.keyboard.press("Space");
    await frames(page);
    expect((await sceneOf(page)).species.hawk.hunts ?? []).toEqual(hunts);
  }
  await hawk.getByRole("button", { name: /^\W*hawk$/ }).focus();
  await page.keyboard.press("Tab");
  await page.keyboard.type("owl\n");
  await expect.poll(() => page.locator(".panel").innerText()).toContain("owl count");
  expect(await focusOf(page)).toBe("name");
  await select(page, { agents: [0] });
  await (await folder(page, "Selection")).getByRole("button", { name: "Delete" }).press("Enter");
  await frames(page);
  expect(await page.evaluate(() => document.activeElement.closest(".panel") !== null)).toBe(true);

  await select(page, { agents: [1] });
  await frames(page);
  const texts = await page
    .locator(".panel :is(.lil-name, label, button, option, p), .arrow-labels span")
    .allTextContents();
  expect(texts).toContain("avoid obstacles");
  expect(texts.filter((text) => /\b[a-z]+[A-Z]/.test(text))).toEqual([]);

  await (await folder(page, "Statistics")).getByRole("button", { name: "Enlarge the chart" }).first().click();
  expect((await page.getByRole("dialog").locator("canvas").boundingBox()).width).toBeGreaterThan(900);
});

test("a finger drags a handle from beside it, and copies and pastes with buttons", async () => {
  const phone = { viewport: { width: 390, height: 780 }, hasTouch: true, isMobile: true };
  const page = await open("?scene=workbench&paused=1", phone);
  await add(page, { obstacles: [{ x: 450, y: 360, x2: 800, y2: 360 }] });
  await page.getByRole("button", { name: "Select and move" }).tap();
  await page.touchscreen.tap(...(await onScreen(page, at(620, 360))));
  await frames(page);
  const [x, y] = await onScreen(page, at(800, 360));
  const devtools = await page.context().newCDPSession(page);
  for (const [type, down] of [["touchStart", 18], ["touchMove", 40], ["touchMove", 68], ["touchEnd"]]) {
    await devtools.send("Input.dispatchTouchEvent", { type, touchPoints: down ? [{ x, y: y + down }] : [] });
    await frames(page);
  }
  const end = { x2: near(800), y2: near(360 + 50 / (await zoomOf(page))) };
  expect((await sceneOf(page)).obstacles).toMatchObject([{ x: 450, y: 360, ...end }]);
  for (const name of ["Copy", "Paste", "Duplicate"])
    await page.locator(".tool-status").getByRole("button", { name }).tap();
  await expect.poll(async () => (await sceneOf(page)).obstacles.length).toBe(3);
});

test("sheepdog opens with the dog at the pointer's call, and the next scene has the usual tool", async () => {
  const page = await open("?scene=sheepdog&paused=1");
  const status = () => page.locator(".tool-status").innerText();
  await expect.poll(status).toContain("Hold to steer the dog");
  const [x, y] = await onScreen(page, { x: 900, y: 250 });
  await page.mouse.move(x, y);
  await page.mouse.down();
  await step(page, 150);
  const dog = (await sceneOf(page)).agents.find(({ species }) => species === "dog");
  expect(Math.hypot(dog.x - 900, dog.y - 250)).toBeLessThan(4);
  await page.mouse.up();
  await openPreset(page, "feeder");
  await expect.poll(status).toContain("Click");
});
