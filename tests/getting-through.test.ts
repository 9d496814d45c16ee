// Bodies reach the targets that they can reach. `ROOMS=500 npx vitest run getting-through` tries many more.
import { describe, expect, test } from "vitest";
import {
  allWithin,
  deadEnd,
  dungeon,
  horde,
  parkedDungeon,
  randomRooms,
  squad,
  streams,
} from "./crowd-scenes.ts";
import { box, fixture, listen, speed, start } from "./helpers.ts";
import { throughFile } from "./saving.ts";

const fault = (name) => JSON.parse(fixture(`faults/${name}.json`));
const isEmpty = (engine) => engine.agents().rows.length === 0;

/** Infinity if it is not done in time. */
async function timeUntil(scene, seconds, isDone) {
  const engine = await start(scene);
  while (!isDone(engine) && engine.time < seconds) engine.stepSync(10);
  return isDone(engine) ? engine.time : Infinity;
}

/** The same scene upside down. */
function mirrored(scene) {
  const { height } = scene.world;
  const flip = (entry) => ({
    ...entry,
    y: height - entry.y,
    ...("y2" in entry && { y2: height - entry.y2 }),
  });
  const lists = ["agents", "targets", "obstacles"].map((key) => [key, (scene[key] ?? []).map(flip)]);
  return { ...scene, ...Object.fromEntries(lists) };
}

const withStep = (scene, dt) => ({ ...scene, world: { ...scene.world, dt } });
const variantsOf = (scene) => [
  scene,
  mirrored(scene),
  withStep(scene, 1 / 25),
  withStep(mirrored(scene), 1 / 120),
];

const hasFirstLeft = (engine) => engine.world.Id.value[engine.agents().rows[0]] !== 0;

test.each([
  ["turn-limit-orbit", 5, () => isEmpty],
  ["turn-limit-spiral", 6, ({ targets }) => allWithin({ agents: [{ target: 0 }], targets }, 6)],
  ["latecomer-circles-block", 10, (scene) => allWithin(scene, 6)],
  ["corridor-standoff", 15, () => isEmpty],
  ["avoid-obstacles-shuts-door", 5, () => isEmpty],
  ["no-overtaking", 14, () => hasFirstLeft],
])("%s is done within %d s, mirrored and at other time steps too", async (name, seconds, goalOf) => {
  for (const scene of variantsOf(fault(name)))
    expect(await timeUntil(scene, seconds, goalOf(scene))).toBeLessThan(Infinity);
});

test("five each way pass one door, whatever the seed", async () => {
  for (let seed = 1; seed <= 8; seed++)
    expect(
      await timeUntil(withStep({ ...fault("two-way-door"), seed }, seed % 2 ? 1 / 60 : 1 / 30), 20, isEmpty),
    ).toBeLessThan(Infinity);
});

test.each(["turn-limit-orbit", "turn-limit-spiral"])(
  "in %s, a target anywhere near is reached",
  async (name) => {
    for (const distance of [15, 40, 76, 120]) {
      for (let angle = 0; angle < 6.2; angle += 0.7) {
        const scene = {
          ...fault(name),
          targets: [{ x: 400 + distance * Math.cos(angle), y: 300 + distance * Math.sin(angle) }],
        };
        scene.agents[0].target = 0;
        expect(await timeUntil(scene, 10, allWithin(scene, 6))).toBeLessThan(Infinity);
      }
    }
  },
);

test("a body that is pushed along has at most its top speed as its velocity, though it moves faster", async () => {
  const engine = await start(fault("pushed-past-max-speed"));
  await engine.step(300);
  const [slow] = engine.snapshot().agents;
  expect(speed(slow)).toBeLessThanOrEqual(30.001);
  expect(slow.x - 100).toBeGreaterThan(30 * 5);
});

describe("solid bodies that navigate and avoid all arrive", () => {
  const rooms = Number(process.env.ROOMS ?? 12);
  const seeds = (share) => Array.from({ length: Math.ceil(rooms * share) }, (_, index) => index + 1);
  test.each([
    ...seeds(1).map((seed) => ["random rooms", seed, randomRooms, 60]),
    // In these five, bodies get cornered or have their targets in a doorway.
    ...[...seeds(1), 51, 53, 206, 454, 465].map((seed) => ["a dungeon", seed, dungeon, 90]),
    // In the last of each, three have to change places, or one is cornered in a bend.
    ...[...seeds(1 / 2), 49].map((seed) => [
      "a dungeon where they park in the corridors",
      seed,
      parkedDungeon,
      400,
    ]),
    ...[...seeds(1 / 2), 29].map((seed) => ["a dead end", seed, deadEnd, 400]),
    ...seeds(1 / 4).map((seed) => ["a tight grid", seed, squad, 40]),
    ...seeds(1 / 6).map((seed) => ["two streams that park", seed, streams, 60]),
  ])("in %s, seed %d", async (_, seed, make, seconds) => {
    const scene = make(seed);
    expect(await timeUntil(scene, seconds, allWithin(scene, 6))).toBeLessThan(Infinity);
  });

  test.each(seeds(1 / 12))("as a horde through one-body corridors, seed %d", async (seed) => {
    expect(await timeUntil(horde(seed), 120, isEmpty)).toBeLessThan(Infinity);
  });
});

