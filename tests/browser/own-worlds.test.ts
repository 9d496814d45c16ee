import { expect } from "vitest";
import {
  at,
  click,
  countOf,
  drag,
  enter,
  field,
  folder,
  frames,
  named,
  press,
  sceneOf,
  select,
  step,
  test,
  toasts,
  useBrowser,
} from "./page.ts";

const open = useBrowser();

const choose = (scope, name, label) =>
  scope
    .getByRole("combobox", { name: named(name) })
    .first()
    .selectOption({ label });
const legendOf = (page) => () => page.getByRole("group", { name: "Legend" }).innerText();

test("an emitter is placed and states are built by hand, and the page shows what they do", async () => {
  const page = await open("?scene=workbench&paused=1");
  await page.keyboard.press("m");
  await click(page, at(400, 300));
  await enter(await folder(page, "Selection"), "pauses at", "2");
  await step(page, 40);
  expect(await countOf(page)).toBe(2);
  await expect.poll(legendOf(page)).toContain("emitter paused at 2");

  const [name] = Object.keys((await sceneOf(page)).species);
  const states = await folder(page, "Species", name, "States");
  await press(states, "Add a state");
  await enter(await folder(page, "Species", name, "States", "state1"), "name", "<b>calm");
  await press(states, "Add a state");
  const calm = await folder(page, "Species", name, "States", "<b>calm");
  await enter(calm, "max speed", "90");
  await page.evaluate(
    (path) => window.parvi.simulation.set("page.featured", [path]),
    `species.${name}.states.<b>calm.maxSpeed`,
  );
  for (const [from, to] of [
    ["<b>calm", "still"],
    ["still", "<b>calm"],
  ]) {
    await enter(await folder(page, "Species", name, "States", from), "name", to);
    await field(page, `${to} max speed, featured`).waitFor();
  }
  await press(calm, "Add a condition");
  await enter(calm, /^for/, "1");
  await select(page, { agents: [0] });
  await step(page, 30);
  const selection = await folder(page, "Selection");
  await expect.poll(() => selection.innerText()).toContain("To state2 after 1 s (0.5 s so far).");
  await choose(selection, "state", "state2");
  const statistics = await folder(page, "Statistics");
  await expect.poll(() => statistics.locator("tr", { hasText: "in state2" }).innerText()).toMatch(/\s1$/);
  expect(await legendOf(page)()).toMatch(/<b>calm\s+state2/);
  await page.evaluate(() => document.activeElement.blur());
  await page.keyboard.press("Control+z");
  await expect.poll(async () => (await sceneOf(page)).agents[0].state).toBe("<b>calm");

  await page.keyboard.press("v");
  await drag(page, [
    { x: 400, y: 300 },
    { x: 200, y: 200 },
  ]);
  await expect.poll(async () => (await sceneOf(page)).emitters[0].x).toBeCloseTo(200, -1);
  await page.keyboard.press("e");
  await click(page, at(200, 200));
  await expect.poll(async () => (await sceneOf(page)).emitters ?? []).toEqual([]);
});

test("components and a system that are defined late get their controls, and a failure pauses the page", async () => {
  const page = await open("?scene=vicsek&paused=1");
  await enter(page, "agent count", "50");
  // Every particle has one speed, so this chart's values differ only by rounding.
  await choose(await folder(page, "Statistics"), "chart", "speed, mean");
  await step(page, 45);
  await frames(page);
  await page.evaluate(() => {
    const { defineComponent, defineSystem } = window.parvi;
    const Fuel = defineComponent({
      name: "fuel",
      fields: {
        left: { default: 8, slider: [0, 10], help: "" },
        grade: { default: "fine", options: ["fine", "crude"], help: "" },
      },
    });
    defineComponent({ name: "marked" });
    defineSystem({
      name: "burn",
      query: [Fuel],
      parameters: { burnRate: { default: 1, slider: [0, 5], help: "" } },
      run(world, agents, { burnRate }) {
        if (burnRate > 4) throw new Error("too hot");
        for (const agent of agents) world.store(Fuel).left[agent] -= burnRate;
      },
    });
  });
  const [name] = Object.keys((await sceneOf(page)).species);
  await (await folder(page, "Species", name)).getByRole("checkbox", { name: "has fuel" }).click();
  const systems = await folder(page, "Systems");
  expect(await systems.locator(".system", { hasText: "burn" }).innerText()).toContain("off");
  await systems.getByRole("checkbox", { name: "burn" }).click();
  await enter(systems, "burn rate", "2");
  await step(page, 1);
  await expect.poll(() => page.locator("tr", { hasText: "fuel left, mean" }).innerText()).toMatch(/\s6$/);
  await choose(await folder(page, "View"), "color by", "fuel.left");
  await expect.poll(legendOf(page)).toMatch(/0\s+fuel left\s+10/);

  await select(page, { agents: [0] });
  const selection = await folder(page, "Selection");
  await choose(selection, "fuel grade", "crude");
  await selection.getByRole("checkbox", { name: "marked" }).click();
  expect((await sceneOf(page)).agents[0].components).toEqual({
    fuel: { left: 6, grade: "crude" },
    marked: true,
  });

  const states = await folder(page, "Species", name, "States");
  await press(states, "Add a state");
  await press(states, "Add a condition");
  await choose(states, "when", "its fuel left");
  await choose(states, "test", "between");
  await enter(states, "above", "1");
  expect((await sceneOf(page)).species[name].states.state1.until).toMatchObject([
    { when: "fuel.left", above: 1, below: 7.5 },
  ]);
  await choose(states, "when", "its fuel grade");
  await choose(states, "is", "crude");
  await expect.poll(() => states.innerText()).toContain("To state1 when its fuel grade is crude.");

  await enter(systems, "burn rate", "5");
  await page.evaluate(() => window.parvi.internals.scenes.restart());
  expect((await sceneOf(page)).systems).toEqual({ burn: { enabled: true, burnRate: 5 } });
  await press(page, "Play");
  await expect.poll(() => toasts(page)).toContain('The system "burn" failed: too hot');
  expect(await page.evaluate(() => window.parvi.internals.sandbox.player.isPaused)).toBe(true);
});
