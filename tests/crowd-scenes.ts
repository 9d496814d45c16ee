/** Crowd scenes that others have published results for, and the measures taken of them. */
import { box, dice, wallsAround } from "./helpers.ts";

const open = { border: "open" };

/** Agents on a circle, each bound for the opposite point. */
export function ring(count, radius, species, { dt = 1 / 60, turn = 0 } = {}) {
  const places = Array.from({ length: count }, (_, index) => {
    const angle = turn + (2 * Math.PI * index) / count;
    return { x: radius * Math.cos(angle), y: radius * Math.sin(angle) };
  });
  return {
    world: { ...open, dt },
    species: { walker: species },
    agents: places.map((place, target) => ({ ...place, target })),
    targets: places.map(({ x, y }) => ({ x: -x, y: -y })),
  };
}

const rvoWalker = (radius, avoidCollisions) => ({
  radius,
  solid: true,
  maxSpeed: 1,
  maxForce: null,
  perception: { radius: 15 },
  behaviors: { navigate: {}, avoidCollisions },
});

/** The Circle example of the RVO2 library. */
export const circle = (tuning) => ring(250, 200, rvoWalker(1.5, { lookAhead: 10, ...tuning }), { dt: 0.25 });

/** Its Blocks example. */
export function blocks(tuning) {
  const corners = [
    [1, 1],
    [-1, 1],
    [-1, -1],
    [1, -1],
  ];
  const square = [
    [10, 10],
    [40, 10],
    [40, 40],
    [10, 40],
  ];
  return {
    world: { ...open, dt: 0.25 },
    species: { walker: rvoWalker(2, { lookAhead: 5, ...tuning }) },
    agents: corners.flatMap(([x, y], target) =>
      Array.from({ length: 25 }, (_, index) => ({
        x: x * (55 + 10 * (index % 5)),
        y: y * (55 + 10 * Math.floor(index / 5)),
        target,
      })),
    ),
    targets: corners.map(([x, y]) => ({ x: -75 * x, y: -75 * y })),
    obstacles: corners.flatMap(([signX, signY]) =>
      wallsAround(
        square.map(([x, y]) => [signX * x, signY * y]),
        0,
      ),
    ),
  };
}

/** The least distance between two agents, as a share of touching. Every pair is tried. */
export function tightest(engine) {
  const { Position, Body, rules } = engine.world;
  const { rows } = engine.agents();
  let least = Infinity;
  for (let first = 0; first < rows.length; first++) {
    for (let second = 0; second < first; second++) {
      const dx = Math.abs(Position.x[rows[first]] - Position.x[rows[second]]);
      const dy = Math.abs(Position.y[rows[first]] - Position.y[rows[second]]);
      const squared = Math.min(dx, rules.periodX - dx) ** 2 + Math.min(dy, rules.periodY - dy) ** 2;
      least = Math.min(least, squared / (Body.radius[rows[first]] + Body.radius[rows[second]]) ** 2);
    }
  }
  return Math.sqrt(least);
}

/** Steps until `isDone` or for `seconds`. `time` is Infinity if it was never done. */
export async function follow(engine, seconds, isDone = () => false) {
  const { dt } = engine.world.settings.world;
  let least = Infinity;
  for (let step = 1; step * dt <= seconds; step++) {
    await engine.step();
    least = Math.min(least, tightest(engine));
    if (isDone(engine)) return { time: step * dt, least };
  }
  return { time: Infinity, least };
}

/** Whether each of the scene's agents that has a target of its own is within `reach` of it. */
export const allWithin =
  ({ agents, targets }, reach) =>
  (engine) => {
    const { Position } = engine.world;
    return engine.agents().rows.every((row, index) => {
      const target = targets[agents[index].target];
      return !target || Math.hypot(Position.x[row] - target.x, Position.y[row] - target.y) <= reach;
    });
  };

/** Two crowds that start at opposite ends of a corridor, with their targets beyond the far ends. */
export function corridor(width, count, species, seed = 1) {
  const region = (x) => ({ x, y: 0, width: 300, height: width });
  return {
    seed,
    world: { ...open, dt: 1 / 30 },
    species: { east: species, west: species },
    spawn: [
      { species: "east", count, region: region(0), target: 0 },
      { species: "west", count, region: region(400), target: 1 },
    ],
    targets: [1200, -500].map((x) => ({ x, y: width / 2 })),
    obstacles: [0, width].map((y) => ({ x: -3000, y, x2: 3000, y2: y, radius: 0 })),
  };
}

