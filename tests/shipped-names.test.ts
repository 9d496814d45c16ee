// In a file of its own, because it replaces the definitions that the presets use.
import { expect, test } from "vitest";
import { defineBehavior, defineComponent, defineSystem } from "../src/index.ts";
import { presetScene } from "../src/scenes/presets.ts";
import { run, solo } from "./helpers.ts";

const number = (value) => ({ default: value, slider: [0, 50], help: "" });
const steer = (_agent, _parameters, force) => force.set(60, 0);

test("a user's own energy and metabolism take the place of the shipped ones, once", async () => {
  await run("ecosystem", 2);
  const Energy = defineComponent({ name: "energy", fields: { joules: number(7) } });
  const metabolism = {
    name: "metabolism",
    after: "integrator",
    query: [Energy],
    parameters: { gain: number(1) },
    run(world, entities, { gain }) {
      for (const entity of entities) world.store(Energy).joules[entity] += gain;
    },
  };
  defineSystem(metabolism);
  const scene = solo(
    { components: { energy: {} } },
    { spawn: [{ count: 1 }], systems: { metabolism: { gain: 2 } } },
  );
  expect((await run(await run(scene, 1), 2)).agents[0].components).toEqual({ energy: { joules: 13 } });
  expect(() => defineSystem(metabolism)).toThrow(/is taken/);
  expect(() => defineComponent({ name: "energy" })).toThrow(/is taken/);
});

test.each(["herd", "births"])("a user's behavior may be called %s", async (name) => {
  defineBehavior({ name, steer });
  const scene = solo({ behaviors: { [name]: {} } }, { agents: [{ x: 0, y: 0 }] });
  expect((await run(scene, 1)).agents[0].vx).toBe(1);
});

test("a user's system may be called headway, and the behavior goes on working beside it", async () => {
  const before = (await run("evacuation", 10)).agents;
  let runs = 0;
  defineSystem({ name: "headway", after: "integrator", query: [], run: () => void runs++ });
  expect((await run({ ...presetScene("evacuation"), systems: { headway: {} } }, 10)).agents).toEqual(before);
  expect(runs).toBe(10);
});

test("couzin stays taken", () => {
  expect(() => defineBehavior({ name: "couzin", steer })).toThrow(/is taken/);
});