test("those that stepped aside go back, and then all rest with nothing left to remember", async () => {
  const scene = squad(2);
  const engine = await start(scene);
  await engine.step(Math.round(40 / scene.world.dt));
  const events = listen(engine, "arrived");
  await engine.step(60);
  const { agents } = engine.snapshot();
  expect(events).toHaveLength(agents.length);
  expect(agents.filter((agent) => agent.heldUp || speed(agent) > 1)).toEqual([]);
});

test("a save in the middle of a standoff goes on alike", async () => {
  const engine = await start(fault("corridor-standoff"));
  while (!engine.snapshot().agents.some(({ heldUp }) => heldUp?.priority > 0.2)) await engine.step(5);
  const loaded = await start(throughFile(engine.snapshot()), { kernel: "scalar" });
  for (const each of [engine, loaded]) await each.step(120);
  expect(loaded.snapshot()).toEqual(engine.snapshot());
});

test("a save in the middle of a swap goes on alike", async () => {
  const engine = await start(deadEnd(2));
  const isSwapping = () => engine.snapshot().agents.some(({ heldUp }) => heldUp?.overshootX);
  while (!isSwapping() && engine.time < 60) engine.stepSync(5);
  expect(isSwapping()).toBe(true);
  const copy = await start(throughFile(engine.snapshot()));
  for (const each of [engine, copy]) each.stepSync(300);
  expect(copy.snapshot()).toEqual(engine.snapshot());
});

test("large bodies get out of the queue at a corridor that they do not fit, and do not choke it", async () => {
  const kind = (radius, more) => ({
    radius,
    solid: true,
    behaviors: { navigate: {}, avoidCollisions: {} },
    ...more,
  });

  const scene = (large) => ({
    world: { width: 900, height: 700, border: "bounce" },
    species: {
      small: kind(6, { maxSpeed: 75, maxForce: 1200 }),
      large: kind(18, { mass: 4, maxSpeed: 55, maxForce: 4000, perception: { radius: 80 } }),
    },
    // The narrow way is from y = 184 to 216, and the wide one from 560 on.
    obstacles: [box(400, -20, 100, 204), box(400, 216, 100, 344)].map((points) => ({ points })),
    agents: Array.from({ length: large }, (_, index) => ({ species: "large", x: 375, y: 125 + 38 * index })),
    spawn: [{ species: "small", count: 80, region: { x: 140, y: 130, width: 200, height: 140 } }],
    zones: [{ exit: true, points: box(520, 0, 380, 700) }],
    targets: [{ x: 800, y: 200 }],
  });
  const alone = await timeUntil(scene(0), 60, isEmpty);
  expect(await timeUntil(scene(5), 120, isEmpty)).toBeLessThan(1.5 * alone);
});

test("bodies that are cut off get right of way too, and gather where they can get nearest", async () => {
  const body = (radius, maxSpeed) => ({
    radius,
    maxSpeed,
    maxForce: 1200,
    solid: true,
    perception: { radius: 80 },
    behaviors: { navigate: {}, avoidCollisions: {} },
  });
  const engine = await start({
    world: { width: 640, height: 256, border: "bounce" },
    species: { small: body(6, 75), large: body(18, 55) },
    // The narrow way is from y = 64 to 96, and the wide one from 192 on. The last wall has none.
    obstacles: [box(224, -20, 96, 84), box(224, 96, 96, 96), box(480, -20, 32, 300)].map((points) => ({
      points,
    })),
    agents: [{ species: "large", x: 204, y: 80 }],
    spawn: [{ species: "small", count: 25, region: { x: 80, y: 40, width: 110, height: 100 } }],
    targets: [{ x: 560, y: 80 }],
  });
  engine.stepSync(1500);
  const { agents } = engine.snapshot();
  expect(Math.min(...agents.map(({ x }) => x))).toBeGreaterThan(320);
  expect(agents.reduce((sum, agent) => sum + speed(agent), 0) / agents.length).toBeLessThan(2);
});
