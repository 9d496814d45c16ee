import { expect, test } from "vitest";
import { fixture, listen, start } from "./helpers.ts";
import { throughFile } from "./saving.ts";

/** How many agents each emitter makes, told apart by where they appear. */
async function madeBy(scene, seconds) {
  const simulation = await start(scene);
  const made = scene.emitters.map(() => 0);
  simulation.on("added", ({ agent }) => {
    const { x, y } = simulation.snapshot().agents.find(({ id }) => id === agent);
    made[scene.emitters.findIndex((emitter) => Math.hypot(emitter.x - x, emitter.y - y) < 30)]++;
  });
  await simulation.step(Math.round(seconds / (scene.world.dt ?? 1 / 60)));
  return made;
}

test.each([
  [[5, 5], 1 / 60, 1],
  [[5, 5], 1 / 25, 2],
  [[5, 5.1], 1 / 60, 3],
  [[3, 9], 1 / 30, 4],
  [[600, 200], 1 / 30, 5],
])("emitters of rates %j that share a limit make agents in proportion", async (rates, dt, seed) => {
  const scene = { ...JSON.parse(fixture("faults/emitters-share-limit.json")), seed };
  scene.world.dt = dt;
  for (const [index, rate] of rates.entries()) scene.emitters[index].rate = rate;
  const [first, second] = await madeBy(scene, 60);
  expect(first + second).toBeGreaterThan(150);
  expect(first / (first + second)).toBeCloseTo(rates[0] / (rates[0] + rates[1]), 1);
});

const tap = (rate) => ({ species: { a: {} }, emitters: [{ x: 50, y: 50, rate }] });

test.each([
  ["falls", (time) => 2 - time / 30, 60],
  ["rises", (time) => time / 30, 60],
  ["flickers", (time) => (Math.round(60 * time) % 2) * 0.5, 15],
])("an emitter whose rate %s makes the integral of it", async (_, rateAt, expected) => {
  const simulation = await start(tap(0));
  for (let step = 0; step < 3600; step++) {
    simulation.update("emitters", [0], { rate: rateAt(step / 60) });
    simulation.stepSync();
  }
  expect(Math.abs(simulation.snapshot().agents.length - expected)).toBeLessThanOrEqual(1);
});

test("a steady emitter keeps to the clock, and a save keeps its progress after a change", async () => {
  const simulation = await start(tap(7));
  const events = listen(simulation, "added");
  await simulation.step(100);
  expect(events.map(({ step }) => step)).toEqual(events.map((_, made) => Math.ceil(((made + 1) * 60) / 7)));
  simulation.update("emitters", [0], { rate: 1.3 });
  const loaded = await start(throughFile(simulation.snapshot()));
  for (const each of [simulation, loaded]) await each.step(200);
  expect(loaded.snapshot()).toEqual(simulation.snapshot());
});
