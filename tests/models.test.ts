// The ecosystem and the sheepdog, and the player's hold on the dog.
import { describe, expect, test } from "vitest";
import { presetScene } from "../src/scenes/presets.ts";
import { explain } from "../src/simulation/reports/explain.ts";
import { distance, mean, run, speed, start } from "./helpers.ts";

test.each(["ecosystem", "sheepdog"])(
  "%s goes on from a save with the same bits, on the other kernel",
  async (name) => {
    expect(await run(await run(name, 40), 40, { kernel: "scalar" })).toEqual(await run(name, 80));
  },
);

describe("ecosystem", () => {
  test("living costs energy, a catch gives it, a birth halves it, and the starved go", async () => {
    const animal = (x, level) => ({ species: "animal", x, y: 100, components: { energy: { level } } });
    const { agents } = await run(
      {
        world: { dt: 0.25 },
        species: {
          plant: {},
          animal: { hunts: ["plant"], catch: {}, components: { energy: { meal: 3, fertile: 20 } } },
        },
        agents: [
          animal(100, 10),
          animal(200, 10),
          animal(300, 30),
          animal(400, 0.5),
          { species: "plant", x: 201, y: 100 },
        ],
        systems: { metabolism: { cost: 2 }, births: {} },
      },
      1,
    );
    expect(agents.map(({ id, x, components }) => [id, x, components.energy.level])).toEqual([
      [0, 100, 9.5],
      [1, 200, 12.5],
      [2, 300, 14.75],
      [5, 300, 14.75],
    ]);
  });

  test("with nothing to spend, births stop at their limit", async () => {
    const scene = {
      species: { animal: { components: { energy: { level: 1e9 } } } },
      spawn: [{ count: 1 }],
      systems: { births: { limit: 20 } },
    };
    expect((await run(scene, 12)).agents).toHaveLength(20);
  });

  /** How often a series goes from well below its mean to well above it, or back. */
  function swings(counts) {
    const sides = counts.map((count) => count / mean(counts) - 1).filter((off) => Math.abs(off) > 0.2);
    return sides.filter((off, index) => off * sides[index - 1] < 0).length;
  }

  test("all three last five minutes in 9 of 10 seeds, and the hunters' cycles follow the grazers'", async () => {
    const lasting = [];
    for (let seed = 1; seed <= 10 && lasting.length < 9; seed++) {
      const scene = { ...presetScene("ecosystem"), seed };
      const simulation = await start(scene);
      const counts = { grass: [], grazer: [], hunter: [] };
      for (let time = 0; time < 300; time += 5) {
        await simulation.step(Math.round(5 / scene.world.dt));
        const { species } = simulation.stats();
        for (const name in counts) counts[name].push(species[name].count);
      }
      if (Math.min(...Object.values(counts).flat()) > 0) lasting.push(counts);
    }
    expect(lasting).toHaveLength(9);
    expect(mean(lasting.map(({ hunter }) => swings(hunter)))).toBeGreaterThanOrEqual(3);
    for (const { grazer, hunter } of lasting) {
      expect(swings(grazer)).toBeGreaterThanOrEqual(4);
      // Hunters vary less, so in a calm run only their largest cycle counts.
      expect(swings(hunter)).toBeGreaterThanOrEqual(2);
      // The area that the two counts enclose is positive when they go round with the grazers ahead.
      const area = hunter
        .slice(1)
        .map((next, at) => (grazer[at] + grazer[at + 1] - 2 * mean(grazer)) * (next - hunter[at]));
      expect(mean(area)).toBeGreaterThan(0);
    }
  }, 180_000);
});