const pick = (roll, options) => options[Math.floor(roll(0, options.length))];

/** A solid walker of radius 6, with one of the tunings that scenes use. */
function someWalker(roll) {
  const avoidCollisions = pick(roll, [
    {},
    { lookAhead: 0.5, clearance: 4 },
    { lookAhead: 0.25, clearance: 1 },
  ]);
  const limits = pick(roll, [{ maxSpeed: 80 }, { maxSpeed: 110, maxForce: 2000 }, {}]);
  return { solid: true, radius: 6, ...limits, behaviors: { navigate: {}, avoidCollisions } };
}

/**
 * Four rooms of 120 x 120 in a square, joined in a row or a ring by corridors from 1.2 bodies wide. Each body has a
 * target of its own in some room, at times in a corridor's mouth.
 */
export function randomRooms(seed, most = 40) {
  const roll = dice(seed);
  const [room, gap] = [120, roll(10, 120)];
  const side = 2 * room + gap;
  const joins = [0, 1, 2, 3].slice(0, pick(roll, [3, 4])).map(() => {
    const width = 12 * pick(roll, [1.2, 1.2, 1.5, roll(1.2, 2), roll(2, 3)]);
    const from = roll(0, room - width);
    return [from, from + width];
  });
  // Each arm of the cross of walls is the first one turned about the middle.
  const turned = (turns, [x, y]) => (turns === 0 ? [x, y] : turned(turns - 1, [side - y, x]));
  const obstacles = [0, 1, 2, 3].flatMap((arm) => {
    const [from, to] = joins[arm] ?? [0, 0];
    return [
      [-20, from],
      [to, side / 2],
    ].map(([top, bottom]) => ({
      points: box(room, top, gap, bottom - top).map((point) => turned(arm, point)),
    }));
  });
  obstacles.push(...wallsAround(box(0, 0, side, side), 0));
  const count = Math.floor(roll(2, most + 1));
  const scatter = () => {
    const places = [];
    while (places.length < count) {
      const [x, y] = turned(Math.floor(roll(0, 4)), [roll(7, room - 7), roll(7, room - 7)]);
      if (places.every((place) => Math.hypot(place.x - x, place.y - y) > 12.6)) places.push({ x, y });
    }
    return places;
  };
  return {
    seed,
    world: { ...open, width: side, height: side, dt: pick(roll, [1 / 60, 1 / 30]) },
    species: { walker: someWalker(roll) },
    obstacles,
    agents: scatter().map((place, target) => ({ ...place, target })),
    targets: scatter(),
  };
}

const grid = (count, columns, spacing, x, y) =>
  Array.from({ length: count }, (_, index) => ({
    x: x + spacing * (index % columns),
    y: y + spacing * Math.floor(index / columns),
  }));

function shuffled(roll, items) {
  return items
    .map((item) => [roll(), item])
    .sort(([first], [second]) => first - second)
    .map(([, item]) => item);
}

/** A squad moves into a square grid, in no order, with 1.05 to 1.5 bodies from one place to the next. */
export function squad(seed) {
  const roll = dice(seed);
  const columns = Math.floor(roll(3, 8));
  const count = columns * columns;
  return {
    world: { ...open, dt: pick(roll, [1 / 60, 1 / 30]) },
    species: { walker: someWalker(roll) },
    agents: grid(count, columns, 25, 0, roll(-100, 100)).map((place, target) => ({ ...place, target })),
    targets: shuffled(roll, grid(count, columns, 12 * roll(1.05, 1.5), 300, 0)),
  };
}

/** Two streams pass in a hall 5 to 8 bodies wide, and each parks where the other began. */
export function streams(seed, count = 40) {
  const roll = dice(seed);
  const rows = Math.floor(roll(3, 6));
  const [west, east] = [0, 500].map((x) => grid(count, rows, 20, 10, x).map(({ x, y }) => ({ x: y, y: x })));
  return {
    world: { ...open, dt: pick(roll, [1 / 60, 1 / 30]) },
    species: { walker: someWalker(roll) },
    agents: [...west, ...east].map((place, target) => ({ ...place, target })),
    targets: [...east, ...west],
    obstacles: [0, 20 * rows].map((y) => ({ x: -3000, y, x2: 3000, y2: y, radius: 0 })),
  };
}

