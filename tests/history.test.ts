// Undo, rewinding, and the debugger's switches.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { presetScene } from "../src/scenes/presets.ts";
import { add, push, remove, removeAll } from "../src/simulation/edits/entity-edits.ts";
import { scaleWorld, switchBehavior } from "../src/simulation/edits/group-edits.ts";
import { set } from "../src/simulation/edits/settings-edits.ts";
import { update } from "../src/simulation/edits/update.ts";
import { History } from "../src/simulation/history/history.ts";
import { explain } from "../src/simulation/reports/explain.ts";
import { program } from "../src/systems/schedule.ts";
import { box, isFinite4, run, start } from "./helpers.ts";

const SCENE = {
  world: { width: 500, height: 400 },
  species: {
    extra: { behaviors: { followLeader: {} } },
    boid: {
      minSpeed: 20,
      behaviors: {
        separation: {},
        alignment: {},
        wander: {},
        escape: {},
        seek: { weight: 0.2 },
        avoidObstacles: {},
      },
    },
    hawk: { hunts: ["boid"], catch: { radius: 5 }, behaviors: { pursue: {} } },
  },
  spawn: [
    { species: "boid", count: 80, target: 0 },
    { species: "extra", count: 5 },
    { species: "hawk", count: 2 },
  ],
  obstacles: [{ x: 250, y: 200 }],
  targets: [{ x: 9, y: 9 }],
};

const EDITS = [
  (transaction) =>
    add(transaction, { spawn: [{ species: "boid", count: 7 }], obstacles: [{ x: 99, y: 99 }] }),
  (transaction) => remove(transaction, { agents: [1, 2, 30, 80], targets: [0] }),
  (transaction) => update(transaction, "agents", [3, 4, 5], { x: 7, maxSpeed: 99 }),
  (transaction) => update(transaction, "obstacles", [0], { x: 100, radius: 44 }),
  (transaction) => switchBehavior(transaction, [6, 7], "cohesion", true),
  (transaction) => set(transaction, "species.boid.maxSpeed", 99),
  (transaction) => set(transaction, "species.boid.behaviors.cohesion", {}),
  (transaction) => set(transaction, "species", { boid: SCENE.species.boid, hawk: SCENE.species.hawk }),
  (transaction) => scaleWorld(transaction, 0.5),
  (transaction) => removeAll(transaction, "agents"),
];

const withoutCounter = ({ nextId, sceneryIds, ...scene }) => scene;

async function recorded(budget) {
  const engine = await start(SCENE);
  return { engine, history: new History(engine, budget) };
}

describe("undo", () => {
  test("takes back any run of edits exactly, and redo makes them again", async () => {
    const property = fc.asyncProperty(
      fc.array(fc.constantFrom(...EDITS), { minLength: 1, maxLength: 6 }),
      async (edits) => {
        const { engine, history } = await recorded();
        await engine.step(5);
        const states = [withoutCounter(engine.snapshot())];
        for (const edit of edits) {
          history.edit({ label: "edit" }, edit);
          states[history.stacks.undo.length] = withoutCounter(engine.snapshot());
        }
        for (const direction of ["undo", "redo"]) {
          while (history.revert(direction))
            expect(withoutCounter(engine.snapshot())).toEqual(states[history.stacks.undo.length]);
        }
      },
    );
    await fc.assert(property, { seed: 5, numRuns: 80 });
  });

  test("does not turn the clock back", async () => {
    const { engine, history } = await recorded();
    const { agents } = history.edit({ label: "add" }, EDITS[0]);
    await engine.step(40);
    const before = engine.snapshot();
    history.revert("undo");
    expect(engine.snapshot()).toMatchObject({
      step: 40,
      agents: before.agents.filter(({ id }) => !agents.includes(id)),
    });
  });

  test("a drag is one change", async () => {
    const { engine, history } = await recorded();
    const gesture = {};
    for (const maxSpeed of [150, 140, 130]) {
      history.edit({ label: "drag", gesture }, (transaction) =>
        set(transaction, "species.boid.maxSpeed", maxSpeed),
      );
      await engine.step();
    }
    expect([history.revert("undo"), history.revert("undo")]).toEqual(["drag", undefined]);
    const { species, agents } = engine.snapshot();
    expect([species.boid.maxSpeed, agents.filter((agent) => "maxSpeed" in agent)]).toEqual([160, []]);
  });
});

