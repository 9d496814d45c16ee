import "../src/index.ts";
import { program } from "../src/systems/schedule.ts";

/** Every behavior, with catching, respawning, arrivals and a killing border. */
export function busyScene(count) {
  const everything = Object.fromEntries(program.registry.behaviors.map(({ name }) => [name, {}]));
  const side = Math.sqrt(count * 600);
  return {
    world: { width: side, height: side, border: "kill" },
    species: {
      boid: {
        minSpeed: 40,
        perception: { fov: 280 },
        behaviors: {
          separation: {},
          alignment: {},
          cohesion: {},
          wander: {},
          escape: {},
          avoidObstacles: {},
        },
      },
      odd: {
        combine: "direction",
        solid: true,
        hunts: ["boid"],
        catch: { prey: "respawn" },
        behaviors: { ...everything, seek: { removeWithin: 15 } },
      },
      hawk: {
        solid: true,
        maxTurnRate: 200,
        hunts: ["boid", "odd"],
        catch: { radius: 12 },
        behaviors: { pursue: {}, contain: {} },
      },
    },
    spawn: [
      { species: "boid", count, mass: [0.5, 2] },
      { species: "odd", count: 120, ownTarget: true },
      { species: "hawk", count: 20 },
    ],
    agents: [{ species: "boid", x: 99, y: 99, weights: { cohesion: 9, separation: 0.5 } }],
    obstacles: [
      { x: 200, y: 200, radius: 40 },
      { x: 400, y: 100, x2: 450, y2: 600 },
    ],
    paths: [
      {
        points: [
          [50, 50],
          [600, 90],
          [500, 700],
        ],
        loop: true,
      },
    ],
    flows: [{ kind: "noise", change: 0.3 }],
  };
}
