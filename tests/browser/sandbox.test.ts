import { describe, expect } from "vitest";
import {
  add,
  at,
  camera,
  choosePreset,
  click,
  countOf,
  drag,
  enter,
  field,
  folder,
  frames,
  named,
  near,
  onScreen,
  picture,
  SHARP,
  sceneOf,
  step,
  stepOf,
  test,
  useBrowser,
} from "./page.ts";

const open = useBrowser();

async function bench(agents = [], options = {}) {
  const page = await open("?scene=workbench&paused=1", options);
  await add(page, { agents });
  return page;
}

const selected = (page) => page.evaluate(() => window.parvi.internals.sandbox.selection.ids);

describe("tools", () => {
  test("a click adds one agent, a right click an obstacle, and a drag sprays; undo and redo take each whole", async () => {
    const page = await bench();
    await click(page, at(600, 300));
    await click(page, at(800, 500), { button: "right" });
    expect(await sceneOf(page)).toMatchObject({
      agents: [{ x: near(600), y: near(300), mass: expect.any(Number) }],
      obstacles: [{ x: near(800), y: near(500) }],
    });
    await drag(page, [at(500, 500), at(900, 500)]);
    const sprayed = await sceneOf(page);
    expect(sprayed.agents.length).toBeGreaterThan(20);
    await page.keyboard.press("Control+z");
    expect(await countOf(page)).toBe(1);
    await page.getByRole("button", { name: "Undo" }).click();
    expect((await sceneOf(page)).obstacles).toEqual([]);
    for (const _ of [1, 2]) await page.keyboard.press("Control+Shift+z");
    expect(await sceneOf(page)).toEqual(sprayed);
  });

  test("obstacles paint at the set radius, walls snap together, and the eraser clears them", async () => {
    const page = await bench([at(1000, 600)]);
    await page.getByRole("button", { name: "Add obstacles" }).click();
    await enter(page.locator(".tool-status"), "radius", "30");
    await drag(page, [at(500, 200), at(660, 200)]);
    expect((await sceneOf(page)).obstacles).toMatchObject(
      [500, 530, 560, 590, 620, 650].map((x) => ({ x: near(x), radius: 30 })),
    );
    await page.keyboard.press("w");
    await drag(page, [at(500, 400), at(700, 400)]);
    await drag(page, [at(704, 403), at(700, 600)]);
    const [first, second] = (await sceneOf(page)).obstacles.slice(-2);
    expect(second).toMatchObject({ x: first.x2, y: first.y2, y2: near(600) });
    await page.keyboard.press("e");
    await drag(page, [at(480, 200), at(700, 200)]);
    await click(page, at(1000, 600));
    expect(await sceneOf(page)).toMatchObject({ agents: [], obstacles: [first, second] });
  });

  test("the workbench has one target, which moves; other scenes get more", async () => {
    const page = await bench();
    await page.keyboard.press("t");
    for (const x of [500, 900]) await click(page, at(x, 300));
    expect((await sceneOf(page)).targets).toEqual([{ x: near(900), y: near(300) }]);
    await choosePreset(page, "aviary");
    await expect.poll(() => countOf(page)).toBe(40);
    for (const x of [500, 900]) await click(page, at(x, 300));
    expect((await sceneOf(page)).targets).toHaveLength(2);
  });

  test("a drawn path can loop, offers followPath, and can be erased", async () => {
    const page = await bench([at(100, 100)]);
    await page.keyboard.press("p");
    await drag(page, [at(500, 200), at(900, 200), at(900, 500), at(500, 500), at(500, 215)]);
    await page.getByRole("button", { name: "Give boid follow path" }).click();
    expect(await sceneOf(page)).toMatchObject({
      paths: [{ loop: true }],
      species: { boid: { behaviors: { followPath: { enabled: true } } } },
    });
    await page.keyboard.press("e");
    await click(page, at(700, 200));
    expect((await sceneOf(page)).paths).toEqual([]);
  });

  test("the lure attracts or scares only while it is held", async () => {
    const page = await bench([{ ...at(600, 300), behaviors: [] }]);
    const pull = async () => {
      await page.evaluate(() => window.parvi.simulation.update("agents", [0], { vx: 0 }));
      await step(page, 3);
      return Math.sign((await sceneOf(page)).agents[0].vx);
    };
    await page.keyboard.press("l");
    for (const [mode, sign] of [
      ["attract", 1],
      ["scare", -1],
    ]) {
      await page.locator(".tool-status select").selectOption(mode);
      await page.mouse.move(...(await onScreen(page, at(700, 300))));
      await page.mouse.down();
      expect(await pull()).toBe(sign);
      await page.mouse.up();
      expect(await pull()).toBe(0);
    }
  });

  test("a box selects many, a drag moves them, and Delete removes them", async () => {
    const page = await bench([at(600, 300), at(650, 350), at(1000, 600)]);
    await page.keyboard.press("v");
    await drag(page, [at(550, 250), at(700, 400)]);
    expect((await selected(page)).agents).toEqual([0, 1]);
    await drag(page, [at(600, 300), at(700, 250)]);
    expect((await sceneOf(page)).agents).toMatchObject([
      { x: near(700), y: near(250) },
      { x: near(750), y: near(300) },
      at(1000, 600),
    ]);
    await page.keyboard.press("Delete");
    expect(await countOf(page)).toBe(1);
  });

  test("the wheel zooms about the pointer, a trackpad pans, and so does the hand", async () => {
    const page = await bench([], SHARP);
    const start = await camera(page);
    const anchor = await onScreen(page, at(700, 300));
    await page.mouse.move(...anchor);
    await page.mouse.wheel(0, -300);
    await expect.poll(async () => (await camera(page)).zoom).toBeGreaterThan(1.5 * start.zoom);
    expect(await onScreen(page, at(700, 300))).toEqual(anchor.map(near));
    await page.waitForTimeout(400);
    await page.mouse.wheel(40, 10);
    await expect
      .poll(() => onScreen(page, at(700, 300)))
      .toEqual([near(anchor[0] - 40), near(anchor[1] - 10)]);
    await page.keyboard.press("h");
    await page.mouse.down();
    await page.mouse.move(anchor[0] + 100, anchor[1], { steps: 3 });
    await page.mouse.up();
    expect((await onScreen(page, at(700, 300)))[0]).toEqual(near(anchor[0] + 60));
  });

  test("the brush goes to new agents, to the selection or to all, and with nothing ticked clears masks", async () => {
    const page = await bench([at(600, 300), at(900, 300)]);
    const brush = await folder(page, "Behavior brush");
    const masks = async () => (await sceneOf(page)).agents.map(({ behaviors }) => behaviors);
    for (const name of ["separation", "alignment", "cohesion", "seek", "avoid obstacles"])
      await brush.getByLabel(named(name)).uncheck();
    await brush.getByLabel("arrive").check();
    await click(page, at(700, 500));
    await click(page, at(600, 300));
    await brush.getByRole("button", { name: "Apply to selection" }).click();
    expect(await masks()).toEqual([["arrive"], undefined, ["arrive"]]);
    await brush.getByLabel("arrive").uncheck();
    await brush.getByRole("button", { name: "Add 20 at random" }).click();
    await brush.getByRole("button", { name: "Apply to all" }).click();
    expect(await masks()).toEqual(Array(23).fill([]));
  });
});

