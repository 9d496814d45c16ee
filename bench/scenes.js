// The scenes that people run, beside the plain benchmark scene. docs/performance.md describes them.
import { random } from "../dist/lib/math/random.js";
import { benchmarkScene } from "../dist/lib/scenes/benchmark-scene.js";

const COUNT = 50_000;

function varied(change, count = COUNT) {
  const scene = benchmarkScene(count);
  change(scene, scene.species.boid, scene.world.width);
  return scene;
}

function ring(points) {
  return (count) =>
    varied((scene, boid, side) => {
      const at = (index, wave) => side * (0.5 + 0.4 * wave((2 * Math.PI * index) / points));
      boid.behaviors.followPath = {};
      scene.paths = [
        {
          loop: true,
          points: Array.from({ length: points }, (_, index) => [at(index, Math.cos), at(index, Math.sin)]),
        },
      ];
    }, count);
}

export const SCENES = {
  plain: (count) => varied(() => {}, count),
  seek: (count) =>
    varied((scene, boid, side) => {
      boid.behaviors.seek = {};
      scene.targets = [{ x: side / 2, y: side / 2 }];
    }, count),
  hunt: (count = COUNT) =>
    varied((scene, boid, side) => {
      boid.perception.fov = 290;
      Object.assign(boid.behaviors, { wander: {}, escape: {}, avoidObstacles: {} });
      const behaviors = { pursue: {}, wander: {}, avoidObstacles: {} };
      scene.species.hawk = {
        maxSpeed: 220,
        perception: { radius: 150 },
        hunts: ["boid"],
        catch: { radius: 8 },
        behaviors,
      };
      scene.spawn.push({ species: "hawk", count: (150 * count) / COUNT });
      scene.obstacles = Array.from({ length: (500 * count) / COUNT }, (_, index) => ({
        x: side * random(1, index, 0, 0),
        y: side * random(1, index, 1, 0),
        radius: 30,
      }));
    }, count),
  path: ring(200),
  longPath: ring(2000),
  own: (count) =>
    varied((_, boid) => {
      boid.behaviors.couzin = { weight: 0 };
    }, count),
};

/** Sixteen rooms with a gap in each wall, and 300 solid bodies of two sizes bound for one target. One gap of each room is a door. */
export function levelScene() {
  const [width, height, apart, gap] = [384, 256, 96, 64];
  const walls = [];
  const doors = [];
  for (let room = 0; room < 16; room++) {
    const [left, top] = [112 + (room % 4) * (width + apart), 112 + Math.floor(room / 4) * (height + apart)];
    const corners = [
      [left, top],
      [left + width, top],
      [left + width, top + height],
      [left, top + height],
    ];
    corners.forEach(([x, y], side) => {
      const [x2, y2] = corners[(side + 1) % 4];
      const at = (offset) => {
        const share = 0.5 + offset / Math.hypot(x2 - x, y2 - y);
        return [x + share * (x2 - x), y + share * (y2 - y)];
      };
      const [[fromX, fromY], [toX, toY]] = [at(-gap / 2), at(gap / 2)];
      walls.push({ x, y, x2: fromX, y2: fromY }, { x: toX, y: toY, x2, y2 });
      if (side === room % 4) doors.push({ x: fromX, y: fromY, x2: toX, y2: toY, open: true });
    });
    walls.push(
      { x: left + 80, y: top + 70, x2: left + 150, y2: top + 70 },
      { x: left + 280, y: top + 130, x2: left + 280, y2: top + 200 },
    );
  }
  const body = (radius) => ({
    radius,
    solid: true,
    maxSpeed: 110,
    behaviors: { navigate: {}, avoidCollisions: {} },
  });
  return {
    world: { width: 2048, height: 1536, border: "bounce" },
    species: { small: body(7), large: body(10) },
    obstacles: [...doors, ...walls],
    targets: [{ x: 1024, y: 768 }],
    spawn: [
      { species: "small", count: 290 },
      { species: "large", count: 10 },
    ],
  };
}

/** 10,000 solid agents on a shaken lattice, each bound for a random place of its own. */
export function crowdScene() {
  const [across, apart] = [100, 15];
  const side = across * apart;
  const draw = (index, purpose) => random(2, index, 0, purpose);
  const place = (cell, share) => apart * (cell + 0.5 + (share - 0.5) / 2);
  const each = (make) => Array.from({ length: across * across }, (_, index) => make(index));
  const behaviors = { navigate: {}, avoidCollisions: {} };
  return {
    world: { width: side, height: side, border: "open" },
    species: { walker: { solid: true, radius: 3, maxSpeed: 60, perception: { radius: 30 }, behaviors } },
    agents: each((index) => ({
      x: place(index % across, draw(index, 0)),
      y: place(Math.floor(index / across), draw(index, 1)),
      target: index,
    })),
    targets: each((index) => ({ x: side * draw(index, 2), y: side * draw(index, 3) })),
  };
}
