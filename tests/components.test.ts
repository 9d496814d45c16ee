// What follows from a declaration, shown on components that the source knows nothing of.
import { hasComponent } from "bitecs";
import { describe, expect, test } from "vitest";
import { Position } from "../src/components/motion.ts";
import { component } from "../src/ecs/component.ts";
import { storeOf } from "../src/ecs/storage.ts";
import { define } from "../src/plugins/definitions.ts";
import { jsonSchema } from "../src/scenes/schema.ts";
import { place, readPlaces, resetToSpecies } from "../src/simulation/edits/group-edits.ts";
import { History } from "../src/simulation/history/history.ts";
import { explain } from "../src/simulation/reports/explain.ts";
import { SORT_FROM } from "../src/simulation/stepping/sort-by-cell.ts";
import { isIdle } from "../src/world/system.ts";
import { run, solo, start } from "./helpers.ts";

const Cargo = component({
  name: "Cargo",
  summary: "What it carries.",
  optional: true,
  trait: true,
  key: "cargo",
  fields: {
    tons: { default: 2, min: 0, slider: [0, 9], help: "How much." },
    sort: { default: "ore", options: ["ore", "grain"], help: "Of what." },
  },
});
const Marked = component({
  name: "Marked",
  summary: "A tag.",
  optional: true,
  trait: true,
  key: "marked",
  fields: {},
});
for (const each of [Cargo, Marked]) define(each);

const at = { x: 0, y: 0 };
const ownValues = (engine) =>
  engine.snapshot().agents.map(({ id, species, x, y, vx, vy, heading, ...own }) => own);
const bytes = ({ world }) => storeOf(world, Cargo).tons.byteLength;

describe("a declared component", () => {
  test("is checked, and is in the JSON Schema", async () => {
    await expect(start(solo({ cargo: { tons: -1 } }))).rejects.toThrow(/boid.cargo.tons: must be at least 0/);
    await expect(start(solo({}, { agents: [{ ...at, cargo: { sort: "grein" } }] }))).rejects.toThrow(
      /"grain"/,
    );
    expect(jsonSchema().properties.agents.items.properties.marked).toMatchObject({ description: "A tag." });
  });

  test("comes from the species, and a save lists what differs", async () => {
    const own = [{}, { cargo: { tons: 0.7 } }, { cargo: null, marked: false }];
    const scene = solo(
      { cargo: { sort: "grain" }, marked: true },
      { agents: own.map((each) => ({ ...at, ...each })) },
    );
    const engine = await start(scene);
    expect(ownValues(engine)).toEqual(own);
    expect(await run(engine.snapshot(), 0)).toEqual(engine.snapshot());
    const { tons, sort } = storeOf(engine.world, Cargo);
    const [first, second] = engine.agents().rows;
    engine.set("species.boid.cargo.tons", 5);
    expect([tons[first], tons[second], sort[second]]).toEqual([5, Math.fround(0.7), 1]);
    engine.edit((transaction) => resetToSpecies(transaction, 0));
    expect(ownValues(engine)).toEqual([{}, {}, {}]);
  });

  test("takes memory and time only while somebody has it", async () => {
    const engine = await start(solo({}, { spawn: [{ count: 50 }] }));
    const system = { query: [Position, Cargo] };
    expect([bytes(engine), isIdle(engine.world, system), [...engine.world.open]]).toEqual([0, true, []]);
    engine.update("agents", [3], { cargo: { tons: 4 } });
    engine.add({ spawn: [{ count: 5000 }] });
    expect(ownValues(engine)[3]).toEqual({ cargo: { tons: 4, sort: "ore" } });
    expect([bytes(engine) > 0, isIdle(engine.world, system)]).toEqual([true, false]);
    engine.remove({ agents: [3] });
    expect(bytes(engine)).toBe(0);
    engine.set("species.boid.cargo", {});
    expect(bytes(engine)).toBeGreaterThan(0);
    engine.set("species.boid.cargo", null);
    expect(bytes(engine)).toBe(0);
  });

  test("is undone and rewound", async () => {
    const engine = await start(solo({}, { agents: [{ ...at, marked: true }, at] }));
    const history = new History(engine);
    await engine.step(10);
    engine.update("agents", [0, 1], { cargo: { tons: 3 }, marked: false });
    engine.remove({ agents: [1] });
    await engine.step(30);
    const loaded = { cargo: { tons: 3, sort: "ore" } };
    await history.seek(5);
    expect([ownValues(engine), bytes(engine)]).toEqual([[{ marked: true }, {}], 0]);
    await history.seek(40);
    history.revert("undo");
    expect(ownValues(engine)).toEqual([loaded, loaded]);
    history.revert("undo");
    expect(ownValues(engine)).toEqual([{ marked: true }, {}]);
  });

  test("stays with its agent, for bitECS too, when entity numbers are reshuffled", async () => {
    const engine = await start(solo({}, { spawn: [{ count: SORT_FROM }] }));
    const ids = Array.from({ length: 300 }, (_, index) => 7 * index);
    for (const id of ids) engine.update("agents", [id], { cargo: { tons: id } });
    const [before, rows] = [ownValues(engine), [...engine.agents().rows]];
    await engine.step(2);
    expect([...engine.agents().rows]).not.toEqual(rows);
    expect(ownValues(engine)).toEqual(before);
    const holders = [...engine.agents().rows].filter((row) => hasComponent(engine.ecs, row, Cargo.handle));
    expect(holders.map((row) => engine.agents().id[row])).toEqual(ids);
  });
});

