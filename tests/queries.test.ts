import { describe, expect, test } from "vitest";
import {
  box,
  clearance,
  dice,
  distance,
  ROOM,
  shortestOffset,
  solo,
  star,
  start,
  wallsAround,
} from "./helpers.ts";
import { shortestRoutes } from "./shortest-routes.ts";

async function clutter(seed, border) {
  const roll = dice(seed);
  const place = () => ({ x: Math.round(roll(0, 599)), y: Math.round(roll(0, 399)) });
  const obstacles = Array.from({ length: 9 }, (_, index) => {
    const { x, y } = place();
    const shapes = [
      { x, y, radius: 15 },
      { x, y, x2: x + 60, y2: y - 30, radius: 3 },
      { points: star(roll, x, y, 50) },
    ];
    return { ...shapes[index % 3], ...(index > 5 && { open: seed % 2 === 0 }) };
  });
  const simulation = await start({
    seed,
    world: { ...ROOM, border },
    species: { orc: { radius: 7 }, elf: { radius: 3 } },
    spawn: ["orc", "elf"].map((species) => ({ species, count: 20 })),
    obstacles,
  });
  await simulation.step(2);
  return { simulation, obstacles, agents: simulation.snapshot().agents, place };
}

describe.each(["bounce", "wrap"])("with the border %s", (border) => {
  const shifts =
    border === "wrap" ? [-1, 0, 1].flatMap((x) => [-1, 0, 1].map((y) => [600 * x, 400 * y])) : [[0, 0]];

  test("raycast finds what marching along the line does", async () => {
    const found = new Set();
    for (let seed = 1; seed <= 6; seed++) {
      const { simulation, obstacles, agents, place } = await clutter(seed, border);
      for (const filter of [
        {},
        {},
        {},
        { only: "obstacles" },
        { only: "agents" },
        { species: "elf" },
        {},
        {},
      ]) {
        const [from, aim] = [place(), place()];
        const to = border === "wrap" ? { x: 2 * aim.x - 300, y: 2 * aim.y - 200 } : aim;
        const gapAt = (point, shape) =>
          Math.min(...shifts.map(([dx, dy]) => clearance({ x: point.x + dx, y: point.y + dy }, shape)));
        const bodies = agents
          .filter(({ species }) => filter.only !== "obstacles" && species === (filter.species ?? species))
          .map(({ id, x, y, species }) => [{ agent: id }, { x, y, radius: species === "orc" ? 7 : 3 }])
          .filter(([, body]) => gapAt(from, body) > 0);
        const solids = obstacles
          .map((shape, obstacle) => [{ obstacle }, shape])
          .filter(([, { open }]) => !open && filter.only !== "agents");
        const length = distance(from, to);
        let expected;
        for (let along = 0; along <= length && !expected; ) {
          const point = {
            x: from.x + ((to.x - from.x) * along) / length,
            y: from.y + ((to.y - from.y) * along) / length,
          };
          const [[gap, what]] = [...bodies, ...solids]
            .map(([name, shape]) => [gapAt(point, shape), name])
            .sort(([one], [other]) => one - other);
          if (gap < 1e-4) expected = { ...what, distance: expect.closeTo(along, 1) };
          along += gap;
        }
        const hit = simulation.raycast(from, to, filter);
        if (expected)
          expect(hit).toMatchObject(hit?.distance === 0 ? { distance: expected.distance } : expected);
        else expect(hit).toBeUndefined();
        found.add(Object.keys(expected ?? { nothing: true })[0]);
      }
    }
    expect(found.size).toBe(3);
  });

  test("within finds those that are near, in order of id", async () => {
    const { simulation, agents, place } = await clutter(1, border);
    const offset = (value, period) => (border === "wrap" ? shortestOffset(value, period) : value);
    for (const radius of [0, 30, 90, 250, 1000]) {
      const point = place();
      const near = agents.filter(
        ({ x, y }) => Math.hypot(offset(x - point.x, 600), offset(y - point.y, 400)) <= radius,
      );
      expect(simulation.within(point, radius)).toEqual(near.map(({ id }) => id));
      expect(simulation.within(point, radius, { species: "elf" })).toEqual(
        near.filter(({ species }) => species === "elf").map(({ id }) => id),
      );
    }
  });

  test("a route is as long as the shortest that brute force finds, and keeps clear", async () => {
    for (let seed = 1; seed <= 5; seed++) {
      const roll = dice(seed);
      const obstacles = [200, 400].map((x) => ({ points: star(roll, x, 200, 95) }));
      const simulation = await start(solo({}, { world: { ...ROOM, border }, obstacles }));
      const [from, to] = [
        { x: 90, y: roll(150, 250) },
        { x: seed % 2 ? 300 : 510, y: roll(20, 80) },
      ];
      const walls = obstacles.flatMap(({ points }) => wallsAround(points, 0));
      const goals = shifts.map(([dx, dy]) => ({ x: to.x + dx, y: to.y + dy }));
      const { points, length } = simulation.route(from, to, { radius: 4 });
      expect(length / shortestRoutes(walls, 4, goals)(from)).toBeCloseTo(1, 1.5);
      for (const [x, y] of points)
        for (const obstacle of obstacles) expect(clearance({ x, y }, obstacle)).toBeGreaterThan(3.9);
    }
  });
});

test("a route is for the body that is asked about", async () => {
  const obstacles = [{ points: box(290, -10, 20, 200) }, { points: box(290, 210, 20, 200) }];
  const simulation = await start(solo({ radius: 11 }, { world: ROOM, obstacles }));
  const ends = [
    { x: 100, y: 200 },
    { x: 500, y: 200 },
  ];
  expect(simulation.route(...ends, { radius: 9 })).toEqual({
    points: [
      [100, 200],
      [500, 200],
    ],
    length: 400,
  });
  expect(simulation.route(...ends, { species: "boid" })).toBeUndefined();
});

test("queries change nothing, and refuse bad input by name", async () => {
  const { simulation } = await clutter(1, "wrap");
  const twin = await start(simulation.snapshot());
  simulation.route([1, 1], [300, 300], { radius: 2 });
  simulation.raycast([1, 1], [300, 300]);
  expect(() => simulation.raycast({ x: 1 }, [2, 2])).toThrow(/from\.y/);
  expect(() => simulation.within([1, 1], -1)).toThrow(/radius/);
  expect(() => simulation.within([1, 1], 1, { species: "ork" })).toThrow(/orc/);
  for (const each of [simulation, twin]) each.stepSync(10);
  expect(simulation.snapshot()).toEqual(twin.snapshot());
});
