import { expect, test } from "vitest";
import { listen, ROOM, solo, start, WALKER } from "./helpers.ts";
import { throughFile } from "./saving.ts";

const bound = (behavior, x, targets) =>
  solo(
    { ...WALKER, behaviors: { [behavior]: {} } },
    { world: ROOM, agents: [{ x, y: 200, target: 0 }], targets },
  );

test.each(["navigate", "arrive", "seek"])(
  "a target that comes to meet one that uses %s is reached once",
  async (behavior) => {
    for (let gap = 200; gap < 204; gap += 0.5) {
      const simulation = await start(bound(behavior, 100, [{ x: 100 + gap, y: 200 }]));
      const events = listen(simulation, "arrived");
      for (let x = 100 + gap; x - 1.7 > simulation.snapshot().agents[0].x; x -= 1.7) {
        simulation.update("targets", [0], { x: x - 1.7 });
        simulation.stepSync();
      }
      simulation.stepSync(5);
      expect(events).toHaveLength(1);
    }
  },
);

test("one that starts at its target, or is given one that it is at, arrives once at each, and not again after a save", async () => {
  const simulation = await start(
    bound(
      "navigate",
      100,
      [100, 101].map((x) => ({ x, y: 200 })),
    ),
  );
  const events = listen(simulation, "arrived");
  simulation.on("arrived", ({ agent }) => simulation.update("agents", [agent], { target: 1 }));
  await simulation.step(60);
  expect(events.map(({ step, target }) => [step, target])).toEqual([
    [1, 0],
    [2, 1],
  ]);
  const loaded = await start(throughFile(simulation.snapshot()));
  const later = listen(loaded, "arrived");
  await loaded.step(60);
  expect(later).toEqual([]);
});

test("one target that is moved on by a little at each arrival is reached each time", async () => {
  const simulation = await start(bound("navigate", 100, [{ x: 120, y: 200 }]));
  let x = 120;
  simulation.on("arrived", () => {
    x += 6;
    if (x <= 180) simulation.update("targets", [0], { x });
  });
  await simulation.step(600);
  expect(x).toBe(186);
});
