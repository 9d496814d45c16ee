// Stop conditions, the handles that can be varied, and a scene's experiment as a sweep.
import { describe, expect, test } from "vitest";
import { nameBest } from "../src/cli/sweep-against.ts";
import { drawChart, meansOf } from "../src/experiments/chart.ts";
import { listFigures } from "../src/experiments/figures.ts";
import { roundRange, SceneryHandles } from "../src/experiments/handles.ts";
import { changesOf, pathsOf, planRuns, withChanges } from "../src/experiments/plan.ts";
import { sweepChart } from "../src/experiments/plot.ts";
import { prepareSweep } from "../src/experiments/prepare.ts";
import { attempt } from "../src/experiments/run.ts";
import { scattered } from "../src/experiments/scatter.ts";
import { parseStopCondition } from "../src/experiments/stop-condition.ts";
import { checkScene } from "../src/scenes/check-scene.ts";
import { renameSpecies } from "../src/simulation/edits/rename.ts";
import { flatFigures, measureFigure } from "../src/simulation/reports/statistics.ts";
import { program } from "../src/systems/schedule.ts";
import { box, start } from "./helpers.ts";

/** One who goes at the given speed from x = 0.25, in steps of a second, toward an exit that begins at x = 10. */
const walk = (page) => ({
  world: { dt: 1, border: "open" },
  species: { walker: { maxSpeed: 100 } },
  agents: [{ x: 0.25, y: 0, vx: 1 }],
  zones: [{ name: "out", exit: true, points: box(10, -5, 50, 10) }],
  page,
});

describe("a stop condition", () => {
  const figures = listFigures([
    checkScene({ species: { "a<b.c": {}, other: {} }, zones: [{ name: "door", points: box(0, 0, 1, 1) }] }),
  ]);

  test.each([
    ["a<b.c.count <= 0", { species: "a<b.c", figure: "count", comparison: "<=", value: 0 }],
    [
      "other.zones.door.entered>-1e2",
      { species: "other", figure: "zones.door.entered", comparison: ">", value: -100 },
    ],
  ])("%s is read", (text, condition) => expect(parseStopCondition(text, figures)).toEqual(condition));

  test.each([
    ["other.count=0", "must be a figure, one of"],
    ["other.count<", "must be a figure, one of"],
    ["other.count=<3", "unknown figure"],
    ["other.cuont<3", 'Did you mean "other.count"'],
    ["count<3", "several species"],
  ])("%s is refused", (text, message) => expect(() => parseStopCondition(text, figures)).toThrow(message));

  test.each(["castle", "ecosystem", "predator-hunt"])(
    "in %s, each figure alone is what the statistics say",
    async (name) => {
      const engine = await start(name, { threads: 1 });
      engine.stepSync(30);
      for (const [index, stats] of Object.values(engine.stats().species).entries())
        for (const [figure, value] of flatFigures(stats))
          expect(measureFigure(engine.world, index, figure), figure).toBe(value);
    },
  );
});

test("an experiment times each run to the step, and leaves the time out where it never ends", async () => {
  const vary = [{ path: "agents.0.vx", label: "speed", from: 0, to: 4, step: 2, origin: 0.5, scale: 0.5 }];
  const sweep = prepareSweep(
    walk({ until: "count<1", experiment: { vary, seeds: 1, seconds: 15, scatter: false } }),
    program.registry,
  );
  const times = [];
  for (const run of sweep.runs)
    times.push((await attempt(sweep.setup, changesOf(sweep.variables, run, 1))).time);
  expect(times).toEqual([undefined, Math.ceil(9.75 / 1.5), Math.ceil(9.75 / 2.5)]);
});

describe("a handle", () => {
  async function varied(obstacles, point, width) {
    const engine = await start({ species: { boid: {} }, obstacles: [{ x: 900, y: 900 }, ...obstacles] });
    engine.remove({ obstacles: [0] });
    const handle = new SceneryHandles(engine.world).at(point, 1);
    const experiment = { vary: [{ ...handle.varied, from: width }], outcome: "boid.count" };
    const { scene, variables, runs } = prepareSweep(
      { ...engine.snapshot(), page: { experiment } },
      program.registry,
    );
    return { handle, obstacles: withChanges(scene, changesOf(variables, runs[0], 1)).obstacles };
  }

  test("at a wall's end is the clear width of the gap that it faces, and an open door there comes along", async () => {
    const wall = (y, y2, more) => ({ x: 10, y, x2: 10, y2, radius: 0.25, ...more });
    const { handle, obstacles } = await varied(
      [wall(3, 5, { open: true }), wall(0, 3), wall(8, 5)],
      { x: 10, y: 5.2 },
      4,
    );
    expect([handle.varied.label, handle.value]).toEqual(["door width", 1.5]);
    expect(obstacles.map(({ y, y2 }) => [y, y2])).toEqual([
      [3, 7.5],
      [0, 3],
      [8, 7.5],
    ]);
  });

  test("at a rectangle's corner moves its whole edge", async () => {
    const { obstacles } = await varied(
      [{ points: box(0, 0, 20, 3) }, { points: box(26, 0, 20, 3) }],
      { x: 20, y: 3 },
      10,
    );
    expect(obstacles[0].points).toEqual(box(0, 0, 16, 3));
  });

  test("in a circle is its radius", async () => {
    const { obstacles } = await varied([{ x: 5, y: 5, radius: 4 }], { x: 4, y: 4 }, 2);
    expect(obstacles).toMatchObject([{ radius: 2 }]);
  });

  test("that is gone is named", () => {
    const experiment = { vary: [{ path: "obstacles.3.x", label: "the gap", from: 1 }] };
    expect(() => prepareSweep(walk({ experiment }), program.registry)).toThrow(
      "the gap is no longer in the scene",
    );
  });
});

