import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { HalfPlanes } from "../src/math/half-planes.ts";
import { explain } from "../src/simulation/reports/explain.ts";
import { allWithin, blocks, circle, corridor, follow, ring, tightest } from "./crowd-scenes.ts";
import { dice, distance, fixture, mean, run, solo, speed, start, watch } from "./helpers.ts";

const fault = (name) => JSON.parse(fixture(`faults/${name}.json`));
const isEmpty = (engine) => engine.agents().rows.length === 0;
const avoiding = { perception: { radius: 150 }, behaviors: { arrive: {}, avoidCollisions: {} } };
/** 5.7 px between bodies of radius 3. */
const APART = 0.95;

test("the permitted velocity is no further from the wanted one than any on a fine lattice", () => {
  const share = fc.integer({ min: 0, max: 999 }).map((value) => value / 1000);
  const property = fc.property(fc.array(fc.tuple(share, share), { maxLength: 8 }), share, (list, turns) => {
    const planes = list.map(([angle, depth]) => [Math.cos(7 * angle), Math.sin(7 * angle), 0.3 - depth]);
    const wanted = { x: 0.9 * Math.cos(7 * turns), y: 0.9 * Math.sin(7 * turns) };
    const isPermitted = ({ x, y }) =>
      Math.hypot(x, y) <= 1 + 1e-9 &&
      planes.every(([normalX, normalY, bound]) => normalX * x + normalY * y >= bound - 1e-9);
    const lattice = Array.from({ length: 41 * 41 }, (_, index) => ({
      x: (index % 41) / 20 - 1.001,
      y: Math.floor(index / 41) / 20 - 1.002,
    }));
    const nearest = Math.min(...lattice.filter(isPermitted).map((point) => distance(point, wanted)));
    const solver = Object.assign(new HalfPlanes(8), {
      count: planes.length,
      radius: 1,
      wantedX: wanted.x,
      wantedY: wanted.y,
    });
    for (const [index, [normalX, normalY, bound]] of planes.entries())
      Object.assign(solver.list[index], { normalX, normalY, bound });
    const isMet = solver.solve();
    expect(isPermitted(solver)).toBe(isMet);
    expect(isMet ? distance(solver, wanted) : Infinity).toBeLessThanOrEqual(nearest + 1e-9);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

describe("avoidCollisions", () => {
  const coasting = { maxForce: null, perception: { radius: 150 }, behaviors: { avoidCollisions: {} } };
  const headOn = (second, first = coasting) => ({
    world: { border: "open" },
    species: { first, second },
    agents: [
      { species: "first", x: 0, y: 0, vx: 50 },
      { species: "second", x: 100, y: 0, vx: -50 },
    ],
  });

  test("shares the change with one that avoids, and makes all of it for one that does not", async () => {
    // The relative velocity of 100 moves onto a tangent that passes 12 from a center 100 away.
    // Keeping right adds a few hundredths.
    const whole = 12 * Math.sqrt(1 - 0.12 ** 2);
    const sideways = async (second) => (await run(headOn(second), 1)).agents.map(({ vy }) => vy);
    expect(await sideways(coasting)).toEqual([expect.closeTo(whole / 2, 1), expect.closeTo(-whole / 2, 1)]);
    expect(await sideways({})).toEqual([expect.closeTo(whole, 1), 0]);
  });

  test.each([5, 20, 160])("passes a head-on agent at %d px/s, with the clearance", async (vx) => {
    const agents = [
      { x: 0, y: 0, vx },
      { x: 30 + vx, y: 0, vx: -vx },
    ];
    const scene = solo({ ...coasting, maxForce: 400 }, { agents });
    const [first, second] = await watch(scene, 400, (pair) =>
      expect(distance(...pair)).toBeGreaterThan(11.5),
    );
    expect(first.x).toBeGreaterThan(second.x);
  });

  test("keeps to the force budget, and the inspector shows the force that it adds", async () => {
    const scene = headOn(
      {},
      { ...avoiding, maxForce: 90, behaviors: { arrive: { weight: 0.1 }, avoidCollisions: {} } },
    );
    const engine = await start({ ...scene, targets: [{ x: 900, y: 0 }] });
    const points = [];
    let explanation;
    engine.stepper.onDecided = () => {
      explanation = explain(engine.world, 0, (name) => ({
        point: (...place) => points.push([name, ...place]),
      }));
    };
    await engine.step();
    const { forces, total } = explanation;
    const [agent] = engine.snapshot().agents;
    expect(forces.map(({ name }) => name)).toEqual(["arrive", "avoidCollisions"]);
    expect(points).toContainEqual(["avoidCollisions", 100, 0]);
    expect(Math.hypot(total.x, total.y)).toBeCloseTo(90, 6);
    expect([forces[0].x + forces[1].x, forces[0].y + forces[1].y]).toEqual(
      [total.x, total.y].map((part) => expect.closeTo(part, 6)),
    );
    expect([agent.vx - 50, agent.vy]).toEqual([total.x, total.y].map((part) => expect.closeTo(part / 60, 4)));
  });

  test("lets four that meet at right angles pass", async () => {
    const scene = fault("four-way");
    const { time, least } = await follow(await start(scene), 20, allWithin(scene, 3));
    expect(time).toBeLessThan(10);
    expect(least).toBeGreaterThan(APART);
  });

  test.each([
    [2, 1 / 60, 0],
    [3, 1 / 120, 1],
    [4, 0.05, 0.3],
    [8, 1 / 60, 0],
    [12, 1 / 60, 0],
    [24, 1 / 60, 0.1],
  ])("resolves a symmetric meeting of %d, at a time step of %f", async (count, dt, turn) => {
    const scene = ring(count, 300, avoiding, { dt, turn });
    const { time, least } = await follow(await start(scene), 20, allWithin(scene, 3));
    expect(time).toBeLessThan(12);
    expect(least).toBeGreaterThan(APART);
  });

  const row = (count, gap, angle, dt) => {
    const turned = (x, y) => ({
      x: x * Math.cos(angle) - y * Math.sin(angle),
      y: x * Math.sin(angle) + y * Math.cos(angle),
    });
    const standing = Array.from({ length: count }, (_, index) => ({
      species: "b",
      ...turned(0, (index - (count - 1) / 2) * gap),
    }));
    return {
      world: { border: "open", dt },
      species: fault("standing-row").species,
      agents: [{ species: "a", ...turned(-400, 0) }, ...standing],
      targets: [turned(300, 0)],
    };
  };
  test.each([
    ["three", fault("standing-row")],
    ["two, aimed between them", row(2, 8, 0, 1 / 60)],
    ["nine, at a slant and a long time step", row(9, 7, 2, 0.05)],
    ["twenty", row(20, 10, 4, 1 / 60)],
    [
      "nine that reaches a wall",
      { ...row(9, 7, 0, 1 / 60), obstacles: [{ x: -500, y: 36, x2: 500, y2: 36 }] },
    ],
  ])("goes round a standing row of %s", async (_, scene) => {
    const hasArrived = (engine) => distance(engine.snapshot().agents[0], scene.targets[0]) < 3;
    const { time, least } = await follow(await start(scene), 20, hasArrived);
    expect(time).toBeLessThan(12);
    expect(least).toBeGreaterThan(APART);
  });

  test.each([
    [30, 1 / 60, {}],
    [12, 0.05, { radius: 8 }],
    [80, 0.05, {}],
    [30, 1 / 30, { behaviors: { seek: {}, avoidCollisions: {} } }],
    [50, 1 / 30, { solid: true, behaviors: { navigate: {}, avoidCollisions: {} } }],
  ])("settles a crowd of %d around one point, at a time step of %f, with %j", async (count, dt, traits) => {
    const scene = fault("avoid-jiggle");
    scene.world.dt = dt;
    scene.spawn[0].count = count;
    Object.assign(scene.species.a, traits);
    const engine = await start(scene);
    await engine.step(Math.round(25 / dt));
    const speeds = [];
    for (let sample = 0; sample < 10; sample++) {
      await engine.step(Math.round(1 / dt));
      speeds.push(...engine.snapshot().agents.map(speed));
    }
    expect(mean(speeds)).toBeLessThan(1);
    expect(tightest(engine)).toBeGreaterThan(APART);
    // Twice the radius of a disc that holds them all at their clearance.
    const furthest = (2 * (traits.radius ?? 3) + 6) * Math.sqrt(count);
    for (const agent of engine.snapshot().agents)
      expect(distance(agent, scene.targets[0])).toBeLessThan(furthest);
  });
});

describe("solid bodies that navigate and avoid", () => {
  test.each([
    [20, 1 / 60, { x: 1100, y: 450 }, 6],
    [16, 1 / 30, { x: 830, y: 450 }, 6],
    [18, 0.05, { x: 850, y: 100 }, 0],
  ])("all get through a door of %d, at a time step of %f, to %j", async (width, dt, target, clearance) => {
    const scene = { ...fault("door"), targets: [target] };
    scene.world.dt = dt;
    scene.obstacles[0].y2 = 450 - width / 2;
    scene.obstacles[1].y = 450 + width / 2;
    scene.species.a.behaviors.avoidCollisions = { clearance };
    expect((await follow(await start(scene), 40, isEmpty)).time).toBeLessThan(40);
  });

  const solid = { solid: true, maxSpeed: 60, behaviors: { navigate: {}, avoidCollisions: {} } };

  test("get on through traffic that has no room for their clearance", async () => {
    // At their clearance they would cover half of the ground, and their bodies cover an eighth.
    const roll = dice(1);
    const agents = Array.from({ length: 400 }, (_, target) => ({
      x: 15 * (target % 20) + roll(0, 7),
      y: 15 * Math.floor(target / 20) + roll(0, 7),
      target,
    }));
    const targets = agents.map(({ x, y }) => {
      const angle = roll(0, 2 * Math.PI);
      return { x: x + 1000 * Math.cos(angle), y: y + 1000 * Math.sin(angle) };
    });
    const engine = await start({ world: { border: "open" }, species: { solid }, agents, targets });
    const { least } = await follow(engine, 1);
    const gains = engine.snapshot().agents.map((agent, index) => 1000 - distance(agent, targets[index]));
    // Alone, each would gain 55.
    expect(mean(gains)).toBeGreaterThan(36);
    expect(least).toBeGreaterThan(0.99);
  });

  test("keep their whole clearance where only two meet", async () => {
    const scene = ring(2, 100, solid);
    const { time, least } = await follow(await start(scene), 10, allWithin(scene, 3));
    expect(time).toBeLessThan(10);
    expect(least).toBeGreaterThan(11.5 / 6);
  });

  // The RVO2 library takes 906 s and 954 s.
  test.each([
    ["circle", circle({ clearance: 0 }), 1.5, 540],
    ["blocks", blocks({ clearance: 0 }), 20, 540],
  ])("all arrive in RVO2's %s in nine minutes", async (_, scene, reach, seconds) => {
    const { time, least } = await follow(await start(scene), seconds, allWithin(scene, reach));
    expect(time).toBeLessThanOrEqual(seconds);
    expect(least).toBeGreaterThan(0.9);
  });

  test.each([
    [16, 4],
    [30, 15],
    [60, 40],
  ])("pass in a corridor %d wide, %d each way", async (width, count) => {
    const walker = {
      solid: true,
      maxSpeed: 80,
      behaviors: { navigate: { removeWithin: 100 }, avoidCollisions: {} },
    };
    const engine = await start(corridor(width, count, walker));
    await engine.step(10);
    const { time, least } = await follow(engine, 40, isEmpty);
    // The longest way takes 14 s with nobody in it.
    expect(time).toBeLessThan(28);
    expect(least).toBeGreaterThan(0.9);
  });
});

test("in crossing, both crowds keep moving, and sort themselves into lanes", async () => {
  const engine = await start("crossing");
  await engine.step(1200);
  const { agents } = engine.snapshot();
  expect(mean(agents.map((agent) => speed(agent) / (agent.maxSpeed ?? 80)))).toBeGreaterThan(0.7);
  const nearestTo = (agent) =>
    agents.reduce((best, other) =>
      other !== agent && (best === agent || distance(agent, other) < distance(agent, best)) ? other : best,
    );
  expect(mean(agents.map((agent) => Number(nearestTo(agent).species === agent.species)))).toBeGreaterThan(
    0.7,
  );
});
