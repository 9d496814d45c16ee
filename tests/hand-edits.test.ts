// The edits behind the panel's species controls and its clipboard.
import { expect, test } from "vitest";
import { presetScene } from "../src/scenes/presets.ts";
import { bringSpecies, clip, paste } from "../src/simulation/edits/clipping.ts";
import { renameSpecies } from "../src/simulation/edits/rename.ts";
import { duplicateSpecies, setHunt } from "../src/simulation/edits/species-edits.ts";
import { leadingTo } from "../src/simulation/edits/state-edits.ts";
import { History } from "../src/simulation/history/history.ts";
import { startSceneOf } from "../src/simulation/history/start-scene.ts";
import { start } from "./helpers.ts";

const line = [
  [0, 0],
  [90, 0],
];
const later = (state) => ({ until: [leadingTo(state, { when: "always", for: 9 })] });
const farm = (sheep = "sheep") => ({
  species: {
    [sheep]: {
      maxSpeed: 50,
      behaviors: { wander: {} },
      states: { graze: later("run"), run: { maxSpeed: 90, ...later("graze") } },
    },
    "sheep.dog": { maxSpeed: 200, mass: 3, hunts: [sheep], follows: sheep, behaviors: { pursue: {} } },
    goat: { maxSpeed: 70, states: { climb: {}, run: { maxSpeed: 120, behaviors: ["flee"] } } },
  },
  agents: [
    { species: sheep, x: 100, y: 100, state: "run", target: 1 },
    { species: sheep, x: 200, y: 100, mass: 7, leader: 0, target: 0 },
    { species: "sheep.dog", x: 900, y: 500, leader: 1 },
  ],
  targets: [
    { x: 5, y: 5 },
    { x: 50, y: 50 },
  ],
  paths: [{ points: line, species: [sheep] }],
  emitters: [{ species: sheep, x: 9, y: 9, rate: 0 }],
  page: { player: sheep, featured: [`species.${sheep}.mass`, "species.sheep.dog.mass"] },
});

test("a renamed species gives the scene that would have been written with that name, and so does its start", async () => {
  const [engine, written] = [await start(farm()), await start(farm("ewe"))];
  const history = new History(engine);
  for (const name of ["goat", "", "7", "__proto__", "x".repeat(101)])
    expect(() => engine.edit((edits) => renameSpecies(edits, "sheep", name)), name).toThrow();
  engine.edit((edits) => renameSpecies(edits, "sheep", "ewe"));
  expect(engine.snapshot()).toEqual(written.snapshot());
  expect((await start(startSceneOf(engine.world, history.stacks.start).scene)).snapshot()).toEqual(
    written.snapshot(),
  );
});

test("an agent that changes species takes on the new one's values and states, keeps its own, and can go back", async () => {
  const engine = await start(farm());
  const history = new History(engine);
  await engine.step(5);
  const before = engine.snapshot();
  const motion = before.agents.map(({ id, x, y, vx, vy, heading }) => ({ id, x, y, vx, vy, heading }));
  engine.update("agents", [0, 1, 2], { species: "goat" });
  // An entry lists only what differs from its species and state.
  expect(engine.snapshot().agents).toEqual([
    { ...motion[0], species: "goat", state: "run", target: 1 },
    { ...motion[1], species: "goat", state: "climb", mass: 7, leader: 0, target: 0 },
    { ...motion[2], species: "goat", state: "climb", leader: 1 },
  ]);
  engine.update("agents", [0], { species: "sheep.dog", maxForce: 5 });
  expect(engine.snapshot().agents[0]).toEqual({ ...motion[0], species: "sheep.dog", maxForce: 5, target: 1 });
  const restarted = await start(startSceneOf(engine.world, history.stacks.start).scene);
  expect(restarted.snapshot().agents.map(({ species }) => species)).toEqual(["sheep.dog", "goat", "goat"]);
  expect(() => engine.update("agents", [0], { species: "gaot" })).toThrow("goat");
  for (const _ of [1, 2]) history.revert("undo");
  expect(engine.snapshot()).toEqual(before);
});

test("a duplicated species has the same settings, hunters and paths", async () => {
  const engine = await start(farm());
  engine.edit((edits) => duplicateSpecies(edits, "sheep", "lamb"));
  const { species, paths } = engine.snapshot();
  expect(species.lamb).toEqual(species.sheep);
  expect([species["sheep.dog"].hunts, paths[0].species]).toEqual(Array(2).fill(["sheep", "lamb"]));
});

test.each(["aviary", "workbench", "fish-tank", "wind"])(
  "in %s, one edit makes a copy of a species hunt it down",
  async (preset) => {
    const scene = presetScene(preset);
    const [prey] = Object.keys(scene.species);
    const engine = await start({
      world: { ...scene.world, border: "bounce" },
      species: { [prey]: scene.species[prey], hunter: scene.species[prey] },
      spawn: [
        { species: prey, count: 40 },
        { species: "hunter", count: 3 },
      ],
    });
    const warnings = engine.warnings();
    engine.edit((edits) => setHunt(edits, "hunter", prey, true));
    expect(engine.warnings()).toEqual(warnings);
    expect(engine.snapshot().species[prey].behaviors.escape.enabled).toBe(true);
    await engine.step(1200);
    expect(engine.stats().species[prey].count).toBeLessThan(35);
    engine.edit((edits) => setHunt(edits, "hunter", prey, false));
    expect(engine.warnings()).toEqual(warnings);
  },
);

test("pasted links lead to the copies, and to what was not copied only at home", async () => {
  const engine = await start(farm());
  engine.add({ targets: [{ x: 1, y: 1 }] });
  engine.update("agents", [0], { target: 2 });
  engine.remove({ targets: [1] });
  const ids = {
    agents: [0, 1],
    targets: [2],
    obstacles: [],
    paths: [0],
    flows: [],
    emitters: [0],
    zones: [],
  };
  const clipping = JSON.parse(JSON.stringify(clip(engine.world, ids)));
  engine.edit((edits) => paste(edits, clipping, true));
  expect(engine.snapshot().agents.slice(3)).toMatchObject([
    { id: 3, state: "run", target: 2 },
    { id: 4, mass: 7, leader: 3, target: 0 },
  ]);

  const other = await start({ species: { boid: {} }, targets: [{ x: 3, y: 3 }] });
  expect(other.edit((edits) => bringSpecies(edits, clipping))).toEqual(["sheep"]);
  other.edit((edits) => paste(edits, clipping, false));
  const { agents, species, emitters } = other.snapshot();
  expect(agents.map(({ target, leader }) => [target, leader])).toEqual([
    [1, undefined],
    [undefined, 0],
  ]);
  expect([species.sheep, emitters]).toEqual([
    engine.snapshot().species.sheep,
    engine.snapshot().emitters.slice(1),
  ]);

  const stateless = await start({ species: { sheep: {} } });
  stateless.edit((edits) => paste(edits, clipping, false));
  expect(stateless.snapshot().agents.map(({ state }) => state)).toEqual([undefined, undefined]);
});