describe("the timeline", () => {
  test("goes to the very state of any past step, edits and undos included, and replays to the very same end", async () => {
    const lure = (transaction) =>
      transaction.apply({ type: "lure", lure: { x: 9, y: 9, radius: 200, scares: true } });
    const blind = (transaction) => set(transaction, "systems.neighbors.enabled", false);
    const events = fc.array(
      fc.tuple(fc.integer({ min: 0, max: 100 }), fc.constantFrom(...EDITS, lure, blind, "undo", "redo")),
      { maxLength: 8 },
    );
    const property = fc.asyncProperty(
      events,
      fc.array(fc.integer({ min: 0, max: 100 }), { minLength: 3, maxLength: 6 }),
      async (plan, visits) => {
        const { engine, history } = await recorded();
        const now = () => JSON.stringify([engine.snapshot(), history.stacks.undo.length]);
        const states = [];
        for (let step = 0; step <= 100; step++) {
          if (step > 0) await engine.step();
          for (const [, event] of plan.filter(([at]) => at === step)) {
            if (typeof event === "string") history.revert(event);
            else history.edit({ label: "edit" }, event);
          }
          if (step === 100 || visits.includes(step)) states[step] = now();
        }
        for (const step of visits) {
          await history.seek(step);
          expect(now()).toBe(states[step]);
        }
        await engine.step(100 - engine.world.step);
        expect(now()).toBe(states[100]);
      },
    );
    await fc.assert(property, { seed: 6, numRuns: 40 });
  });

  test("an edit in the past starts a new future", async () => {
    const { engine, history } = await recorded();
    await engine.step(70);
    engine.set("species.boid.maxSpeed", 30);
    await engine.step(30);
    await history.seek(45);
    history.edit({ label: "edit" }, EDITS[0]);
    expect(history.end).toBe(45);
    await engine.step(55);
    const direct = await start(SCENE);
    await direct.step(45);
    direct.edit(EDITS[0]);
    await direct.step(55);
    expect(engine.snapshot()).toEqual(direct.snapshot());
  });

  test("keeps 30 seconds of the largest preset within its budget", async () => {
    const scene = presetScene("murmuration");
    // Memory is what is tested, and that does not depend on what the birds do.
    for (const species of Object.values(scene.species)) species.behaviors = {};
    const engine = await start(scene);
    const history = new History(engine);
    await engine.step(1900);
    expect(history.end - history.start).toBeGreaterThanOrEqual(1800);
    expect(history.bytes).toBeLessThan(96e6);
  });

  test("a tighter budget gives a shorter history that is still exact, and no budget gives none", async () => {
    const { engine, history } = await recorded(30_000);
    await engine.step(900);
    expect(history.bytes).toBeLessThanOrEqual(30_000);
    expect(history.start).toBeGreaterThan(0);
    await history.seek(0);
    expect(engine.snapshot()).toEqual(await run(SCENE, history.start));

    const none = await recorded(10);
    await none.engine.step(90);
    await none.history.seek(0);
    expect([none.engine.world.step, none.history.bytes]).toEqual([90, 0]);
  });
});

