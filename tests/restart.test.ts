// What a restart runs, and that neither a restart nor an edit in the past loses anything.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { checkScene } from "../src/scenes/check-scene.ts";
import { presetNames, presetScene } from "../src/scenes/presets.ts";
import { buildWorld } from "../src/simulation/build-world.ts";
import { add, remove, removeAll } from "../src/simulation/edits/entity-edits.ts";
import { renameSpecies } from "../src/simulation/edits/rename.ts";
import { set } from "../src/simulation/edits/settings-edits.ts";
import { update } from "../src/simulation/edits/update.ts";
import { History } from "../src/simulation/history/history.ts";
import { CountChange, startOf } from "../src/simulation/history/start.ts";
import { startSceneOf } from "../src/simulation/history/start-scene.ts";
import { run, start } from "./helpers.ts";

const SCENE = {
  world: { width: 400, height: 300 },
  species: {
    boid: { behaviors: { separation: {}, seek: {} } },
    hawk: { hunts: ["boid"], catch: {}, behaviors: { pursue: {} } },
  },
  agents: [{ species: "hawk", x: 5, y: 5 }],
  spawn: [{ species: "boid", count: 20 }],
  targets: [{ x: 200, y: 100 }],
  paths: [
    {
      points: [
        [0, 0],
        [9, 9],
      ],
      species: ["boid"],
    },
  ],
};

async function open(scene = SCENE) {
  const engine = await start(scene);
  const history = new History(engine, undefined, startOf(checkScene(scene)));
  const startScene = () => JSON.parse(JSON.stringify(startSceneOf(engine.world, history.stacks.start).scene));
  const restart = async () => {
    const checked = checkScene(startScene());
    history.restart(await buildWorld(checked), startOf(checked));
    return engine.snapshot();
  };
  return { engine, history, startScene, restart };
}

describe("a restart", () => {
  test.each(presetNames.filter((name) => name !== "murmuration"))(
    "of %s runs the scene as it began",
    async (name) => {
      const { engine, restart } = await open(presetScene(name));
      const began = engine.snapshot();
      await engine.step(5);
      expect(await restart()).toEqual(began);
    },
  );

  test("runs just what was there before the first step, however often", async () => {
    const { engine, restart, startScene } = await open();
    const { targets } = engine.add({ targets: [{ x: 1, y: 2 }], obstacles: [{ x: 99, y: 99 }] });
    engine.add({ agents: [{ species: "hawk", x: 70, y: 7, leader: 3, target: targets[0] }] });
    engine.remove({ agents: [5], targets: [0] });
    engine.update("agents", [6, 7], { x: 33, mass: 2 });
    engine.set("species.boid.maxSpeed", 90);
    const built = engine.snapshot();
    for (const _ of [1, 2]) {
      await engine.step(40);
      expect(await run(startScene(), 0)).toEqual(built);
      expect(await restart()).toEqual(built);
    }
  });

  test("keeps agents that were placed later, where they were placed, with what was given them since", async () => {
    const { engine, history, restart } = await open();
    await engine.step(10);
    const place = (x) => engine.add({ agents: [{ species: "hawk", x, y: 50 }] }).agents;
    const [kept, erased] = [place(1), place(2), place(3)];
    history.revert("undo");
    await engine.step(10);
    engine.update("agents", kept, { mass: 3, leader: 0 });
    engine.remove({ agents: [...erased, 0] });
    engine.edit((transaction) => renameSpecies(transaction, "boid", "starling"));
    history.edit({ label: "count", gesture: new CountChange("starling", 25) }, (transaction) =>
      add(transaction, { spawn: [{ species: "starling", count: 5 }] }),
    );
    const { agents, species, paths } = await restart();
    expect(agents.filter((agent) => agent.species === "hawk")).toMatchObject([
      { x: 5 },
      { x: 1, y: 50, mass: 3, leader: 0 },
    ]);
    expect([agents.length, species.hawk.hunts, paths[0].species]).toEqual([27, ["starling"], ["starling"]]);
  });

  test("runs any moment that was made the start, until that is undone", async () => {
    const { engine, history, restart, startScene } = await open();
    await engine.step(50);
    const moment = engine.snapshot();
    history.startHere();
    await engine.step(50);
    expect(await restart()).toEqual(moment);
    expect([history.revert("undo"), engine.snapshot()]).toEqual(["restart", await run(SCENE, 100)]);
    history.revert("undo");
    expect(await run(startScene(), 0)).toEqual(await run(SCENE, 0));
  });
});

