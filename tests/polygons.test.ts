import { describe, expect, test } from "vitest";
import { fromTiles } from "../src/levels/index.ts";
import { contains, indexPolygons } from "../src/space/polygon-index.ts";
import {
  box,
  clearance,
  dice,
  distance,
  isInPolygon,
  listen,
  ROOM,
  run,
  solo,
  star,
  start,
  WALKER,
  watch,
} from "./helpers.ts";

const CUP = [
  [200, 100],
  [400, 100],
  [400, 300],
  [200, 300],
  [200, 260],
  [360, 260],
  [360, 140],
  [200, 140],
];

test("a point is inside just where counting crossings says so", () => {
  for (let seed = 1; seed <= 30; seed++) {
    const roll = dice(seed);
    const polygons = Array.from({ length: seed }, () => {
      const [x, y] = [roll(0, 600), roll(0, 400)];
      return roll() < 0.5
        ? { points: star(roll, x, y, 90), holes: [star(roll, x, y, 8)] }
        : { points: box(Math.round(x), Math.round(y), 40, 20) };
    });
    const index = indexPolygons(polygons.map(({ points, holes = [] }) => [points, ...holes]));
    // Whole numbers land on the rectangles' edges.
    const points = Array.from({ length: 1000 }, () => ({
      x: Math.round(roll(-50, 650)),
      y: Math.round(roll(-50, 450)),
    }));
    expect(points.map((point) => contains(index, point))).toEqual(
      points.map((point) => polygons.some((each) => isInPolygon(point, each))),
    );
  }
});

test.each(["bounce", "wrap"])(
  "no body starts in a polygon or ever gets into one, with the border %s",
  async (border) => {
    for (let seed = 1; seed <= 4; seed++) {
      const roll = dice(seed);
      const obstacles = [150, 450].map((x) => ({
        points: star(roll, x, 200, 130),
        radius: seed % 2 ? 0 : 3,
      }));
      const species = { radius: 4, minSpeed: 300, maxSpeed: 900, behaviors: { wander: {} } };
      let least = Infinity;
      await watch(
        solo(species, { seed, world: { ...ROOM, border }, obstacles, spawn: [{ count: 60 }] }),
        80,
        (agents) => {
          for (const agent of agents)
            for (const obstacle of obstacles) least = Math.min(least, clearance(agent, obstacle));
        },
      );
      expect(least).toBeGreaterThan(3.99);
      expect(least).toBeLessThan(4.1);
    }
  },
);

test("a hole is free space that keeps what is in it", async () => {
  const obstacles = [{ points: box(-10, -10, 620, 420), holes: [box(200, 100, 100, 100)] }];
  const { agents } = await run(
    solo(
      { minSpeed: 200, maxSpeed: 200, behaviors: { wander: {} } },
      { world: ROOM, obstacles, spawn: [{ count: 30 }] },
    ),
    200,
  );
  expect(agents.filter((agent) => clearance(agent, obstacles[0]) > 2.99)).toHaveLength(30);
});

test("navigate leaves a cup by the shortest way", async () => {
  const scene = solo(WALKER, {
    world: ROOM,
    obstacles: [{ points: CUP }],
    agents: [{ x: 330, y: 180 }],
    targets: [{ x: 450, y: 150 }],
  });
  const simulation = await start(scene);
  expect(simulation.route([330, 180], [450, 150]).length).toBeCloseTo(
    Math.hypot(130, 40) + 40 + 200 + Math.hypot(50, 50),
    0,
  );
  await simulation.step(330);
  expect(distance(simulation.snapshot().agents[0], scene.targets[0])).toBeLessThan(5);
});

test("avoidObstacles touches a polygon far less often than flying blind", async () => {
  const hits = async (behaviors) => {
    const simulation = await start(
      solo(
        { minSpeed: 100, behaviors },
        {
          world: { ...ROOM, border: "wrap" },
          obstacles: [{ points: box(200, 120, 200, 160) }],
          spawn: [{ count: 80 }],
        },
      ),
    );
    const events = listen(simulation, "hit");
    await simulation.step(400);
    return events.length;
  };
  expect(await hits({ wander: {}, avoidObstacles: {} })).toBeLessThan((await hits({ wander: {} })) / 5);
});

test("a polygon blocks sight unless it is open, and prey hides behind it", async () => {
  const scene = (obstacle, behaviors, cat) => ({
    world: ROOM,
    species: {
      cat: { hunts: ["mouse"] },
      mouse: { perception: { radius: 500, occlusion: "escape" in behaviors }, behaviors },
    },
    agents: [
      { species: "cat", ...cat },
      { species: "mouse", x: 400, y: 200 },
    ],
    obstacles: [{ points: box(280, 170, 40, 60), ...obstacle }],
  });
  const mouse = async (...inputs) => (await run(scene(...inputs), 300)).agents[1];
  expect((await mouse({}, { escape: {} }, { x: 200, y: 200 })).x).toBe(400);
  expect((await mouse({ open: true }, { escape: {} }, { x: 200, y: 200 })).x).not.toBe(400);
  const hidden = await mouse({}, { hide: {} }, { x: 300, y: 50 });
  const shadow = [
    [280, 170],
    [320, 170],
    [360, 410],
    [240, 410],
  ];
  expect(isInPolygon(hidden, { points: shadow })).toBe(true);
});