describe("debugging", () => {
  test("a step taken system by system, in the schedule's order, is the same step", async () => {
    const engine = await start(SCENE);
    const order = [];
    while (engine.world.step === 0) {
      engine.work(Infinity, true);
      order.push(engine.pausedAfter);
    }
    expect(order).toEqual([
      "grid",
      "neighbors",
      "separation",
      "alignment",
      "wander",
      "seek",
      "avoidObstacles",
      "escape",
      "pursue",
      "followLeader",
      "limiter",
      "integrator",
      "collision",
      "border",
      "catching",
      undefined,
    ]);
    expect(engine.snapshot()).toEqual(await run(SCENE, 1));
  });

  test("no mix of switches corrupts the world", async () => {
    const names = program.registry.schedule.filter(({ essential }) => !essential).map(({ name }) => name);
    const property = fc.asyncProperty(
      fc.array(fc.tuple(fc.subarray(names), fc.constantFrom(...EDITS)), { minLength: 1, maxLength: 3 }),
      async (rounds) => {
        const engine = await start(SCENE);
        for (const [switchedOff, edit] of [...rounds, [[], () => {}]]) {
          engine.set("systems", Object.fromEntries(switchedOff.map((name) => [name, { enabled: false }])));
          await engine.step(10);
          engine.edit(edit);
          await engine.step(10);
          expect(engine.snapshot().agents.every(isFinite4)).toBe(true);
        }
        // With everything back on, nothing is left over that a fresh load would not have.
        const fresh = await run(engine.snapshot(), 10);
        await engine.step(10);
        expect(engine.snapshot()).toEqual(fresh);
      },
    );
    await fc.assert(property, { seed: 7, numRuns: 80 });
  });

  test("an explanation holds the forces that the step then applies", async () => {
    const engine = await start({
      ...SCENE,
      species: { ...SCENE.species, boid: { ...SCENE.species.boid, minSpeed: 0, maxForce: null } },
    });
    await engine.step(20);
    const { agents } = engine.snapshot();
    let explanations;
    engine.stepper.onDecided = () => {
      explanations = agents
        .filter(({ species }) => species === "boid")
        .map(({ id }) => explain(engine.world, id));
    };
    await engine.step();
    for (const { id, forces, total, neighbors } of explanations) {
      expect(forces.reduce((sum, { x }) => sum + x, 0)).toBeCloseTo(total.x, 6);
      expect(forces.reduce((sum, { y }) => sum + y, 0)).toBeCloseTo(total.y, 6);
      const self = agents.find((agent) => agent.id === id);
      const apart = (value, period) => Math.min(Math.abs(value), period - Math.abs(value));
      const seen = agents.filter(
        (other) =>
          other !== self && Math.hypot(apart(other.x - self.x, 500), apart(other.y - self.y, 400)) < 50,
      );
      expect(neighbors.map((other) => other.id).sort()).toEqual(seen.map((other) => other.id).sort());
    }
  });
});

test("polygons, doors, zones, waypoints and pushes are undone and rewound exactly", async () => {
  const edits = [
    (transaction) => update(transaction, "obstacles", [0, 1], { open: false }),
    (transaction) => update(transaction, "obstacles", [4], { x: 380, y: 9, open: true }),
    (transaction) => update(transaction, "zones", [3], { points: box(0, 0, 300, 400), speed: 0.5 }),
    (transaction) => add(transaction, { zones: [{ name: "pit", points: box(0, 600, 200, 99), exit: true }] }),
    (transaction) => remove(transaction, { zones: [0], targets: [2] }),
    (transaction) => update(transaction, "targets", [1], { agent: 5, within: null }),
    (transaction) => push(transaction, [1, 2, 3, 96], 700, -300),
  ];
  const engine = await start("castle");
  const history = new History(engine);
  const states = new Map();
  for (const edit of edits) {
    await engine.step(9);
    const before = engine.snapshot();
    history.edit({ label: "edit" }, edit);
    history.revert("undo");
    expect({ ...engine.snapshot(), sceneryIds: undefined }).toEqual({ ...before, sceneryIds: undefined });
    history.revert("redo");
    await engine.step(4);
    states.set(engine.world.step, engine.snapshot());
  }
  for (const [step, state] of [...[...states].reverse(), ...states]) {
    await history.seek(step);
    expect(engine.snapshot()).toEqual(state);
  }
});
