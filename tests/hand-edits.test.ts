// The edits behind the panel's species controls and its clipboard.
import { expect, test } from "vitest";
import { presetScene } from "../src/scenes/presets.ts";
import { bringSpecies, clip, paste } from "../src/simulation/edits/clipping.ts";
import { renameSpecies, renameStateInScene, renameZones } from "../src/simulation/edits/rename.ts";
import { set } from "../src/simulation/edits/settings-edits.ts";
import { duplicateSpecies, setHunt } from "../src/simulation/edits/species-edits.ts";
import { leadingTo } from "../src/simulation/edits/state-edits.ts";
import { History } from "../src/simulation/history/history.ts";
import { startSceneOf } from "../src/simulation/history/start-scene.ts";
import { PageHistory } from "../src/ui/state/page-history.ts";
import { box, start } from "./helpers.ts";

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

/** Names a species, a state and a zone in every place that can. */
const taught = ({ cow = "cow", rest = "rest", pen = "pen", question = "Why?" } = {}) => ({
  species: {
    [cow]: {
      states: { roam: { until: [leadingTo(rest, { when: "inZone", zone: pen })] }, [rest]: { maxSpeed: 5 } },
    },
    "cow.dog": { states: { roam: {} } },
  },
  zones: [
    { name: pen, points: box(0, 0, 9, 9) },
    { name: pen, points: box(20, 0, 9, 9) },
    { name: "pen.b", points: box(40, 0, 9, 9) },
  ],
  page: {
    featured: [`species.${cow}.states.${rest}.maxSpeed`, "species.cow.dog.mass"],
    chart: `zones.${pen}.count`,
    until: `${cow}.zones.${pen}.entered >= 3`,
    experiment: {
      vary: [{ path: `species.${cow}.states.${rest}.maxSpeed`, label: "pace" }],
      outcome: `${cow}.states.${rest}`,
    },
    lesson: {
      question,
      controls: [`species.${cow}.states.${rest}.until.0.for`, `species.cow.dog.hunts.${cow}`].map((path) => ({
        path,
        label: "it",
      })),
      charts: [`states.${rest}`, "states.roam", `zones.${pen}.density`, "zones.pen.b.count"].map(
        (figure) => ({ figure, label: "it" }),
      ),
    },
  },
});
const snapshotOf = async (scene) => (await start(scene)).snapshot();

test("all that names a state or a zone follows its new name, unless another still has the old one", async () => {
  const engine = await start(taught());
  const history = new History(engine);
  engine.edit((edits) => renameStateInScene(edits, "cow", "rest", "lie"));
  engine.edit((edits) => renameZones(edits, [0, 1], "yard"));
  expect(engine.snapshot()).toEqual(await snapshotOf(taught({ rest: "lie", pen: "yard" })));
  for (const _ of [1, 2]) history.revert("undo");
  const original = await snapshotOf(taught());
  expect(engine.snapshot()).toEqual(original);

  engine.edit((edits) => renameStateInScene(edits, "cow.dog", "roam", "guard"));
  engine.edit((edits) => renameZones(edits, [0], "yard"));
  const { page, species } = engine.snapshot();
  expect([page, species.cow]).toEqual([original.page, original.species.cow]);
});

test("what an author writes outlasts a rewind, a replay and the undoing of other edits, under each moment's names", async () => {
  const engine = await start(taught());
  const history = new PageHistory(engine);
  const write = (label, path, value) => history.edit({ label }, (edits) => set(edits, path, value));
  await engine.step(10);
  write("mass", "species.cow.mass", 3);
  await engine.step(30);
  history.edit({ label: "rename" }, (edits) => {
    renameStateInScene(edits, "cow", "rest", "lie");
    renameSpecies(edits, "cow", "ox");
    renameZones(edits, [0, 1], "yard");
  });
  await engine.step(30);
  write("lesson", "page.lesson.question", "How?");
  write("title", "name", "Cattle");
  const end = engine.snapshot();
  const { page } = await snapshotOf(taught({ question: "How?" }));
  const shown = () => [engine.snapshot().name, engine.snapshot().page, engine.world.settings.species[0].mass];

  await history.seek(0);
  expect(shown()).toEqual(["Cattle", page, 1]);
  await engine.step(20);
  expect(shown()).toEqual(["Cattle", page, 3]);
  await engine.step(25);
  expect(shown()).toEqual(["Cattle", end.page, 3]);
  await history.seek(20);
  expect([history.revert("undo"), ...shown()]).toEqual(["mass", "Cattle", page, 1]);
  history.revert("redo");
  await history.seek(70);
  expect(engine.snapshot()).toEqual(end);

  for (const _ of [1, 2]) history.revert("undo");
  await history.seek(50);
  expect([engine.world.settings.name, engine.snapshot().page.lesson.question]).toEqual(["", "Why?"]);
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

test("a restart spawns in a renamed zone, and starts an agent in its renamed state", async () => {
  const scene = (zone, state) => ({
    species: { cow: { states: { roam: {}, [state]: {} } } },
    zones: [
      {
        name: zone,
        points: [
          [10, 10],
          [60, 10],
          [60, 60],
        ],
      },
    ],
    agents: [{ x: 300, y: 300, state }],
    spawn: [{ count: 5, zone }],
  });
  const engine = await start(scene("pen", "rest"));
  const history = new History(engine);
  await engine.step(3);
  engine.edit((edits) => renameStateInScene(edits, "cow", "rest", "lie"));
  engine.edit((edits) => renameZones(edits, [0], "yard"));
  const restarted = await snapshotOf(startSceneOf(engine.world, history.stacks.start).scene);
  expect(restarted.agents).toEqual((await snapshotOf(scene("yard", "lie"))).agents);
});
