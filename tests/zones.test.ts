import { expect, test } from "vitest";
import { leadingTo } from "../src/simulation/edits/state-edits.ts";
import {
  box,
  dice,
  isInPolygon,
  isInside,
  listen,
  mean,
  ROOM,
  run,
  solo,
  speed,
  star,
  start,
  WALKER,
} from "./helpers.ts";
import { throughFile } from "./saving.ts";

/** Seconds from (50, 200) to (550, 200), and the furthest that it strayed. */
async function journey(zones) {
  const simulation = await start(
    solo(
      { ...WALKER, radius: 1 },
      { world: ROOM, zones, agents: [{ x: 50, y: 200 }], targets: [{ x: 550, y: 200, within: 2 }] },
    ),
  );
  const events = listen(simulation, "arrived");
  let strayed = 0;
  while (events.length === 0 && simulation.time < 30) {
    simulation.stepSync();
    const { rows, y } = simulation.agents();
    strayed = Math.max(strayed, Math.abs(y[rows[0]] - 200));
  }
  return { seconds: simulation.time, strayed };
}

test.each([
  ["through a thin strip", { points: box(290, 20, 20, 360), speed: 0.25 }, 4.8 + 0.8, 0],
  ["around a deep patch", { points: box(200, 120, 200, 160), speed: 0.25 }, 3.4 + 2, 80],
  // By Snell's law it joins the road at 30° from the perpendicular.
  ["along a road", { points: box(0, 240, 600, 40), speed: 2 }, 2.5 + 0.8 * Math.cos(Math.PI / 6), 40],
])("navigate goes %s, within a tenth of the least time", async (_, zone, least, aside) => {
  const { seconds, strayed } = await journey([zone]);
  expect(seconds / least).toBeGreaterThan(0.98);
  expect(seconds / least).toBeLessThan(1.1);
  expect(Math.abs(strayed - aside)).toBeLessThan(15);
});

/** Dijkstra on a lattice with 32 directions, which is within about 1% of the least time. */
function leastSeconds(zones) {
  const [columns, rows, side] = [61, 41, 10];
  const pace = (x, y) =>
    0.01 /
    (zones
      .filter(({ points }) => isInside({ x, y }, points))
      .map((zone) => zone.speed)
      .sort()[0] ?? 1);
  const paces = Array.from({ length: 301 * 201 }, (_, cell) =>
    pace(2 * (cell % 301), 2 * Math.floor(cell / 301)),
  );
  const times = Array(columns * rows).fill(Infinity);
  const open = new Set([20 * columns + 5]);
  times[20 * columns + 5] = 0;
  while (open.size > 0) {
    const node = [...open].reduce((best, each) => (times[each] < times[best] ? each : best));
    open.delete(node);
    const [column, row] = [node % columns, Math.floor(node / columns)];
    for (let move = 0; move < 49; move++) {
      const [dx, dy] = [(move % 7) - 3, Math.floor(move / 7) - 3];
      if (column + dx < 0 || column + dx >= columns || row + dy < 0 || row + dy >= rows) continue;
      let sum = 0;
      for (let share = 0.05; share < 1; share += 0.1)
        sum += paces[301 * Math.round(5 * (row + share * dy)) + Math.round(5 * (column + share * dx))];
      const [next, time] = [node + dy * columns + dx, times[node] + (side * Math.hypot(dx, dy) * sum) / 10];
      if (time >= times[next]) continue;
      times[next] = time;
      open.add(next);
    }
  }
  return times[20 * columns + 55];
}

test("among random slow and fast zones it is within a tenth of what a fine lattice finds", async () => {
  for (let seed = 1; seed <= 8; seed++) {
    const roll = dice(seed);
    const zones = Array.from({ length: 5 }, () => ({
      points: star(roll, roll(120, 480), roll(110, 290), 130),
      speed: [0.2, 0.5, 0.7, 1.8][Math.floor(roll(0, 4))],
    }));
    expect((await journey(zones)).seconds / leastSeconds(zones), `seed ${seed}`).toBeLessThan(1.1);
  }
});

test("the least of overlapping zones holds, for the species that each is for", async () => {
  const runner = { minSpeed: 100, maxSpeed: 100 };
  const { agents } = await run(
    {
      world: ROOM,
      species: { orc: runner, elf: runner },
      zones: [
        { points: box(0, 0, 600, 400), speed: 0.5 },
        { points: box(0, 0, 600, 400), speed: 0.2, species: ["orc"] },
      ],
      agents: ["orc", "elf"].map((species) => ({ species, x: 100, y: 100, vx: 100 })),
    },
    3,
  );
  expect(agents.map(speed)).toEqual([20, 50]);
});

test("events, exits, conditions and totals, with a save on the way", async () => {
  const states = {
    dry: { until: [leadingTo("wet", { when: "inZone", zone: "pond" })] },
    wet: { until: [leadingTo("dry", { when: "notInZone", zone: "pond" })] },
  };
  const zones = [
    { name: "pond", points: box(101, 0, 100, 400) },
    { name: "wire", points: box(302, 0, 1, 400) },
    { name: "out", points: box(401, 0, 50, 400), exit: true },
  ];
  const first = await start(
    solo({ maxSpeed: 600, states }, { world: ROOM, zones, agents: [{ x: 50, y: 9, vx: 600 }] }),
  );
  const types = ["entered", "left", "stateChanged", "removed"];
  const early = listen(first, ...types);
  await first.step(10);
  const second = await start(throughFile(first.snapshot()));
  const late = listen(second, ...types);
  await second.step(40);
  expect(
    [...early, ...late]
      .map(({ step, type, zone, to }) => `${step} ${type} ${zone ?? to ?? ""}`.trim())
      .sort(),
  ).toEqual(
    [
      "6 entered pond",
      "6 stateChanged wet",
      "16 left pond",
      "16 stateChanged dry",
      "26 entered wire",
      "26 left wire",
      "36 entered out",
      "36 removed",
    ].sort(),
  );
  expect(Object.values(second.stats().species.boid.zones).map(({ entered }) => entered)).toEqual([1, 1, 1]);
});

test("a zone's figures are those of the agents in it, and a spawn can fill one", async () => {
  const zone = { name: "hall", points: box(100, 100, 200, 100), holes: [box(150, 120, 50, 40)] };
  const simulation = await start(
    solo({}, { world: ROOM, zones: [zone], spawn: [{ count: 200, zone: "hall" }] }),
  );
  expect(simulation.snapshot().agents.every((agent) => isInPolygon(agent, zone))).toBe(true);
  await simulation.step(20);
  const inside = simulation.snapshot().agents.filter((agent) => isInPolygon(agent, zone));
  expect(simulation.stats().species.boid.zones.hall).toMatchObject({
    count: inside.length,
    density: expect.closeTo(inside.length / 18_000, 9),
    speedMean: expect.closeTo(mean(inside.map(speed)), 4),
  });
});

test.each([
  [
    { spawn: [{ count: 1, zone: "hal" }], zones: [{ name: "hall", points: box(0, 0, 9, 9) }] },
    /spawn\.0\.zone.*hall/,
  ],
  [{ zones: [{ name: "hall" }] }, /zones\.0\.points.*missing/],
  [{ zones: Array(257).fill({ points: box(0, 0, 9, 9) }) }, /256/],
])("a bad zone is refused", async (rest, message) => {
  await expect(start(solo({}, rest))).rejects.toThrow(message);
});
