import { describe, expect, test } from "vitest";
import { Body, Mass } from "../src/components/body.ts";
import { Limits } from "../src/components/limits.ts";
import { Perception } from "../src/components/perception.ts";
import { checkScene } from "../src/scenes/check-scene.ts";
import { withValue } from "../src/scenes/paths.ts";
import { presetNames, presetScene } from "../src/scenes/presets.ts";
import { WORLD } from "../src/settings/settings.ts";
import { planStep } from "../src/simulation/stepping/plan.ts";
import { program } from "../src/systems/schedule.ts";
import { parametersOf } from "../src/world/behavior.ts";
import { fixture, isFinite4, isInside, mean, run, speed, start } from "./helpers.ts";

const { cone, ...PERCEPTION } = Perception.declaration.fields;
const TRAITS = {
  ...Body.declaration.fields,
  mass: Mass.declaration.fields.value,
  ...Limits.declaration.fields,
};

async function series(scene, samples, every, read) {
  const simulation = await start(scene);
  const values = [];
  for (let sample = 0; sample < samples; sample++) {
    await simulation.step(every);
    values.push(read(simulation.stats().species));
  }
  return values;
}

test("every preset says what to watch and what to try, and every behavior is on in one of them", () => {
  const scenes = presetNames.map((name) => checkScene(presetScene(name)).settings);
  expect(scenes.filter(({ description, page }) => !description || !page.hint)).toEqual([]);
  const shown = scenes.flatMap(({ species }) =>
    species.flatMap((each) => Object.keys(each.behaviors).filter((name) => each.behaviors[name].enabled)),
  );
  expect(program.registry.behaviors.map(({ name }) => name).filter((name) => !shown.includes(name))).toEqual(
    [],
  );
});

test("flock stays lively: neither one lattice nor one dot", async () => {
  const samples = await series("flock", 8, 450, ({ boid }) => boid);
  expect(mean(samples.map(({ polarization }) => polarization))).toBeLessThan(0.8);
  expect(Math.min(...samples.map(({ distanceMean }) => distanceMean))).toBeGreaterThan(500);
});

test("in predator-hunt prey is caught now and then, and never runs out", async () => {
  const [{ caught, count }] = await series("predator-hunt", 1, 1200, ({ boid }) => boid);
  expect(caught).toBeGreaterThan(10);
  expect(caught).toBeLessThan(300);
  expect(count).toBe(1500);
});

test("nobody leaves obstacle-pen, even with avoidance off", async () => {
  const scene = presetScene("obstacle-pen");
  scene.species.boid.behaviors.avoidObstacles.enabled = false;
  const corners = scene.obstacles.slice(0, 10).map(({ x, y }) => [x, y]);
  expect((await run(scene, 1500)).agents.filter((agent) => !isInside(agent, corners))).toEqual([]);
});

test("in maze, all thousand are through and have settled within 45 seconds", async () => {
  const { agents } = await run("maze", 2700);
  expect(agents.filter(({ x }) => x > 1160)).toHaveLength(1000);
  expect(mean(agents.map(speed))).toBeLessThan(1);
});

describe("stormi", () => {
  test("is the published model, in seconds", async () => {
    // A frame moves an agent by 0.7 v, and there are 60 in a second.
    const { scene, steps, expect: expected } = JSON.parse(fixture("cases/stormi-ten-steps.json"));
    const agents = scene.agents.map((agent) => ({ ...agent, vx: agent.vx * 42, vy: agent.vy * 42 }));
    const moved = (await run({ ...presetScene("stormi"), spawn: [], agents }, steps)).agents;
    for (const { id, x, y } of expected.agents)
      expect(Math.hypot(moved[id].x - x, moved[id].y - y)).toBeLessThan(0.02);
  });

  test("grows more polarized over time without predators", async () => {
    const scene = presetScene("stormi");
    scene.spawn.pop();
    const polarization = await series(scene, 120, 15, ({ boid }) => boid.polarization);
    expect(mean(polarization.slice(0, 8))).toBeLessThan(0.3);
    expect(mean(polarization.slice(-40))).toBeGreaterThan(0.6);
  });
});

test.each([1, 2, 3])(
  "in milling with seed %d, the milling figure holds above 0.65 once the mill has formed",
  async (seed) => {
    const milling = await series({ ...presetScene("milling"), seed }, 40, 60, ({ fish }) => fish.milling);
    expect(Math.min(...milling.slice(14))).toBeGreaterThan(0.65);
  },
);

test("milling's widest orientation zone gives a parallel school, as its hint says", async () => {
  const simulation = await start("milling");
  await simulation.step(900);
  simulation.set("species.fish.behaviors.couzin.orientation", 260);
  await simulation.step(900);
  expect(simulation.stats().species.fish.polarization).toBeGreaterThan(0.9);
});

test("vicsek's noise takes it from order to disorder", async () => {
  const polarizationAt = async (eta) => {
    const scene = presetScene("vicsek");
    scene.species.particle.behaviors.vicsek.eta = eta;
    return (await series(scene, 1, 1800, ({ particle }) => particle.polarization))[0];
  };
  expect(await polarizationAt(0.6)).toBeGreaterThan(0.8);
  expect(await polarizationAt(5)).toBeLessThan(0.1);
});

test("seekers start at rest with a target each, and all vanish with them", async () => {
  const { agents, targets } = await run("seekers", 0);
  expect(new Set(agents.map(({ target }) => target)).size).toBe(100);
  expect(targets).toHaveLength(100);
  for (const agent of agents)
    expect([speed(agent), agent.maxForce / agent.maxSpeed]).toEqual([0, expect.closeTo(60, 3)]);
  expect(await run("seekers", 1500)).toMatchObject({ agents: [], targets: [] });
});