describe("the panel", () => {
  test("a slider changes the running flock, and a restart keeps the change and the count", async () => {
    const page = await open("?scene=aviary");
    const bird = await folder(page, "Species", "bird");
    await bird.getByRole("slider", { name: "max speed" }).press("End");
    await enter(bird, "min speed", "333");
    await expect
      .poll(() => page.evaluate(() => window.parvi.simulation.stats().species.bird.speedMean))
      .toBeGreaterThan(332);
    await enter(page, "agent count", "7");
    for (const key of ["Space", "Control+z", "Control+Shift+z"]) await page.keyboard.press(key);
    await page.keyboard.press("r");
    await expect.poll(() => stepOf(page)).toBe(0);
    const { agents, species } = await sceneOf(page);
    expect([agents.length, species.bird.minSpeed]).toEqual([7, 333]);
    await page.keyboard.press(".");
    await expect.poll(() => stepOf(page)).toBe(1);
  });

  test("a bad entry is refused where it is typed, a large one is taken, and typing triggers no shortcut", async () => {
    const page = await open("?scene=aviary&paused=1");
    const bird = await folder(page, "Species", "bird");
    await step(page, 3);
    const before = await sceneOf(page);
    for (const [name, text, reason] of [
      ["mass", "r .[e", "must be a number"],
      ["mass", "0", "more than 0"],
      ["sight angle", "400", "limit of 360"],
      ["min speed", "999", "above maxSpeed"],
      ["count", "2.5", "whole number"],
    ]) {
      await field(bird, name).click();
      await page.keyboard.type(`${text}\n`);
      await expect.poll(() => field(bird, name).locator("../..").innerText()).toContain(reason);
      expect(await field(bird, name).inputValue()).not.toBe(text);
    }
    expect(await sceneOf(page)).toEqual(before);
    await enter(bird, "max speed", "6000");
    await enter(bird, "max force", "none");
    expect((await sceneOf(page)).species.bird).toMatchObject({ maxSpeed: 6000, maxForce: null });
  });

  test("the arrow keys walk the count up from 0, and a lower count takes the agents' own targets along", async () => {
    const page = await open("?scene=seekers&paused=1");
    await enter(page, "agent count", "0");
    expect(await sceneOf(page)).toMatchObject({ agents: [], targets: [] });
    for (const _ of [1, 2, 3, 4]) await page.getByRole("slider", { name: "agent count" }).press("ArrowRight");
    await expect.poll(() => countOf(page)).toBeGreaterThan(0);
  });

  test("one control changes the rule, and the weight follows in proportion", async () => {
    const page = await open("?paused=1");
    await (await folder(page, "Species", "boid", "Fine tuning"))
      .getByLabel("rule")
      .first()
      .selectOption("steer");
    expect((await sceneOf(page)).species.boid.behaviors.separation).toMatchObject({
      rule: "steer",
      weight: 1.5,
    });
    // It shows as a share of the rule's default, which is 3.
    expect(await field(page, "separation weight").inputValue()).toBe("50");
    await enter(page, "separation weight", "110");
    expect((await sceneOf(page)).species.boid.behaviors.separation.weight).toBe(3.3);
  });

  test("species can be added, set to hunt, and removed", async () => {
    const page = await open("?scene=aviary&paused=1");
    await (await folder(page, "Species")).getByRole("button", { name: "Add a species" }).click();
    const relations = await folder(page, "Species", "species2");
    await relations.getByLabel("hunts bird").check();
    expect((await sceneOf(page)).species).toMatchObject({
      bird: { behaviors: { escape: { enabled: true } } },
      species2: { hunts: ["bird"], catch: { prey: "remove" } },
    });
    await (await folder(page, "Species", "bird")).getByRole("button", { name: "Remove species" }).click();
    await step(page, 2);
    expect((await sceneOf(page)).agents.map(({ species }) => species)).toEqual(Array(20).fill("species2"));
    await page.keyboard.press("Control+z");
    expect(await countOf(page)).toBe(60);
  });

  test("a behavior defined in the console gets controls", async () => {
    const page = await bench([at(600, 300)]);
    await page.evaluate(() =>
      window.parvi.defineBehavior({
        name: "drift",
        parameters: { push: { default: 1, slider: [0, 9], help: "How hard." } },
        steer: (_, { push }, force) => force.set(push, 0),
      }),
    );
    await frames(page);
    const more = await folder(page, "Species", "boid", "More behaviors");
    await more.getByLabel(named("drift")).check();
    await enter(await folder(page, "Species", "boid", "Fine tuning"), "push", "5");
    await step(page, 5);
    expect((await sceneOf(page)).agents[0].vx).toBeGreaterThan(5);
  });

  test("every overlay and coloring changes the picture, and a coloring has its legend", async () => {
    const page = await open("?scene=obstacle-pen&paused=1", SHARP);
    const view = await folder(page, "View");
    await step(page, 200);
    for (const name of ["trails", "sight sectors", "look-ahead", "velocities", "forces", "grid cells"]) {
      await view.getByLabel(name).check();
      for (const _ of name === "trails" ? [1, 2, 3] : []) await step(page, 5).then(() => frames(page));
      const { png } = await picture(page);
      await view.getByLabel(name).uncheck();
      expect((await picture(page)).png.equals(png), name).toBe(false);
    }
    const plain = await picture(page);
    for (const [coloring, legend] of [
      ["speed", "speed"],
      ["heading", "→"],
      ["crowding", "flockmates seen"],
      ["mask", "separation, alignment"],
    ]) {
      await view.getByLabel("color by").selectOption(coloring);
      await expect.poll(() => page.locator(".legend").innerText()).toContain(legend);
      expect((await picture(page)).png.equals(plain.png), coloring).toBe(false);
    }
  });

  test("statistics show as numbers and charts with many agents, one or none", async () => {
    const page = await open("?scene=aviary");
    const statistics = await folder(page, "Statistics");
    for (const count of [40, 1, 0]) {
      await enter(page, "agent count", String(count));
      await expect
        .poll(() => statistics.locator("tr", { hasText: "count" }).innerText())
        .toBe(`count\t${count}`);
      await expect.poll(() => statistics.locator("canvas").count()).toBe(2);
      expect(await statistics.innerText()).not.toContain("NaN");
    }
  });
});