test("followWall goes all the way around a polygon", async () => {
  const quadrants = new Set();
  const obstacle = { points: box(200, 120, 200, 160) };
  await watch(
    solo(
      { maxSpeed: 100, behaviors: { followWall: {} } },
      { world: { ...ROOM, border: "open" }, obstacles: [obstacle], agents: [{ x: 300, y: 100, vx: 80 }] },
    ),
    700,
    ([agent]) => {
      expect(clearance(agent, obstacle)).toBeLessThan(70);
      quadrants.add(`${agent.x > 300} ${agent.y > 200}`);
    },
  );
  expect(quadrants.size).toBe(4);
});

test.each([
  ["merged", fromTiles([".".repeat(20), "#".repeat(20)]).obstacles],
  ["side by side", Array.from({ length: 20 }, (_, column) => ({ points: box(32 * column, 32, 32, 32) }))],
])("a body that is pressed against tiles, %s, slides along them at full speed", async (_, obstacles) => {
  const simulation = await start(
    solo({ radius: 6, maxSpeed: 500 }, { obstacles, agents: [{ x: 20, y: 25.9 }] }),
  );
  for (let step = 0; step < 300; step++) {
    simulation.update("agents", [0], { vx: 100, vy: 100 });
    simulation.stepSync();
  }
  expect(simulation.snapshot().agents[0].x).toBeCloseTo(520, 0);
});

test("a polygon that crosses itself is refused, with the place", async () => {
  const points = [
    [0, 0],
    [100, 100],
    [100, 0],
    [0, 100],
  ];
  await expect(start(solo({}, { obstacles: [{ points }] }))).rejects.toThrow(/obstacles\.0\.points.*50, 50/);
});

describe("doors", () => {
  const walls = [{ points: box(290, -10, 20, 180) }, { points: box(290, 230, 20, 180) }];
  const doors = [{ points: box(290, 170, 20, 60) }, { x: 300, y: 170, x2: 300, y2: 230, radius: 10 }];

  test.each(doors)("those who are cut off say so once, and set off when it opens", async (door) => {
    const obstacles = [{ ...door, open: true }, ...walls];
    const simulation = await start(
      solo(WALKER, { world: ROOM, obstacles, agents: [{ x: 50, y: 50 }], targets: [{ x: 550, y: 50 }] }),
    );
    const events = listen(simulation, "unreachable", "arrived");
    await simulation.step(10);
    simulation.update("obstacles", [0], { open: false });
    expect(simulation.route([50, 50], [550, 50])).toBeUndefined();
    await simulation.step(400);
    expect(events).toEqual([{ type: "unreachable", step: 11, agent: 0 }]);
    simulation.update("obstacles", [0], { open: true });
    await simulation.step(400);
    expect(events.slice(1)).toMatchObject([{ type: "arrived", agent: 0, target: 0 }]);
  });

  test.each(doors)("one that shuts on a body pushes it out on the near side", async (door) => {
    const agents = [
      { x: 296, y: 190 },
      { x: 304, y: 210 },
    ];
    const simulation = await start(
      solo({ radius: 5 }, { world: ROOM, obstacles: [{ ...door, open: true }, ...walls], agents }),
    );
    await simulation.step(2);
    expect(simulation.snapshot().agents).toMatchObject(agents);
    simulation.update("obstacles", [0], { open: false });
    await simulation.step();
    expect(simulation.snapshot().agents.map(({ x, y }) => [Math.round(x), Math.round(y)])).toEqual([
      [285, 190],
      [315, 210],
    ]);
  });

  test("a polygon that is moved into a body pushes it out on the near side", async () => {
    const simulation = await start(
      solo({ radius: 5 }, { obstacles: [{ points: box(0, 0, 100, 100) }], agents: [{ x: 290, y: 250 }] }),
    );
    simulation.update("obstacles", [0], { x: 200, y: 200 });
    await simulation.step();
    expect(distance(simulation.snapshot().agents[0], { x: 305, y: 250 })).toBeLessThan(0.1);
  });

  test("routes after any order of openings are those of a world built that way", async () => {
    const roll = dice(3);
    const obstacles = Array.from({ length: 16 }, (_, index) => ({
      points: star(roll, 75 + 150 * (index % 4), 50 + 100 * (index >> 2), 75),
      open: false,
    }));
    const simulation = await start(solo({}, { world: ROOM, obstacles }));
    for (let turn = 0; turn < 25; turn++) {
      const door = Math.floor(roll(0, 16));
      obstacles[door].open = !obstacles[door].open;
      simulation.update("obstacles", [door], { open: obstacles[door].open });
      const fixed = await start(
        solo(
          {},
          { world: ROOM, obstacles: obstacles.filter(({ open }) => !open).map(({ points }) => ({ points })) },
        ),
      );
      const [length, expected] = [simulation, fixed].map(
        (each) => each.route([4, 4], [596, 396], { radius: 3 })?.length ?? -1,
      );
      expect(length / expected).toBeCloseTo(1, 2);
    }
  });
});
