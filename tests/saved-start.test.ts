// A save holds its start, and a link holds a moment exactly.
import { expect, test } from "vitest";
import { presetNames } from "../src/index.ts";
import { checkScene } from "../src/scenes/check-scene.ts";
import { presetScene } from "../src/scenes/presets.ts";
import { readLink, writeLink } from "../src/scenes/share-link.ts";
import { History } from "../src/simulation/history/history.ts";
import { savedStartOf, withStart } from "../src/simulation/history/saved-start.ts";
import { startOf } from "../src/simulation/history/start.ts";
import { startSceneOf } from "../src/simulation/history/start-scene.ts";
import { start } from "./helpers.ts";
import { throughFile } from "./saving.ts";

async function played(name, steps) {
  const engine = await start(name, { threads: 1 });
  const history = new History(engine, 0, startOf(checkScene(presetScene(name))));
  engine.stepSync(steps);
  return {
    engine,
    history,
    saved: () => withStart(engine.snapshot(), startSceneOf(engine.world, history.stacks.start)),
  };
}

async function restarted(file) {
  const { world } = await start(file, { threads: 1 });
  return startSceneOf(world, savedStartOf(file, world.registry)).scene;
}

test.each(presetNames.filter((name) => name !== "murmuration" && name !== "workbench"))(
  "%s restarts from its save as it began",
  async (name) => {
    const { saved } = await played(name, 20);
    const again = await start(await restarted(throughFile(saved())), { threads: 1 });
    expect(again.snapshot()).toEqual((await start(name, { threads: 1 })).snapshot());
  },
);

test("a start that was made mid-run keeps its totals, and targets that have gone since", async () => {
  const { engine, history, saved } = await played("predator-hunt", 200);
  engine.add({
    targets: [
      { x: 1, y: 2 },
      { x: 3, y: 4 },
    ],
  });
  engine.remove({ targets: [0] });
  history.startHere();
  const moment = engine.snapshot();
  expect(saved().start?.agents ?? moment.agents).toEqual(moment.agents);
  engine.stepSync(100);
  expect(moment.species.boid.caught).toBeGreaterThan(0);
  expect((await start(await restarted(throughFile(saved())))).snapshot()).toEqual(moment);
});

test.each([
  [{ spawn: [{ species: "gone", count: 1 }] }, /^start\.spawn\.0\.species: unknown species "gone"/],
  [{ agent: [] }, /^start\.agent: unknown key/],
])("a start that does not fit names its fault", (faulty, message) => {
  const scene = { species: { boid: {} }, start: faulty };
  expect(() => savedStartOf(scene, checkScene(scene).registry)).toThrow(message);
});

test("all 4,000 of vicsek fit in a link, to the bit", async () => {
  const { engine, saved } = await played("vicsek", 40);
  const { value } = await readLink(await writeLink(saved()));
  expect((await start(value, { threads: 1 })).snapshot()).toEqual(engine.snapshot());
});
