// bitECS's own functions on a simulation, from a second copy of bitECS, as a game that has its own would call them.
import { createRequire } from "node:module";
import { query as ownQuery } from "bitecs";
import { expect, test } from "vitest";
import * as parvi from "../src/index.ts";
import { History } from "../src/simulation/history/history.ts";
import { SORT_FROM } from "../src/simulation/stepping/sort-by-cell.ts";
import { run, solo, start } from "./helpers.ts";

const bitecs = createRequire(import.meta.url)("bitecs");
const {
  addComponent,
  addEntity,
  hasComponent,
  Not,
  observe,
  onAdd,
  onRemove,
  query,
  removeComponent,
  removeEntity,
} = bitecs;
const {
  BehaviorMask,
  Body,
  Capsule,
  Heading,
  Limits,
  Perception,
  Position,
  Previous,
  Solid,
  Species,
  State,
  Target,
  Velocity,
} = parvi;

const Fuel = parvi.defineComponent({
  name: "fuel",
  fields: { level: { default: 4, max: 9, slider: [0, 9], help: "" } },
});
const Sprite = { frame: [] };

const scene = (count = 5) =>
  solo(
    { behaviors: { separation: {}, seek: {} } },
    {
      spawn: [{ count }],
      obstacles: [{ x: 9, y: 9 }],
      targets: [
        { x: 500, y: 500 },
        { x: 900, y: 9 },
      ],
    },
  );
const idsIn = (simulation, terms) =>
  Array.from(query(simulation.ecs, terms), (entity) => simulation.id(entity)).sort((a, b) => a - b);

test("the copy is another one", () => expect(query).not.toBe(ownQuery));

test.each([5, SORT_FROM + 100])(
  "among %i agents, queries find each kind and an entity holds while its agent lives",
  async (count) => {
    const simulation = await start(scene(count));
    await simulation.step(2);
    const everyone = Array.from({ length: count }, (_, id) => id);
    expect(
      idsIn(simulation, [Position, Velocity, Heading, Previous, Limits, Body, BehaviorMask, Species]),
    ).toEqual(everyone);
    expect(idsIn(simulation, [Position, Not(Velocity)])).toEqual([0, 0, 1]);
    expect([idsIn(simulation, [Target]), idsIn(simulation, [Capsule])]).toEqual([[0, 1], [0]]);

    const entities = everyone.map((id) => simulation.entity(id));
    for (const id of everyone) addComponent(simulation.ecs, entities[id], Sprite);
    await simulation.step(100);
    expect(everyone.map((id) => simulation.entity(id))).toEqual(entities);
    const saved = simulation.snapshot();
    const [{ x }, { angle }] = [simulation.store(Position), simulation.store(Heading)];
    expect(entities.map((entity) => [x[entity], angle[entity]])).toEqual(
      saved.agents.map((agent) => [agent.x, agent.heading]),
    );
    expect(JSON.stringify(saved) === JSON.stringify(await run(scene(count), 102))).toBe(true);
  },
);

test("observers hear of agents that come and go in a step, and find them whole", async () => {
  const simulation = await start({
    world: { width: 100, height: 100, border: "kill" },
    species: { boid: { minSpeed: 150, solid: true } },
    emitters: [{ x: 50, y: 50, rate: 60, radius: 0 }],
  });
  const heard = { added: [], removed: [], others: 0 };
  const events = { added: [], removed: [], others: 0 };
  observe(simulation.ecs, onAdd(Position, Velocity), (entity) => {
    expect([simulation.store(Position).x[entity], hasComponent(simulation.ecs, entity, Solid)]).toEqual([
      50,
      true,
    ]);
    addComponent(simulation.ecs, entity, Sprite);
    heard.added.push(simulation.id(entity));
  });
  observe(simulation.ecs, onRemove(Sprite), (entity) => heard.removed.push(simulation.id(entity)));
  observe(simulation.ecs, onAdd(Position, Not(Velocity)), () => heard.others++);
  for (const type of ["added", "removed"]) simulation.on(type, ({ agent }) => events[type].push(agent));
  await simulation.step(90);
  for (const { removed } of [heard, events]) removed.sort();
  expect(events.removed.length).toBeGreaterThan(30);
  expect(heard).toEqual(events);
});

test("a game's own entities share the world, however many they are", async () => {
  const simulation = await start(scene());
  const own = Array.from({ length: 5000 }, () => addEntity(simulation.ecs));
  simulation.add({ spawn: [{ count: 5 }] });
  await simulation.step(5);
  const plain = await start(scene());
  plain.add({ spawn: [{ count: 5 }] });
  await plain.step(5);
  expect([simulation.snapshot(), simulation.id(own[0]), simulation.entity(99)]).toEqual([
    plain.snapshot(),
    undefined,
    undefined,
  ]);
});

test("adding and removing through bitECS are edits, also in a loop over a query", async () => {
  const simulation = await start(scene());
  const history = new History(simulation);
  const { ecs } = simulation;
  const gone = [];
  observe(ecs, onRemove(Velocity), (entity) => gone.push(simulation.id(entity)));
  const { level } = simulation.store(Fuel);
  for (const entity of query(ecs, [Velocity])) addComponent(ecs, entity, Solid);
  addComponent(ecs, simulation.entity(1), Fuel);
  level[simulation.entity(1)] += 2;
  addComponent(ecs, simulation.entity(2), bitecs.set(Fuel, { level: 50 }));
  removeComponent(ecs, simulation.entity(3), Solid);
  expect(
    simulation.snapshot().agents.map(({ solid, components }) => [solid, components?.fuel.level]),
  ).toEqual([
    [true, undefined],
    [true, 6],
    [true, 9],
    [undefined, undefined],
    [true, undefined],
  ]);
  expect(idsIn(simulation, [Velocity, Not(Solid)])).toEqual([3]);

  for (const entity of query(ecs, [Solid])) removeEntity(ecs, entity);
  expect([gone.sort(), simulation.stats().count]).toEqual([[0, 1, 2, 4], 1]);
  while (history.revert("undo"));
  expect(simulation.snapshot()).toEqual(await run(scene(), 0));
  expect([idsIn(simulation, [Velocity]), idsIn(simulation, [Solid])]).toEqual([[0, 1, 2, 3, 4], []]);
});

