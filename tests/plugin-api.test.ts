// What users' behaviors can see, and what their systems can change.
import { expect, test } from "vitest";
import {
  Capsule,
  defineBehavior,
  defineComponent,
  defineSystem,
  Heading,
  Limits,
  Position,
  Solid,
  Target,
  Velocity,
} from "../src/index.ts";
import { explain } from "../src/simulation/reports/explain.ts";
import { gapTo, KERNELS, run, solo, start } from "./helpers.ts";

let names = 0;
function withBehavior(steer) {
  defineBehavior({ name: `own${++names}`, steer });
  return { behaviors: { [`own${names}`]: {} } };
}
function withSystem(run, more) {
  defineSystem({ name: `own${++names}`, run, ...more });
  return { [`own${names}`]: {} };
}

test("a behavior sees obstacles, paths and flows", async () => {
  const obstacles = [
    { x: 100, y: 60, radius: 10 },
    { x: 0, y: 120, x2: 500, y2: 120, radius: 4 },
    { x: 900, y: 900, radius: 5 },
  ];
  let seen;
  const species = withBehavior((agent) => {
    seen = [
      agent.obstacles(50),
      agent.path(),
      { ...agent.flow() },
      agent.read(Heading, "angle"),
      { ...agent },
    ];
  });
  const agents = [{ x: 100, y: 100, vy: 5 }];
  await run(
    solo(species, {
      agents,
      obstacles,
      paths: [
        {
          points: [
            [130, 0],
            [130, 500],
          ],
          radius: 7,
        },
      ],
      flows: [{ kind: "uniform", angle: 90, strength: 0.5 }],
    }),
    1,
  );
  const near = (values) =>
    Object.fromEntries(Object.entries(values).map(([key, value]) => [key, expect.closeTo(value, 9)]));
  expect(seen).toEqual([
    [
      near({ dx: 0, dy: 16, distance: gapTo(agents[0], obstacles[1]) }),
      near({ dx: 0, dy: -30, distance: 30 }),
    ],
    near({ dx: 30, dy: 0, directionX: 0, directionY: 1, radius: 7 }),
    near({ x: 0, y: 0.5 }),
    90,
    { id: 0, x: 100, y: 100, vx: 0, vy: 5, mass: 1, maxSpeed: 160, time: 0, dt: 1 / 60 },
  ]);
  await run(solo(species, { agents }), 1);
  expect(seen.slice(0, 3)).toEqual([[], undefined, {}]);
});

test("a behavior reports what it reacts to, while it is inspected", async () => {
  const engine = await start(
    solo(
      withBehavior((_agent, _parameters, force) => force.notes?.point(3, 4)),
      { agents: [{ x: 0, y: 0 }] },
    ),
  );
  await engine.step();
  const points = [];
  explain(engine.world, 0, () => ({ point: (dx, dy) => points.push([dx, dy]) }));
  expect(points).toEqual([[3, 4]]);
});

test.each(KERNELS)("on the %s kernel, the columns of neighbors hold what the objects do", async (kernel) => {
  let most = 0;
  const species = withBehavior((agent) => {
    const objects = agent.flockmates().map(({ entity, ...values }) => values);
    const { count, id, dx, dy, distance, vx, vy, mass } = agent.neighbors();
    const rows = Array.from({ length: count }, (_, row) => ({
      id: id[row],
      dx: dx[row],
      dy: dy[row],
      distance: distance[row],
      vx: vx[row],
      vy: vy[row],
      mass: mass[row],
    }));
    if (agent.id % 50 === 0) expect(rows).toEqual(objects);
    most = Math.max(most, count);
  });
  await run(
    solo(species, {
      spawn: [
        { count: 100, mass: [1, 2] },
        { count: 600, region: { x: 0, y: 0, width: 20, height: 20 } },
      ],
    }),
    1,
    { kernel },
  );
  expect(most).toBeGreaterThan(598);
});

test("a system adds and removes components, and sets limits, targets and states", async () => {
  const Load = defineComponent({ name: "load", fields: { tons: { default: 2, slider: [0, 9], help: "" } } });
  const systems = withSystem(
    (world) => {
      const [first, second] = [world.entity(0), world.entity(1)];
      const { tons } = world.store(Load);
      world.addComponent(first, Load);
      tons[first] += 1;
      world.removeComponent(first, Solid);
      world.store(Limits).maxSpeed[first] = 6;
      world.setTarget(first, 1);
      world.setTarget(second, null);
      world.setState(second, "rest");
    },
    { after: "routes" },
  );
  const engine = await start(
    solo(
      { solid: true, behaviors: { seek: { weight: 99 } }, states: { go: {}, rest: { behaviors: [] } } },
      {
        agents: [
          { x: 0, y: 0 },
          { x: 500, y: 0, target: 0 },
        ],
        targets: [
          { x: 9, y: 0 },
          { x: 0, y: 900 },
        ],
        systems,
      },
    ),
  );
  const changes = [];
  engine.on("stateChanged", (event) => changes.push(event));
  await engine.step(2);
  const { agents } = engine.snapshot();
  expect(agents).toMatchObject([
    { solid: false, maxSpeed: 6, target: 1, vx: 0, vy: 6, components: { load: { tons: 4 } } },
    { state: "rest", vx: 0 },
  ]);
  expect([agents[1].target, changes]).toEqual([undefined, [{ step: 1, agent: 1, from: "go", to: "rest" }]]);
});

test("a query for scenery is given scenery, and what it moves takes effect in the same step", async () => {
  const move = (world, targets) => {
    for (const target of targets) world.store(Position).y[target] = -50;
  };
  const scene = solo({ behaviors: { seek: {} } }, { agents: [{ x: 0, y: 0 }], targets: [{ x: 0, y: 50 }] });
  const saved = await run(
    { ...scene, systems: withSystem(move, { query: [Position, Target], after: "grid" }) },
    1,
  );
  expect([saved.targets, saved.agents[0].vy < 0]).toEqual([[{ x: 0, y: -50 }], true]);
  expect(() => withSystem(move, { query: [Capsule, Velocity] })).toThrow(
    "query: no kind of entity has all of these",
  );
});

test.each([
  [(world, agent) => world.addComponent(agent, Position), "Position cannot be added or removed"],
  [(world, agent) => world.setTarget(agent, 3), "there is no target 3"],
  [(world, agent) => world.setState(agent, "rest"), "this species has no states"],
  [(world, agent) => world.neighbors(agent, "pray"), 'Did you mean "prey"'],
  [(world, agent) => world.store(Limits).minSpeed.fill(999, agent), "leaves its minSpeed above its maxSpeed"],
  [(world, agent) => world.flockmates(agent), "cannot list neighbors", { writesOwn: [Velocity] }],
  [(world) => world.random(), "must give random() an entity", { writesOwn: [] }],
])("%s is refused", async (act, message, more) => {
  const systems = withSystem((world, [agent]) => act(world, agent), more);
  await expect(run(solo({}, { spawn: [{ count: 1 }], systems }), 1)).rejects.toThrow(message);
});

test("a component's field may be called kind", async () => {
  defineComponent({ name: "diet", fields: { kind: { default: "seeds", options: ["seeds", "worms"] } } });
  const agents = [{ x: 0, y: 0, components: { diet: { kind: "worms" } } }];
  expect((await start({ species: { bird: {} }, agents })).snapshot().agents).toMatchObject(agents);
});
