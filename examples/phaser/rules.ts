// The game as scene data: who there is, and what each of them wants.
// biome-ignore-all lint/suspicious/noThenProperty: the scene format's word for the next state
import type { Scene, SceneSpecies } from "parvi";
import type { Level } from "parvi/levels";

export const PLAYER = 0;
export const PLAYER_SPEED = 190;
/** Each species' body. A corridor of one tile is 32 wide, so an ogre does not fit. */
export const RADII = { player: 9, imp: 6, ogre: 18, guard: 10 };

function walker(radius: number, maxSpeed: number): SceneSpecies {
  return {
    radius,
    maxSpeed,
    maxForce: 1200,
    solid: true,
    // Sight is from center to center, and must reach past the largest body that it can touch.
    perception: { radius: radius + RADII.ogre + 20 },
    behaviors: { navigate: {}, avoidCollisions: { lookAhead: 0.15, clearance: 1 } },
  };
}

export function sceneFor(level: Level): Scene {
  // Targets are numbered by their place in the list: first the level's, and then one that goes with the player.
  const post = level.targets.findIndex(({ name }) => name === "post 1");
  const player = level.targets.length;
  return {
    ...level,
    targets: [...level.targets, { agent: PLAYER }],
    species: {
      player: { radius: RADII.player, maxSpeed: PLAYER_SPEED, solid: true, mass: 1000 },
      imp: { ...walker(RADII.imp, 75), target: player },
      ogre: { ...walker(RADII.ogre, 50), target: player, mass: 3 },
      guard: {
        ...walker(RADII.guard, 60),
        target: post,
        hunts: ["player"],
        perception: { radius: 220, occlusion: true },
        states: {
          patrol: { until: [{ when: "seesPrey", then: "chase" }] },
          chase: { target: player, maxSpeed: 130, until: [{ when: "seesNoPrey", for: 2, then: "patrol" }] },
        },
      },
    },
    agents: [{ id: PLAYER, species: "player", x: 1100, y: 200 }],
    spawn: [
      ...["north lair", "south lair"].flatMap((zone) => [
        { species: "ogre", count: 8, zone, speed: 0 },
        { species: "imp", count: 142, zone, speed: 0 },
      ]),
      { species: "guard", count: 3, region: { x: 500, y: 60, width: 300, height: 40 }, speed: 0 },
    ],
  };
}