test("what no edit could do is refused, and changes nothing", async () => {
  const simulation = await start(scene());
  const { ecs } = simulation;
  const [agent, target, own] = [simulation.entity(0), simulation.entity(0, "targets"), addEntity(ecs)];
  for (const _ of [1, 2]) {
    expect(() => removeComponent(ecs, agent, Velocity)).toThrow(
      "Velocity cannot be removed, since all agents have it",
    );
    expect(() => addComponent(ecs, target, Velocity)).toThrow("Velocity is only for Parvi's agents");
    expect(() => addComponent(ecs, own, Position)).toThrow("Position is only for Parvi's agents, obstacles");
    expect(() => addComponent(ecs, own, Solid)).toThrow("Solid is only for Parvi's agents");
    expect(() => addComponent(ecs, agent, State)).toThrow("State cannot be added or removed");
  }
  expect([[Velocity], [Position], [Solid], [State]].map((terms) => query(ecs, terms).length)).toEqual([
    5, 8, 0, 0,
  ]);
  await simulation.step(3);
  expect(simulation.snapshot()).toEqual(await run(scene(), 3));
});

test("an observer that throws, or edits, leaves the world whole", async () => {
  const simulation = await start(scene());
  const stop = observe(simulation.ecs, onRemove(Velocity), () =>
    removeEntity(simulation.ecs, simulation.entity(4)),
  );
  expect(() => simulation.remove({ agents: [0, 1] })).toThrow("a bitECS observer cannot step or edit");
  stop();
  expect([idsIn(simulation, [Velocity]), simulation.stats().count]).toEqual([[2, 3, 4], 3]);
  removeEntity(simulation.ecs, simulation.entity(4));
  expect(simulation.snapshot().agents.map(({ id }) => id)).toEqual([2, 3]);
});

test("a write to a store does what the same update does", async () => {
  const [written, updated] = [await start(scene(40)), await start(scene(40))];
  for (let round = 0; round < 3; round++) {
    const agent = written.entity(round);
    const mask = written.store(BehaviorMask);
    mask.low[agent] |= 1 << mask.names.indexOf("wander");
    written.store(Perception).fov[agent] = 90;
    written.store(Limits).maxForce[agent] = Infinity;
    written.store(Heading).angle[agent] = 45;
    written.store(Position).x[written.entity(0, "targets")] = 100 * round;
    written.store(Capsule).radius[written.entity(0, "obstacles")] = 300 + round;
    const behaviors = ["separation", "wander", "seek"];
    updated.update("agents", [round], { behaviors, perception: { fov: 90 }, maxForce: null, heading: 45 });
    updated.update("targets", [0], { x: 100 * round });
    updated.update("obstacles", [0], { radius: 300 + round });
    await Promise.all([written.step(9), updated.step(9)]);
  }
  expect(written.snapshot()).toEqual(updated.snapshot());
});

test.each([
  [Position, "x", Number.NaN, "agent 2 the Position.x NaN, which is not finite"],
  [Limits, "minSpeed", 999, "leaves its minSpeed above its maxSpeed"],
  [Species, "index", 3, "cannot be set through a store"],
])(
  "a bad write to %o is refused at the next step, and taken back",
  async (component, field, value, message) => {
    const simulation = await start(scene());
    simulation.store(component)[field][simulation.entity(2)] = value;
    await expect(simulation.step()).rejects.toThrow(message);
    await simulation.step();
    expect(simulation.snapshot()).toEqual(await run(scene(), 1));
  },
);

test("species and states come with their names", async () => {
  const simulation = await start({
    species: { ant: {}, bee: { states: { hum: {} } } },
    spawn: [{ species: "bee", count: 1 }],
  });
  const [species, state, bee] = [simulation.store(Species), simulation.store(State), simulation.entity(0)];
  expect([species.names[species.index[bee]], state.names[state.name[bee]]]).toEqual(["bee", "hum"]);
});

function stop(world, entity) {
  const { x, y } = world.store(Velocity);
  x[entity] = y[entity] = 0;
}
parvi.defineSystem({ name: "brake", query: [Velocity], run: (world, [agent]) => stop(world, agent) });

test("one that is stopped through a store keeps its heading, unless that is written too", async () => {
  const moving = (more) => solo({}, { agents: [{ x: 500, y: 500, vx: -100, vy: 100 }], ...more });
  expect((await run(moving({ systems: { brake: {} } }), 3)).agents).toMatchObject([{ vx: 0, heading: 135 }]);

  const simulation = await start(moving());
  const history = new History(simulation);
  const before = simulation.snapshot();
  const entity = simulation.entity(0);
  stop(simulation, entity);
  expect(simulation.snapshot().agents).toMatchObject([{ vx: 0, heading: 135 }]);
  history.revert("undo");
  expect(simulation.snapshot()).toEqual(before);

  simulation.store(Heading).angle[entity] = 0;
  stop(simulation, entity);
  expect(simulation.snapshot().agents).toMatchObject([{ vx: 0, heading: 0 }]);
});
