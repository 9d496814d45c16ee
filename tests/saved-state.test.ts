// What a save holds besides the entities' values: ids, the time, and orders that a tool may lose.
import { expect, test } from "vitest";
import { History } from "../src/simulation/history/history.ts";
import { run, solo, start } from "./helpers.ts";
import { throughFile } from "./saving.ts";

const places = [100, 200, 300].map((x) => ({ x, y: 50 }));

test.each(["obstacles", "targets", "emitters"])("%s keep their ids across a save", async (kind) => {
  const whole = await start(solo({}, { [kind]: [...places, { x: 400, y: 50 }] }));
  whole.remove({ [kind]: [0, 3] });
  const loaded = await start(throughFile(whole.snapshot()));
  loaded.update(kind, [1], { y: 7 });
  expect(loaded.snapshot()[kind]).toMatchObject([{ x: 200, y: 7 }, places[2]]);
  expect(loaded.add({ [kind]: [places[0]] })[kind]).toEqual([4]);
});

test("a file refers to targets by place, and its lists may be edited after the save", async () => {
  const whole = await start(solo({}, { targets: places, agents: [{ x: 0, y: 0, target: 2 }] }));
  whole.remove({ targets: [0] });
  const saved = whole.snapshot();
  expect(saved.agents[0].target).toBe(1);
  expect(await run(saved, 0)).toEqual(saved);
  const longer = await run({ ...saved, targets: [...saved.targets, places[0]] }, 0);
  expect(longer.sceneryIds).toEqual({ targets: { ids: [1, 2, 3], nextId: 4 } });
  await expect(start({ ...saved, targets: [places[0]] })).rejects.toThrow(
    "agents.0.target: there is no target 1",
  );
  const sceneryIds = { targets: { ids: [2, 2], nextId: 3 } };
  await expect(start({ ...saved, sceneryIds })).rejects.toThrow("ids.1: must be above the id before it");
});

test("time goes on from where it was when dt changes: in a run, a save and a rewind", async () => {
  const whole = await start(solo({ behaviors: { wander: {} } }, { spawn: [{ count: 2 }] }));
  const history = new History(whole);
  await whole.step(600);
  const saved = whole.snapshot();
  whole.set("world.dt", 1 / 120);
  await whole.step(120);
  expect(whole.stats().time).toBe(11);
  expect(await run({ ...saved, world: { ...saved.world, dt: 1 / 120 } }, 120)).toEqual(whole.snapshot());
  whole.set("world.dt", 0.007);
  await whole.step(50);
  const loaded = await start(throughFile(whole.snapshot()));
  await Promise.all([whole.step(50), loaded.step(50)]);
  expect(loaded.snapshot()).toEqual(whole.snapshot());
  expect(loaded.stats().time).toBeCloseTo(11.7, 10);
  await history.seek(660);
  expect(whole.stats().time).toBe(10.5);
});

function sortKeys(value) {
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map(sortKeys);
  return Object.fromEntries(
    Object.keys(value)
      .sort()
      .map((key) => [key, sortKeys(value[key])]),
  );
}

test("a save whose keys are sorted starts new agents in the same state, and goes on to the same bits", async () => {
  const whole = await start({
    world: { width: 300, height: 300 },
    species: {
      wolf: { hunts: ["sheep", "goat"], behaviors: { chase: {} } },
      sheep: { states: { graze: { maxSpeed: 9 }, bolt: {} } },
      goat: {},
    },
    spawn: ["wolf", "sheep", "goat"].map((species) => ({ species, count: 60 })),
  });
  const loaded = await start(sortKeys(whole.snapshot()));
  for (const simulation of [whole, loaded]) {
    simulation.add({ spawn: [{ species: "sheep", count: 1 }] });
    await simulation.step(40);
  }
  expect(loaded.snapshot().agents.at(-1).state).toBe("graze");
  expect(loaded.snapshot()).toEqual(whole.snapshot());
});

test("a species may name its starting state", async () => {
  const states = { graze: {}, bolt: {} };
  expect((await run(solo({ states, state: "bolt" }, { spawn: [{ count: 1 }] }), 0)).agents[0].state).toBe(
    "bolt",
  );
  await expect(start(solo({ states, state: "blot" }))).rejects.toThrow(/boid.state: unknown state "blot"/);
});

test("an edit is refused where a scene would be, or where it could have no effect", async () => {
  const simulation = await start(
    solo(
      {},
      {
        obstacles: places,
        paths: [
          {
            points: [
              [0, 0],
              [9, 9],
            ],
          },
        ],
      },
    ),
  );
  const before = simulation.snapshot();
  expect(() => simulation.update("obstacles", [0], { x2: 300 })).toThrow("y2: is missing: a wall needs both");
  expect(() => simulation.update("paths", [0], { species: ["bird"] })).toThrow('unknown species "bird"');
  for (const path of ["species.boid.caught", "time", "step"])
    expect(() => simulation.set(path, 3)).toThrow(`${path}: is not a setting`);
  expect(simulation.snapshot()).toEqual(before);
});

test("sight is centered on the velocity, so one that turns on the spot sees all round", async () => {
  const sees = async (vx) => {
    const species = { perception: { fov: 20 }, maxTurnRate: 1, behaviors: { cohesion: {} } };
    const simulation = await start(
      solo(species, {
        agents: [
          { x: 50, y: 0, vx, heading: 0 },
          { x: 30, y: 0 },
        ],
      }),
    );
    await simulation.step();
    return simulation.world.Neighborhood.flock.count[simulation.agents().rows[0]];
  };
  expect([await sees(0), await sees(-5), await sees(5)]).toEqual([1, 1, 0]);
});

test.each([
  ["maxSpeed", (value) => ({ maxSpeed: value })],
  ["perception.fov", (value) => ({ perception: { fov: value } })],
  ["components.energy.meal", (value) => ({ components: { energy: { meal: value } } })],
])(
  "an agent's own %s outlasts its species' passing through the same value, and a save",
  async (key, entry) => {
    const agents = [
      { x: 0, y: 0, ...entry(100) },
      { x: 0, y: 9 },
      { x: 9, y: 0 },
    ];
    let simulation = await start(solo({ components: { energy: {} } }, { agents }));
    for (const value of [120, 100, 90, 80]) {
      simulation.set(`species.boid.${key}`, value);
      if (value === 90) simulation.update("agents", [2], entry(90));
      simulation = await start(throughFile(simulation.snapshot()));
    }
    const [own, heir, given] = simulation.snapshot().agents;
    expect([own, given]).toMatchObject([entry(100), entry(90)]);
    expect(heir).toEqual(
      (await run(solo({ components: { energy: {} }, ...entry(80) }, { agents }), 0)).agents[1],
    );
    expect([own.own, given.own]).toEqual([undefined, undefined]);
  },
);
