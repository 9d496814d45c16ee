// Random scenes with every feature, users' code at any place in the schedule, and edits between steps. The other kernel,
// other thread counts, an exposed bitECS world and a save taken midway all give the same agents and events.
// MIXTURES=3000 tries more of them, and MIXTURES_SEED others.
import fc from "fast-check";
import { expect, test } from "vitest";
import * as parvi from "../../dist/lib/index.js";
import { EVENT_TYPES } from "../../dist/lib/world/outcome.js";
import { edit, scene } from "./mixtures.ts";

const PLUGIN = new URL("mixture-plugin.mjs", import.meta.url);
const options = { plugins: [PLUGIN], threads: 1 };
await (await parvi.createSimulation("aviary", options)).dispose();
const { Charge, PLACES } = globalThis.mixturePlugin;

const ACTS = [
  (world, agent) => world.remove(agent),
  (world, agent) =>
    world.push(
      agent,
      world.raycast([150, 100], [400, 90])?.distance ?? 50,
      9 * world.within([150, 100], 80).length,
    ),
  (world, agent) =>
    world.spawn({ species: world.species(agent), x: 99 * world.random(), y: 9, maxSpeed: 160 }),
  (world, agent) => world.addComponent(agent, Charge),
  (world, agent) => world.removeComponent(agent, Charge),
  (world, agent) => world.addComponent(agent, parvi.Solid),
  (world, agent) => world.addComponent(agent, parvi.TurnLimit),
  (world, agent) => world.setTarget(agent, world.entity(1, "targets") === undefined ? null : 1),
  (world, agent) => world.state(agent) && world.setState(agent, "alert"),
  ...["cohesion", "followPath", "navigate", "offsetPursuit", "avoidCollisions", "evade"].map(
    (name) => (world, agent) => world.setBehavior(agent, name, !world.hasBehavior(agent, name)),
  ),
  (world, agent) =>
    add(world, parvi.Position, "x", agent, 3 * world.flockmates(agent).length + world.events.length),
  (world, agent) => add(world, parvi.Velocity, "y", agent, world.store(parvi.Previous).x[agent] / 9),
  (world, agent) => add(world, parvi.Heading, "angle", agent, 20),
  (world, agent) => add(world, parvi.Limits, "maxSpeed", agent, 5),
  (world, agent) => add(world, parvi.Perception, "radius", agent, 5),
  (world) => add(world, parvi.Position, "y", world.entity(0, "targets"), 9),
];

function add(world, component, field, entity, amount) {
  if (entity !== undefined) world.store(component)[field][entity] += amount;
}

for (const after of PLACES)
  parvi.defineSystem({
    name: `${after}Serial`,
    after,
    run(world, agents) {
      for (const agent of agents) ACTS[Math.floor(world.random(agent) * 30 * ACTS.length)]?.(world, agent);
    },
  });

/** Takes steps and makes edits, and notes every event and every refusal. */
async function play(simulation, rounds) {
  const log = [];
  const stops = EVENT_TYPES.map((type) => simulation.on(type, (event) => log.push([type, event])));
  for (const [steps, [method, ...inputs]] of rounds) {
    await simulation.step(steps);
    try {
      log.push(simulation[method](...inputs));
    } catch (error) {
      if (!(error instanceof parvi.SceneError)) throw error;
      log.push(error.message);
    }
  }
  await simulation.step(3);
  for (const stop of stops) stop();
  return { log, scene: JSON.parse(JSON.stringify(simulation.snapshot())) };
}

test("every mixture gives one result", { timeout: 0 }, async () => {
  const rounds = fc.array(fc.tuple(fc.nat(8), edit), { minLength: 1, maxLength: 4 });
  let events = 0;
  const property = fc.asyncProperty(
    scene(PLACES),
    rounds,
    rounds,
    fc.integer({ min: 0, max: 5 }),
    async (start, early, late, dice) => {
      const whole = await parvi.createSimulation(start, options);
      const first = await play(whole, early);
      const second = await play(whole, late);
      await whole.dispose();
      events += second.log.length - late.length;

      const loaded = await parvi.createSimulation(first.scene, options);
      expect(await play(loaded, late), "after a save").toEqual(second);
      await loaded.dispose();

      // Workers take a while to start, so they get a share of the scenes.
      const threads = dice < 2 ? dice + 2 : 1;
      const other = await parvi.createSimulation(start, {
        ...options,
        threads,
        kernel: dice === 0 ? "simd" : "scalar",
      });
      if (dice % 2 === 1) other.store(parvi.Heading);
      expect([await play(other, early), await play(other, late), other.threads]).toEqual([
        first,
        second,
        threads,
      ]);
      await other.dispose();
    },
  );
  await fc.assert(property, {
    seed: Number(process.env.MIXTURES_SEED ?? 1),
    numRuns: Number(process.env.MIXTURES ?? 24),
    endOnFailure: true,
  });
  expect(events).toBeGreaterThan(40);
});