test("paths are split only between pieces of scenery", () => {
  expect(
    ["species.a+b.mass", "obstacles.0.x+zones.1.points.0.0"].map((path) => pathsOf(path).length),
  ).toEqual([1, 2]);
});

test("scattering keeps who is special, and puts the others in their box", () => {
  const agents = [
    { id: 0, x: 1, y: 2, vx: 3, vy: 4 },
    { id: 1, x: 5, y: 9, leader: 3 },
    { id: 2, x: 4, y: 8 },
    { id: 3, x: 0, y: 0 },
    { id: 4, x: 0, y: 0, maxSpeed: 7 },
  ];
  const scene = scattered({ species: { boid: {} }, agents });
  expect(scene.agents.map(({ id }) => id)).toEqual([3, 4]);
  expect(scene.spawn).toMatchObject([
    { count: 2, region: { x: 1, y: 2, width: 3, height: 6 }, speed: [0, 5] },
    { count: 1, leader: 3 },
  ]);
});

test("scattering gives nobody the mass of another", async () => {
  const agents = [
    { x: 1, y: 2, mass: 5 },
    { x: 3, y: 4 },
    { x: 5, y: 6 },
  ];
  const engine = await start(scattered({ species: { boid: {} }, agents }));
  expect(engine.snapshot().agents.map(({ mass = 1 }) => mass)).toEqual([5, 1, 1]);
});

test("a count that is varied is of all the species' agents, however they start", async () => {
  const sweepFrom = (from) => {
    const vary = [{ path: "species.boid.count", label: "count", from, to: 12, step: 4 }];
    const experiment = { vary, outcome: "boid.count", seeds: 1, seconds: 0.1, scatter: false };
    const lists = { agents: [{ x: 1, y: 1 }], spawn: [{ count: 3 }, { count: 5 }] };
    return prepareSweep({ species: { boid: {} }, ...lists, page: { experiment } }, program.registry);
  };
  const { setup, variables, runs } = sweepFrom(4);
  const outcomes = await Promise.all(runs.map((run) => attempt(setup, changesOf(variables, run, 1))));
  expect(outcomes.map(({ figures }) => figures.get("boid.count"))).toEqual([4, 8, 12]);
  expect(() => sweepFrom(3)).toThrow("from 4 up");
});

test("a new name reaches the experiment and the stop condition", async () => {
  const experiment = { vary: [{ path: "species.walker.mass", label: "mass" }], outcome: "walker.milling" };
  const engine = await start(walk({ until: "walker.count<1", experiment }));
  engine.edit((transaction) => renameSpecies(transaction, "walker", "hiker"));
  expect(JSON.stringify(engine.snapshot().page).match(/\w+ker/g)).toEqual(["hiker", "hiker", "hiker"]);
});

test("an error bar is the standard error, and labels stay text", () => {
  const points = [2, 4, 4, 6].map((y) => [1, y]);
  expect(meansOf(points)).toEqual([{ x: 1, mean: 4, error: expect.closeTo(Math.sqrt(8 / 3) / 2), count: 4 }]);
  const svg = drawChart({ series: [{ label: "<b>", points }], xLabel: "&", yLabel: "y" });
  expect([svg.match(/error-bar/g).length, svg.includes("<b>")]).toEqual([1, false]);
});

test("a plot marks the values at which runs were left out, and not those still to end", () => {
  const variables = [{ path: "width", values: [1, 2, 3] }];
  const results = [[], [], [], [["time", 4]], [["time", 3]]].map((entries) => new Map(entries));
  const svg = drawChart(sweepChart(variables, planRuns(variables, 2), results, [["time", "time"]], "time"));
  const placeOf = (pattern) => new RegExp(`<text x="([\\d.]+)"[^>]*>${pattern}<`).exec(svg)[1];
  expect(svg.match(/×\d/g)).toEqual(["×2", "×1"]);
  expect(["×2", "×1"].map((mark) => placeOf(`<tspan[^>]*>${mark}`))).toEqual(["1", "2"].map(placeOf));
});

test("the best fit names those within twice the standard error of their difference", () => {
  const variables = [{ path: "p", values: [1, 2, 3] }];
  // Each mean has a standard error of 1, so the line is at 2.83 above the best.
  const results = [3.8, 5.8, 1, 3, 3.9, 5.9].map((distance) => new Map([["distance", distance]]));
  expect(nameBest(variables, planRuns(variables, 2), results, "a.milling")).toMatch(
    /^best: p=2, at a distance of 2 in a.milling .*\nIt is within the noise of p=1\. [^\n]*$/,
  );
});

test("a suggested range is round", () => {
  expect(roundRange(0.57, 1.9)).toEqual({ from: 0.6, to: 1.8, step: 0.2 });
});