describe("sheepdog", () => {
  test.each([
    [
      "drives a close flock from spacing · √N behind",
      [
        [500, 290],
        [500, 310],
        [490, 300],
        [510, 300],
      ],
      [480, 300],
    ],
    [
      "fetches the furthest from spacing behind",
      [
        [500, 300],
        [500, 300],
        [500, 400],
      ],
      [500, 410],
    ],
    [
      "forgets those in the pen",
      [
        [500, 300],
        [900, 350],
      ],
      [490, 300],
    ],
    ["stops short of a sheep", [[120, 100]], null],
    ["rests when all are in the pen", [[900, 350]], null],
  ])("the dog %s", async (_, sheep, aim) => {
    const herd = { spacing: 10, weight: 1 };
    const scene = {
      world: { border: "open", dt: 1 },
      species: {
        dog: { maxSpeed: 100, hunts: ["sheep"], perception: { radius: 2000 }, behaviors: { herd } },
        sheep: {},
      },
      agents: [
        { species: "dog", x: 100, y: 100, vx: 7 },
        ...sheep.map(([x, y]) => ({ species: "sheep", x, y })),
      ],
      targets: [{ x: 900, y: 300 }],
    };
    const [{ vx, vy }] = (await run(scene, 1)).agents;
    const way = aim?.map((value) => value - 100);
    const expected = way?.map((value) => (100 * value) / Math.hypot(...way)) ?? [0, 0];
    expect([vx, vy]).toEqual(expected.map((value) => expect.closeTo(value, 3)));
  });

  async function penned(nearest, seed) {
    const scene = { ...presetScene("sheepdog"), seed };
    scene.species.sheep.perception.nearest = nearest;
    const simulation = await start(scene);
    const count = () => simulation.stats().species.sheep.states.penned;
    for (let step = 0; step < 2000 && count() < 50; step += 100) await simulation.step(100);
    expect(simulation.warnings()).toEqual([]);
    return count();
  }

  test("pens all the sheep when they heed most of the flock, and fails when they heed few", async () => {
    for (const seed of [1, 2, 3]) {
      expect(await penned(40, seed)).toBe(50);
      expect(await penned(3, seed)).toBeLessThan(25);
    }
  }, 60_000);

  const hold = (engine, lure) => engine.edit((transaction) => transaction.apply({ type: "lure", lure }));
  const dogOf = (engine) => engine.snapshot().agents.find(({ species }) => species === "dog");

  test.each(["sum", "direction"])(
    "a dog that combines by %s stops on a far lure, and herds again when let go",
    async (combine) => {
      const scene = presetScene("sheepdog");
      scene.species.dog.combine = combine;
      const engine = await start(scene);
      const lure = { x: 900, y: 60, radius: 14, scares: false, takesOver: "dog" };
      hold(engine, lure);
      await engine.step(20);
      Array.from(engine.stepper.preview());
      expect(explain(engine.world, dogOf(engine).id).forces.map(({ name }) => name)).toEqual(["lure"]);
      await engine.step(180);
      expect(distance(dogOf(engine), lure)).toBeLessThan(0.5);
      expect(speed(dogOf(engine))).toBeLessThan(0.5);
      hold(engine, null);
      await engine.step(50);
      expect(distance(dogOf(engine), lure)).toBeGreaterThan(100);
    },
  );

  test("a lure that has taken over the dog draws in no sheep", async () => {
    const sheepAfter = async (lure) => {
      const engine = await start({ ...presetScene("sheepdog"), agents: [] });
      hold(engine, lure);
      await engine.step(20);
      return engine.snapshot().agents;
    };
    expect(await sheepAfter({ x: 500, y: 400, radius: 900, scares: false, takesOver: "dog" })).toEqual(
      await sheepAfter(null),
    );
  });

  test("a player that is no species is refused", async () => {
    await expect(start({ ...presetScene("sheepdog"), page: { player: "dig" } })).rejects.toThrow(
      /page\.player.*"dig"/,
    );
  });
});

test.each([
  [true, Math.PI / 4],
  [false, Math.atan2(2, 3)],
])(
  "couzin with normalize %s adds three headings and two directions at the right angle",
  async (normalize, angle) => {
    const agents = [
      [0, 0],
      [20, 0],
      [-20, 0],
      [0, 30],
      [0, 40],
    ].map(([x, y]) => ({ x, y, vx: 100 }));
    const species = {
      fish: { maxSpeed: 100, maxForce: null, behaviors: { couzin: { weight: 60, normalize } } },
    };
    const [{ vx, vy }] = (await run({ world: { border: "open" }, species, agents }, 1)).agents;
    expect(Math.atan2(vy, vx)).toBeCloseTo(angle, 4);
  },
);