describe("paths and flows are entities", () => {
  const line = (y) => ({
    points: [
      [0, y],
      [900.1, y],
    ],
    radius: 20,
    loop: false,
  });
  const scene = solo(
    { behaviors: { followPath: {} } },
    { agents: [{ x: 0, y: 5 }], paths: [line(0)], flows: [{ kind: "vortex" }] },
  );

  test("they are added, changed and removed by id, and `set` goes by their place in the list", async () => {
    const engine = await start(scene);
    expect(engine.add({ paths: [line(100), line(200)] }).paths).toEqual([1, 2]);
    engine.remove({ paths: [0] });
    engine.set("paths.1.radius", 0.1);
    engine.update("paths", [1], { loop: true });
    engine.update("flows", [0], { x: 0.1 });
    expect(engine.snapshot().paths).toEqual([
      { ...line(100), loop: true },
      { ...line(200), radius: 0.1 },
    ]);
    expect(engine.snapshot().flows).toEqual([{ kind: "vortex", strength: 1, x: 0.1, y: 450, radius: 200 }]);
    await engine.step(200);
    expect(Math.abs(engine.snapshot().agents[0].y - 100)).toBeLessThan(20);
    expect(() => engine.update("flows", [0], { angle: 3 })).toThrow(/unknown key "angle"/);
    expect(() => engine.add({ paths: [{ ...line(0), species: ["bird"] }] })).toThrow(/unknown species/);
    expect(() => engine.add({ paths: [{ points: Array(9999).fill([0, 0]) }] })).toThrow(
      /too many path points/,
    );
  });

  test("they are moved and undone like obstacles, and a snapshot is a copy", async () => {
    const engine = await start(scene);
    const history = new History(engine);
    engine.snapshot().paths[0].points[0][0] = 77;
    for (const kind of ["paths", "flows"]) {
      const start = readPlaces(engine.world, kind, engine.world.populations[kind].byId.entities);
      engine.edit((transaction) => place(transaction, start, 0, 50));
    }
    expect(engine.snapshot()).toMatchObject({ paths: [line(50)], flows: [{ y: 500 }] });
    engine.set("paths", []);
    while (history.revert("undo"));
    expect(engine.snapshot()).toEqual(await run(scene, 0));
  });
});

test("bringing agents inside a wrapping world is undone with the edit that called for it", async () => {
  const engine = await start(solo({}, { agents: [{ x: 1200, y: -100 }] }));
  const history = new History(engine);
  engine.set("world.border", "wrap");
  expect(engine.snapshot().agents[0]).toMatchObject({ x: 200, y: 900 });
  history.revert("undo");
  expect(engine.snapshot().agents[0]).toMatchObject({ x: 1200, y: -100 });
});

test("an agent's own weight takes the place of its species', on both kernels, and is saved and taken away", async () => {
  const agents = [
    { x: 0, y: 0, weights: { cohesion: 3 } },
    { x: 30, y: 0 },
  ];
  const scene = solo({ behaviors: { cohesion: { rule: "offset", weight: 2 } } }, { agents });
  for (const kernel of ["simd", "scalar"]) {
    const engine = await start(scene, { kernel });
    await engine.step();
    expect(engine.snapshot().agents).toMatchObject([{ vx: 1.5, weights: { cohesion: 3 } }, { vx: -1 }]);
    expect(explain(engine.world, 0).forces[0].x).toBe(90);
    engine.update("agents", [0], { weights: { cohesion: null } });
    expect([engine.snapshot().agents[0].weights, [...engine.world.open]]).toEqual([undefined, []]);
    expect(() => engine.update("agents", [0], { weights: { cohesoin: 1 } })).toThrow(
      /Did you mean "cohesion"/,
    );
  }
});
