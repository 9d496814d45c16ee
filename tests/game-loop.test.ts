// What a game asks of the library on each frame: steps, in-between places, pushes and orders.
import { expect, test } from "vitest";
import { leadingTo } from "../src/simulation/edits/state-edits.ts";
import { box, distance, listen, ROOM, solo, speed, start, WALKER } from "./helpers.ts";
import { throughFile } from "./saving.ts";

const first = (simulation) => simulation.snapshot().agents[0];

test("stepSync gives what step does", async () => {
  const [sync, awaited] = [await start("castle"), await start("castle")];
  sync.stepSync(30);
  await awaited.step(30);
  expect(sync.snapshot()).toEqual(awaited.snapshot());
  expect(sync.time).toBeCloseTo(0.5, 9);
});

test("at 144 Hz a body moves evenly, across a wrapping edge too, and faces its way", async () => {
  const simulation = await start(
    solo({}, { world: { ...ROOM, border: "wrap" }, agents: [{ x: 50, y: 380, vy: 144 }] }),
  );
  simulation.stepSync();
  const places = Array.from({ length: 60 }, () => {
    const { rows, y, heading } = simulation.agents(simulation.advanceSync(1 / 144));
    expect(heading[rows[0]]).toBeCloseTo(90, 3);
    return y[rows[0]];
  });
  for (const [index, y] of places.slice(1).entries())
    expect((y - places[index] + 400) % 400).toBeCloseTo(1, 2);
});

test("a slightly negative frame time is 0, and dispose lets a pending advance resolve", async () => {
  const simulation = await start("flock");
  expect([simulation.advanceSync(-0.004), simulation.time]).toEqual([0, 0]);
  expect(() => simulation.advanceSync(-5)).toThrow(/seconds/);
  const pending = simulation.advance(0.2);
  await simulation.dispose();
  expect(await pending).toBeTypeOf("number");
});

test("a push passes maxSpeed, carries a quarter second's way, outlasts a save, and stops at a wall", async () => {
  const agents = [
    { x: 100, y: 50 },
    { x: 100, y: 150, mass: 2 },
    { x: 100, y: 300 },
  ];
  const simulation = await start(
    solo(
      { maxSpeed: 50, radius: 5 },
      { world: ROOM, agents, obstacles: [{ points: box(150, 250, 1, 100) }] },
    ),
  );
  const hits = listen(simulation, "hit");
  simulation.push([0, 1, 2], 800, 0);
  simulation.stepSync(2);
  expect(speed(first(simulation))).toBeGreaterThan(600);
  const loaded = await start(throughFile(simulation.snapshot()));
  for (const each of [simulation, loaded]) each.stepSync(240);
  expect(loaded.snapshot()).toEqual(simulation.snapshot());
  expect(simulation.snapshot().agents.map(({ x, vx }) => [Math.round(x), Math.round(Math.abs(vx))])).toEqual([
    [300, 0],
    [200, 0],
    [145, 0],
  ]);
  expect(hits).toMatchObject([{ agent: 2, obstacle: 0 }]);
});

test("eight solid bodies along two waypoints arrive sixteen times", async () => {
  const targets = [
    { x: 300, y: 100, within: 30, next: 1 },
    { x: 500, y: 300, within: 30 },
  ];
  const spawn = [{ count: 8, region: { x: 20, y: 20, width: 80, height: 200 } }];
  const simulation = await start(
    solo({ ...WALKER, solid: true, target: 0 }, { world: ROOM, targets, spawn }),
  );
  const events = listen(simulation, "arrived");
  await simulation.step(900);
  expect(events.map(({ agent, target }) => `${agent} ${target}`).sort()).toEqual(
    [...Array(8).keys()].flatMap((agent) => [`${agent} 0`, `${agent} 1`]),
  );
});

test("a target goes with its agent and stays where that one ended, and an emitter hands out its target", async () => {
  const simulation = await start({
    world: ROOM,
    species: { hero: {}, orc: WALKER },
    agents: [{ species: "hero", x: 400, y: 100, vy: 60 }],
    targets: [{ x: 20, y: 20 }, { agent: 0 }],
    emitters: [{ species: "orc", x: 50, y: 50, rate: 60, limit: 1, target: 1 }],
  });
  await simulation.step(60);
  simulation.remove({ agents: [0] });
  await simulation.step(400);
  expect(distance(simulation.snapshot().targets[1], { x: 400, y: 160 })).toBeLessThan(0.01);
  expect(distance(first(simulation), { x: 400, y: 160 })).toBeLessThan(5);
});

test("a state's target and speed give way again to the agent's own", async () => {
  const states = {
    patrol: {},
    chase: { target: 2, maxSpeed: 200, until: [leadingTo("patrol", { when: "always", for: 1 })] },
  };
  const targets = [
    { x: 100, y: 100 },
    { x: 100, y: 300 },
    { x: 550, y: 200 },
  ];
  const simulation = await start(
    solo(
      { ...WALKER, target: 0, states },
      { world: ROOM, targets, agents: [{ x: 200, y: 200, target: 1, maxSpeed: 70 }] },
    ),
  );
  simulation.update("agents", [0], { state: "chase" });
  await simulation.step(30);
  expect(first(simulation).vx).toBeCloseTo(200, 0);
  const loaded = await start(throughFile(simulation.snapshot()));
  await loaded.step(400);
  expect(first(loaded)).toMatchObject({ state: "patrol", target: 1, maxSpeed: 70 });
  expect(distance(first(loaded), targets[1])).toBeLessThan(5);
});

test("null gives an agent its species' value again, and from then on it follows the species", async () => {
  const simulation = await start(solo({ maxSpeed: 90 }, { agents: [{ x: 0, y: 0, vx: 500, maxSpeed: 30 }] }));
  simulation.update("agents", [0], { maxSpeed: null });
  simulation.set("species.boid.maxSpeed", 120);
  simulation.stepSync();
  expect(first(simulation).vx).toBe(120);
});

test("a species' target is not its agents' own, so a state's holds across a save", async () => {
  const states = { patrol: {}, chase: { target: 1 } };
  const targets = [
    { x: 100, y: 100 },
    { x: 500, y: 300 },
  ];
  const simulation = await start(
    solo({ ...WALKER, target: 0, states }, { world: ROOM, targets, agents: [{ x: 200, y: 200 }] }),
  );
  simulation.update("agents", [0], { state: "chase" });
  const loaded = await start(throughFile(simulation.snapshot()));
  await loaded.step(300);
  expect(distance(first(loaded), targets[1])).toBeLessThan(5);
});

test("a state whose target is gone leaves an agent its own", async () => {
  const targets = [
    { x: 100, y: 100 },
    { x: 500, y: 300 },
  ];
  const simulation = await start(
    solo({ states: { patrol: {}, chase: { target: 0 } } }, { targets, agents: [{ x: 0, y: 0, target: 1 }] }),
  );
  simulation.remove({ targets: [0] });
  simulation.update("agents", [0], { state: "chase" });
  expect(first(simulation).target).toBe(0);
});

test("a player whose velocity is set on each frame is pushed as far as anyone", async () => {
  const simulation = await start(solo({}, { agents: [{ x: 100, y: 100 }] }));
  simulation.push([0], 400, 0);
  for (let frame = 0; frame < 180; frame++) {
    simulation.update("agents", [0], { vx: 0, vy: 20 });
    simulation.stepSync();
  }
  expect(distance(first(simulation), { x: 200, y: 160 })).toBeLessThan(0.1);
});