test.each([1, 5, 100])("aviary's walls turn %d birds back", async (count) => {
  const scene = presetScene("aviary");
  scene.spawn[0].count = count;
  scene.world.border = "kill";
  expect((await run(scene, 1800)).agents).toHaveLength(count);
});

test("a behavior that no agent uses is not in the step, and neither is its sum", async () => {
  const engine = await start({
    species: { boid: { behaviors: { cohesion: {}, separation: { enabled: false } } } },
    spawn: [{ count: 9 }],
  });
  await engine.step();
  const planned = [...planStep(engine.world)].flatMap((stage) =>
    stage.system ? (stage.tasks ?? [stage]).map(({ system }) => system.name) : [],
  );
  expect([...new Set(planned)]).toEqual([
    "grid",
    "neighbors",
    "reset",
    "cohesion",
    "limiter",
    "integrator",
    "border",
    "heading",
  ]);
  expect(engine.world.counts.species[0].queries.map(({ sum }) => sum)).toEqual(["flock"]);
});

test("with every slider at either extreme, every number stays finite", async () => {
  let state = 1;
  const coin = () => {
    state = (state * 16807) % 2147483647;
    return state >> 8;
  };
  for (let round = 0; round < 60; round++) {
    // All low, all high, and then mixed.
    const pick = (choices) => choices[round < 2 ? round * (choices.length - 1) : coin() % choices.length];
    const extremes = (parameters) =>
      Object.fromEntries(
        Object.entries(parameters).map(([key, { slider, options }]) => [
          key,
          pick(slider ?? options ?? [false, true]),
        ]),
      );
    const species = () => {
      const traits = extremes(TRAITS);
      const tunings = program.registry.behaviors.map((behavior) => [
        behavior.name,
        { ...extremes(parametersOf(behavior)), enabled: round < 2 || coin() % 3 > 0 },
      ]);
      return {
        ...traits,
        maxForce: pick([0, 1500, null]),
        minSpeed: Math.min(traits.minSpeed, traits.maxSpeed),
        perception: extremes(PERCEPTION),
        combine: pick(["sum", "direction"]),
        behaviors: Object.fromEntries(tunings),
      };
    };
    const simulation = await start({
      world: extremes(WORLD),
      species: { a: species(), b: { ...species(), hunts: ["a"], catch: { prey: "respawn" } } },
      agents: ["a", "a", "b"].map((name) => ({ species: name, x: 40, y: 40 })),
      spawn: ["a", "b"].map((name) => ({
        species: name,
        count: 20,
        region: { x: 0, y: 0, width: 100, height: 100 },
      })),
      obstacles: [
        { x: 70, y: 70, radius: 5 },
        { x: 10, y: 90, x2: 40, y2: 95 },
      ],
      targets: [{ x: 40, y: 40 }],
      paths: [
        {
          points: [
            [40, 40],
            [40, 40],
            [90, 10],
          ],
          radius: pick([0, 100]),
        },
      ],
      flows: [{ kind: "vortex", x: 40, y: 40 }, { kind: "noise" }],
    });
    await simulation.step(40);
    expect(
      simulation.snapshot().agents.filter((agent) => !isFinite4(agent)),
      `round ${round}`,
    ).toEqual([]);
    const { Force } = simulation.world;
    expect(
      [...simulation.agents().rows].filter((row) => !Number.isFinite(Force.x[row] + Force.y[row])),
      `round ${round}`,
    ).toEqual([]);
    expect(Object.values(simulation.stats().species).flatMap(Object.values).filter(Number.isNaN)).toEqual([]);
  }
});

test("with couzin's sums unscaled, a wider zone of orientation gives a swarm, a torus and parallel flight", async () => {
  const figuresAt = async (orientation) => {
    const simulation = await start("milling");
    simulation.set("species.fish.behaviors.couzin", { repulsion: 8, orientation, normalize: false });
    await simulation.step(1200);
    const { polarization, milling } = simulation.stats().species.fish;
    return [polarization > 0.6, milling > 0.6];
  };
  expect([await figuresAt(8), await figuresAt(60), await figuresAt(200)]).toEqual([
    [false, false],
    [false, true],
    [true, false],
  ]);
});

describe("the lessons show what they ask about", () => {
  /** The figures once it has run for so long with one setting changed. */
  async function settled(name, path, value, steps) {
    const simulation = await start(withValue(presetScene(name), path, value));
    await simulation.step(steps);
    return Object.values(simulation.stats().species)[0];
  }

  test("each of the three rules does a thing of its own", async () => {
    const without = (rule) => settled("three-rules", `species.bird.behaviors.${rule}.weight`, 0, 1500);
    const all = await settled("three-rules", "seed", 1, 1500);
    expect((await without("separation")).nearestMean).toBeLessThan(all.nearestMean / 2);
    expect((await without("alignment")).polarization).toBeLessThan(all.polarization / 3);
    expect((await without("cohesion")).nearestMean).toBeGreaterThan(1.2 * all.nearestMean);
  });

  test("order-from-noise opens in disorder, and orders with less noise", async () => {
    expect((await settled("order-from-noise", "seed", 1, 600)).polarization).toBeLessThan(0.2);
    const calm = await settled("order-from-noise", "species.particle.behaviors.vicsek.eta", 1, 600);
    expect(calm.polarization).toBeGreaterThan(0.7);
  });

  test("in 30 seconds the widest door empties the room, and the narrowest lets fewer than half out", async () => {
    const [{ path, origin, scale, from, to }] = presetScene("door").page.lesson.controls;
    expect((await settled("door", path, origin + scale * to, 600)).count).toBe(0);
    expect((await settled("door", path, origin + scale * from, 600)).count).toBeGreaterThan(50);
  });
});
