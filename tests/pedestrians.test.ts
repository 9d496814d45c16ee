// The person of `evacuation` beside measured crowds.
import { expect, test } from "vitest";
import {
  cornerFlow,
  corridorSpeed,
  counterflow,
  doorFlow,
  gateFlow,
  MEASURED,
} from "../bench/pedestrian-scenes.js";
import { presetScene } from "../src/scenes/presets.ts";
import { explain } from "../src/simulation/reports/explain.ts";
import { run, start } from "./helpers.ts";

const evacuation = presetScene("evacuation");

test.each(MEASURED.corridor)(
  "at %f people a square metre, it walks within 0.15 of %f m/s",
  async (density, speed) => {
    expect(Math.abs((await corridorSpeed(start, evacuation, density)) - speed)).toBeLessThan(0.15);
  },
);

test.each([
  ["door", doorFlow],
  ["gate", gateFlow],
])("its flow at the %s is within 30%% of the measured one", async (name, flowOf) => {
  expect(Math.abs((await flowOf(start, evacuation)) / MEASURED[name] - 1)).toBeLessThan(0.3);
});

test("a gate twice as wide lets about twice as many through", async () => {
  const ratio =
    (await gateFlow(start, evacuation, { width: 2 })) / (await gateFlow(start, evacuation, { width: 1 }));
  expect(Math.abs(ratio / 2 - 1)).toBeLessThan(0.15);
});

test("a corner 3 m wide passes more than two files of people can", async () => {
  // One file passes at most speed / (width + speed · timeGap) a second.
  expect(await cornerFlow(start, evacuation)).toBeGreaterThan((2 * 1.34) / (0.46 + 1.34 * 0.455));
});

test("two streams pass without a jam", async () => {
  expect((await counterflow(start, evacuation, 0.9)).flow).toBeCloseTo(0.9, 1);
});

/** A walker that wants to go at 2, with another body before it at this gap. */
const behind = (gap, other) => ({
  world: { border: "open", dt: 0.05 },
  species: {
    walker: { radius: 0.25, maxSpeed: 2, maxForce: null, behaviors: { headway: { timeGap: 0.8 } } },
    other: { radius: 0.5 },
  },
  agents: [
    { species: "walker", x: 0, y: 0, vx: 2 },
    { species: "other", x: 0.75 + gap, y: 0, ...other },
  ],
});

test.each([0, 0.4, 1.2, 3])(
  "with headway, the speed at a gap of %f is the gap over timeGap, at most",
  async (gap) => {
    const [walker] = (await run(behind(gap), 1)).agents;
    expect([walker.vx, walker.vy]).toEqual([expect.closeTo(Math.min(gap / 0.8, 2), 5), expect.closeTo(0, 5)]);
  },
);

test("headway leaves one that comes the other way to be passed, and the inspector shows its force", async () => {
  expect((await run(behind(0.4, { vx: -100 }), 1)).agents[0].vx).toBe(2);
  const engine = await start(behind(0.4));
  let forces;
  engine.stepper.onDecided = () => {
    ({ forces } = explain(engine.world, 0));
  };
  await engine.step();
  expect(forces).toEqual([
    { name: "headway", x: expect.closeTo((0.5 - 2) / 0.05, 3), y: expect.closeTo(0, 5) },
  ]);
});

test("slow walkers do not wedge in the mouth of a gate with cut corners", async () => {
  const jamb = (side) => ({
    points: [
      [0, 0.4],
      [0.15, 0.25],
      [1.1, 0.25],
      [1.1, 3],
      [0, 3],
    ].map(([x, y]) => [10 + x, 9 + side * y]),
  });
  const { person } = evacuation.species;
  const passedAt = async (maxSpeed) => {
    const scene = {
      ...evacuation,
      species: { person: { ...person, maxSpeed } },
      obstacles: [jamb(-1), jamb(1)],
      spawn: [{ count: 40, region: { x: 6, y: 7, width: 3.5, height: 4 }, speed: 0 }],
      targets: [{ x: 14, y: 9 }],
    };
    return 40 - (await run(scene, 700)).agents.length;
  };
  // The gaps between them take time too, so the flow falls by less than the speed.
  expect(await passedAt(0.8)).toBeGreaterThan((0.8 / 1.34) * (await passedAt(1.34)));
});