describe("after a rewind", () => {
  const lure = (transaction) =>
    transaction.apply({ type: "lure", lure: { x: 9, y: 9, radius: 200, scares: true } });
  test.each([
    ["an edit", ({ engine }) => engine.add({ obstacles: [{ x: 0, y: 0 }] }), "undo"],
    ["the lure", ({ history }) => history.edit({ label: null }, lure), "undo"],
    ["an undo", ({ history }) => history.revert("undo"), "redo"],
  ])(
    "taking back %s brings the old future back, and the new one can be had again",
    async (_, branch, back) => {
      const opened = await open();
      const { engine, history } = opened;
      for (const maxSpeed of [150, 100, 50]) {
        await engine.step(100);
        engine.set("species.boid.maxSpeed", maxSpeed);
      }
      const future = engine.snapshot();
      await history.seek(140);
      const past = engine.snapshot();
      branch(opened);
      await engine.step(20);
      const other = engine.snapshot();
      expect(history.end).toBe(160);
      history.revert(back);
      expect([engine.snapshot(), history.end]).toEqual([past, 300]);
      history.revert(back === "undo" ? "redo" : "undo");
      expect(engine.snapshot()).toEqual(other);
      history.revert(back);
      await history.seek(300);
      expect([engine.snapshot(), history.stacks.undo.length]).toEqual([future, 3]);
    },
  );
});

test("a random walk over edits, undo, redo, rewind and restart never throws, and undoing it all gives the scene back", async () => {
  const first = ({ world }) => world.settings.species[0].name;
  const edits = [
    (transaction) =>
      add(transaction, {
        spawn: [{ species: first(transaction), count: 3, ownTarget: true }],
        obstacles: [{ x: 50, y: 50 }],
      }),
    (transaction) =>
      add(transaction, {
        agents: [{ species: "hawk", x: 500, y: 9 }],
        emitters: [{ species: "hawk", x: 9, y: 9 }],
      }),
    (transaction) => remove(transaction, { agents: [1, 2, 21], targets: [0], paths: [0] }),
    (transaction) => update(transaction, "agents", [0, 3, 22], { y: 7, maxSpeed: 99, slot: { x: 1, y: 1 } }),
    (transaction) => update(transaction, "targets", [0, 1], { x: 77 }),
    (transaction) => set(transaction, ["species", first(transaction), "states"], { calm: { maxSpeed: 20 } }),
    (transaction) => set(transaction, "world.width", transaction.world.settings.world.width * 0.8),
    (transaction) => renameSpecies(transaction, first(transaction), `${first(transaction)}s`),
    (transaction) => removeAll(transaction, "agents"),
  ];
  const moves = fc.array(
    fc.oneof(
      fc.constantFrom(...edits),
      fc.constantFrom("undo", "redo", "restart", "here", "step", "step"),
      fc.nat(60),
    ),
    { minLength: 10, maxLength: 30 },
  );
  const lasting = ({ agents, step, time, nextId, sceneryIds, emitterProgress, species, ...scene }) => ({
    ...scene,
    species: Object.entries(species).map(([name, { caught, ...traits }]) => [name, traits]),
  });
  const began = await run(SCENE, 0);
  const property = fc.asyncProperty(moves, fc.boolean(), async (walk, isPaused) => {
    const { engine, history, restart, startScene } = await open();
    for (const move of walk) {
      if (typeof move === "function") history.edit({ label: "edit" }, move);
      else if (typeof move === "number") await history.seek(move);
      else if (move === "restart") await restart();
      else if (move === "here") history.startHere();
      else if (move === "step") await engine.step(isPaused ? 0 : 17);
      else history.revert(move);
    }
    while (history.revert("undo"));
    expect(lasting(engine.snapshot())).toEqual(lasting(began));
    if (isPaused) expect(engine.snapshot().agents).toEqual(began.agents);
    expect(await run(startScene(), 0)).toEqual(began);
  });
  await fc.assert(property, { seed: 12, numRuns: 60 });
});