/** A horde of two sizes crosses all four rooms to one exit. */
export function horde(seed, count = 100) {
  const { agents, targets, species, ...rooms } = randomRooms(seed, 2);
  const walker = {
    ...species.walker,
    behaviors: { ...species.walker.behaviors, navigate: { removeWithin: 15 } },
  };
  const { width } = rooms.world;
  return {
    ...rooms,
    species: { large: walker, small: { ...walker, radius: 4.5 } },
    spawn: ["large", "small"].map((name, index) => ({
      species: name,
      count: count / 2,
      region: { x: 7 + index * (width - 120), y: 7, width: 106, height: 106 },
    })),
    targets: [{ x: 60, y: width - 60 }],
  };
}

/** Rooms of 4 x 4 tiles, joined by corridors of one tile that bend and cross. Bodies of two sizes go from anywhere to the rooms. */
export function dungeon(seed, most = 30, parksInCorridors = false) {
  const roll = dice(seed);
  const [size, tile] = [19, 12 * pick(roll, [1.2, 1.2, roll(1.2, 2)])];
  const whole = (low, high) => Math.floor(roll(low, high));
  const floor = new Set();
  const dig = (x, y, x2, y2) => {
    for (let row = Math.min(y, y2); row <= Math.max(y, y2); row++)
      for (let column = Math.min(x, x2); column <= Math.max(x, x2); column++) floor.add(row * size + column);
  };
  const rooms = [0, 1, 2, 3].map((room) => [whole(1, 5) + 9 * (room % 2), whole(1, 5) + 9 * (room >> 1)]);
  const doors = rooms.map((room) => room.map((start) => start + whole(0, 4)));
  for (const [index, [x, y]] of rooms.entries()) {
    dig(x, y, x + 3, y + 3);
    const [[fromX, fromY], [toX, toY]] = [doors[index], doors[Math.floor(roll(0, index))]];
    dig(fromX, fromY, toX, fromY);
    dig(toX, fromY, toX, toY);
  }
  const at = (cell, shift) => ({
    x: ((cell % size) + shift) * tile,
    y: (Math.floor(cell / size) + shift) * tile,
  });
  const isWall = (cell) => !floor.has(cell) && [1, -1, size, -size].some((step) => floor.has(cell + step));
  const count = whole(2, most + 1);
  const inRooms = rooms.flatMap(([x, y]) => grid(16, 4, 1, x, y).map((cell) => cell.y * size + cell.x));
  const scatter = (cells) =>
    shuffled(roll, cells)
      .slice(0, count)
      .map((cell) => at(cell, 0.5));
  return {
    world: { ...open, width: size * tile, height: size * tile, dt: pick(roll, [1 / 60, 1 / 30]) },
    species: { walker: someWalker(roll) },
    obstacles: Array.from({ length: size * (size + 1) }, (_, cell) => cell)
      .filter(isWall)
      .map((cell) => ({ points: box(at(cell, 0).x, at(cell, 0).y, tile, tile) })),
    agents: scatter([...floor]).map((place, target) => ({
      ...place,
      target,
      radius: pick(roll, [6, 6, 4.5]),
    })),
    targets: scatter(parksInCorridors ? [...floor] : inRooms),
  };
}

/** The same, with targets on any tile, so that bodies park in the corridors. */
export const parkedDungeon = (seed) => dungeon(seed, 30, true);

/** Two to five bodies in a dead end 1.2 bodies wide, with or without a bend, go to each other's places. */
export function deadEnd(seed) {
  const roll = dice(seed);
  const [tile, bend] = [14.4, pick(roll, [3, 5, 8])];
  const cells = Array.from({ length: 8 }, (_, index) => [
    Math.min(index, bend - 1),
    Math.max(index - bend + 1, 0),
  ]);
  const places = () =>
    shuffled(roll, cells)
      .slice(0, count)
      .map(([x, y]) => ({ x: (x + 0.5) * tile, y: (y + 0.5) * tile }));
  const count = Math.floor(roll(2, 6));
  const end = 9 - bend;
  const outline = [
    [0, 0],
    [bend, 0],
    [bend, end],
    [bend - 1, end],
    [bend - 1, 1],
    [0, 1],
    [0, 3],
    [-5, 3],
    [-5, -2],
    [0, -2],
  ];
  return {
    world: { ...open, dt: pick(roll, [1 / 60, 1 / 30]) },
    species: { walker: someWalker(roll) },
    obstacles: wallsAround(
      outline.map(([x, y]) => [x * tile, y * tile]),
      0,
    ),
    agents: places().map((place, target) => ({ ...place, target })),
    targets: places(),
  };
}