describe("inspecting and debugging", () => {
  test("a clicked agent shows its components and labelled forces, takes edits, and is dropped when it dies", async () => {
    const page = await bench([{ ...at(600, 300), vx: 50 }, { ...at(620, 310), vy: 50 }, at(570, 300)]);
    await click(page, at(600, 300));
    const inspector = await folder(page, "Selection: boid 0");
    const labels = async () =>
      (await page.locator(".arrow-labels span").allInnerTexts())
        .map((label) => label.replace(/ [\d,.]+$/, ""))
        .sort();
    await expect.poll(labels).toEqual(["alignment", "cohesion", "final force", "separation"]);
    // The third agent is in its blind spot.
    await expect.poll(() => inspector.innerText()).toMatch(/neighbors seen\s+1/);
    // The table says what the arrows do.
    const rows = await inspector.getByRole("table", { name: "Forces" }).locator("tbody tr").allInnerTexts();
    expect(rows.map((row) => row.split("\t").slice(0, 2).join(" ")).sort()).toEqual(
      (await page.locator(".arrow-labels span").allInnerTexts()).sort(),
    );
    await inspector.getByLabel(named("cohesion")).uncheck();
    await expect.poll(labels).toEqual(["alignment", "final force", "separation"]);
    await enter(inspector, "mass", "2.5");
    await enter(inspector, "sight radius", "12");
    await enter(inspector, "position x", "1275");
    expect((await sceneOf(page)).agents[0]).toMatchObject({ x: 1275, mass: 2.5, perception: { radius: 12 } });

    await inspector.getByLabel("camera follows").check();
    await expect.poll(async () => (await camera(page)).x).toBe(1275);
    await step(page, 30);
    await page.evaluate(() => window.parvi.simulation.add({ agents: [{ x: 5, y: 5 }] }));
    await expect
      .poll(async () => [(await selected(page)).agents, await labels(), await inspector.isVisible()])
      .toEqual([[], [], false]);
  });

  test("obstacles and targets can be inspected too, and a value goes to the one that it was typed for", async () => {
    const page = await bench();
    await page.evaluate(() =>
      window.parvi.simulation.add({ obstacles: [{ x: 600, y: 300 }], targets: [{ x: 900, y: 400 }] }),
    );
    await click(page, at(600, 300));
    await enter(await folder(page, "Selection: obstacle"), "obstacle radius", "55");
    await click(page, at(900, 400));
    await enter(await folder(page, "Selection: target"), "position y", "111");
    expect(await sceneOf(page)).toMatchObject({
      obstacles: [{ x: 600, y: 300, radius: 55 }],
      targets: [{ x: 900, y: 111 }],
    });

    await add(page, { obstacles: [{ x: 300, y: 300, radius: 20 }] });
    await page.keyboard.press("v");
    await click(page, at(600, 300));
    await field(await folder(page, "Selection: obstacle 0"), "obstacle radius").fill("70");
    await click(page, at(300, 300));
    expect((await sceneOf(page)).obstacles.map(({ radius }) => radius)).toEqual([70, 20]);
  });

  test("a system can be switched off, and systems can be run one at a time", async () => {
    const page = await open("?scene=aviary&paused=1");
    const systems = await folder(page, "Systems");
    const { agents } = await sceneOf(page);
    await systems.getByLabel("integrator").uncheck();
    await page.keyboard.press(".");
    await expect.poll(() => sceneOf(page)).toMatchObject({ step: 1, agents });
    await systems.getByLabel("integrator").check();
    for (const name of ["grid", "neighbors", "separation"]) {
      await systems.getByRole("button", { name: "Run next system" }).click();
      await expect
        .poll(() => systems.locator(".current").allInnerTexts())
        .toEqual([expect.stringContaining(name)]);
    }
    await systems.getByRole("button", { name: "Finish the step" }).click();
    await expect.poll(() => stepOf(page)).toBe(2);
    expect((await sceneOf(page)).agents).not.toEqual(agents);
    await expect.poll(() => systems.innerText()).toMatch(/neighbors\s+\d\.\d+ ms/);
  });

  test("one step is one step, even if a script finishes it", async () => {
    const page = await open("?scene=workbench&paused=1");
    await page.evaluate(() => {
      const { simulation, internals } = window.parvi;
      simulation.add({ spawn: [{ count: 8000, region: { x: 600, y: 300, width: 1, height: 1 } }] });
      internals.sandbox.player.advance("step");
      simulation.stats();
    });
    await frames(page);
    expect((await sceneOf(page)).step).toBe(1);
  });

  test("the timeline goes back 30 seconds, and a replay through an edit reaches the very same state", async () => {
    const page = await open("?scene=fish-tank&paused=1");
    await enter(page, "agent count", "30");
    await step(page, 1000);
    await click(page, at(700, 300), { button: "right" });
    await step(page, 900);
    const end = await sceneOf(page);
    const timeline = page.getByRole("slider", { name: "Timeline" });
    await expect.poll(() => timeline.inputValue()).toBe("1900");
    await timeline.click({ position: { x: 14, y: 11 } });
    await expect.poll(async () => (await stepOf(page)) === Number(await timeline.inputValue())).toBe(true);
    const past = await sceneOf(page);
    expect(past.step).toBeLessThan(100);
    expect(past.obstacles).toHaveLength(end.obstacles.length - 1);
    await step(page, 1900 - past.step);
    expect(await sceneOf(page)).toEqual(end);

    await page.keyboard.press("b");
    await expect.poll(() => stepOf(page)).toBe(1899);
    await click(page, at(900, 400), { button: "right" });
    await expect.poll(() => timeline.getAttribute("max")).toBe("1899");
  });
});
