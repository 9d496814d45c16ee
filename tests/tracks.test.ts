import { readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { checkScene } from "../src/scenes/check-scene.ts";
import { TRAJECTORY_HEADER, trajectoryRows } from "../src/simulation/reports/csv.ts";
import { dueArrivals, listArrivals } from "../src/tracks/arrivals.ts";
import { fittedLevel, suits } from "../src/tracks/fitted-level.ts";
import { Meter } from "../src/tracks/meter.ts";
import { readTrackFile, startsAsTracks } from "../src/tracks/reading/index.ts";
import { calibrate } from "../src/tracks/recording.ts";
import { box, dice, ENCODINGS, fixture, start } from "./helpers.ts";

async function* piecesOf(contents, size = 1 << 16) {
  const bytes = Buffer.from(contents);
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

async function read(contents, { columns, size, ...given } = {}) {
  return calibrate(await readTrackFile(piecesOf(contents, size), "t.csv", columns), given);
}

function measureAll(recording, scene = {}) {
  const meter = new Meter(recording, checkScene({ species: { any: {} }, ...scene }));
  return Array.from(recording.steps.keys(), (frame) => meter.measure(frame));
}

const figuresOf = async (contents, options, scene) =>
  measureAll(await read(contents, options), scene).map(({ species }) => species.recorded);

describe("one walks right at 1 m/s, one walks up at 2 m/s and is lost in the last frame", () => {
  const ROWS = [
    [1, 0, 0.5, 0],
    [1, 1, 1, 0],
    [1, 2, 1.5, 0],
    [2, 0, 3.5, 4],
    [2, 1, 3.5, 5],
  ];
  const lines = (write) => ROWS.map((row, index) => write(...row, index)).join("\n");
  const LONG = `frame,id,x,y\n${lines((id, frame, x, y) => [frame, id, x, y])}\n`;
  const PEDPY = lines((...row) => `${row.slice(0, 4).join("\t")}\t1.8`);
  const CENTIMETRES = lines((id, frame, x, y) => `  ${id}  ${frame} ${100 * x} ${100 * y} 180`);
  const WIDE = "0.5,0,3.5,4\n1,0,3.5,5\n1.5,0,nan,nan";
  const timed = (...times) =>
    WIDE.split("\n")
      .map((row, frame) => `${times[frame]},${row}`)
      .join("\n");
  const fps = 2;

  test.each([
    ["PedPy", `# framerate: 2 fps\n# id frame x/m y/m z/m\n${PEDPY}`],
    ["JuPedSim", `#framerate: 2.00\n#X,Y,Z: the coordinates (in cm)\n\n#ID\tFR\tX\tY\tZ\n${CENTIMETRES}`],
    [
      "PeTrack",
      `# PeTrack project: 040_c.pet\n# framerate: 2 fps\n# id frame x/cm y/cm z/cm\n${CENTIMETRES}`,
    ],
    ["no header", CENTIMETRES, { fps, unit: "cm" }],
    [
      "no header, in another order",
      lines((id, frame, x, y) => [frame, y, x, id]),
      { fps, columns: ["frame", "y", "x", "id"] },
    ],
    ["long", `${LONG}2,2,NA,NA`, { fps }],
    ["joined end to end", LONG.replace("0,2,", "\uFEFFframe,id,x,y\n0,2,"), { fps }],
    ["wide and joined end to end", `X1,Y1,X2,Y2\n${WIDE.replace("\n", "\nX1,Y1,X2,Y2\n")}`, { fps }],
    [
      "R",
      `"","Frame","Track ID","X","Y"\n${lines((id, frame, x, y, row) => `"${row}",${frame},"bee ${id}",${x},${y}`)}`,
      { fps },
    ],
    [
      "printed by R",
      `frame id x y\n${lines((id, frame, x, y, row) => `${row + 1} ${frame} ${id} ${x} ${y}`)}`,
      { fps },
    ],
    [
      "a Finnish spreadsheet",
      `Koe 3;;\r\n${LONG.replaceAll(",", ";").replaceAll(".", ",").replaceAll("\n", "\r\n")};;;`,
      { fps },
    ],
    [
      "milliseconds and millimetres",
      `time (ms),particle,pos_x_mm,pos_y_mm\n${lines((id, frame, x, y) => [500 * frame, `${id}.0`, 1000 * x, 1000 * y])}`,
    ],
    [
      "a row of units, and spots' ids",
      `ID,TRACK_ID,POSITION_X,POSITION_Y,T\n,,(cm),(cm),(sec)\n${lines((id, frame, x, y, row) => [row, id, 100 * x, 100 * y, frame / 2])}`,
    ],
    ["wide", `seconds,x1,y1,x2,y2\n${timed(0, 0.5, 1)}`],
    [
      "wide, by the clock",
      `time,a_x,a_y,b_x,b_y\n${timed("0:59.5", "1:00", "1:00.5").replace("nan,nan", ",")}`,
    ],
    ["wide, from NumPy", `# seconds,x1,y1,x2,y2\n${timed("0e0", "5.0e-01", "1e+00")}`],
    ["a name too many", `# id frame x y z marker\n${PEDPY}`, { fps }],
    ["wide, with no frames", `X1,Y1,X2,Y2\n${WIDE}`, { fps }],
    ...Object.entries(ENCODINGS).map(([name, encode]) => [name, encode(LONG), { fps, size: 7 }]),
  ])("%s", async (_, contents, options) => {
    expect(await figuresOf(contents, options)).toMatchObject([
      {
        count: 2,
        speedMean: expect.closeTo(1.5, 9),
        nearestMean: expect.closeTo(5, 9),
        polarization: expect.closeTo(Math.SQRT1_2, 9),
      },
      { count: 2, speedSd: expect.closeTo(0.5, 9), distanceMean: expect.closeTo(Math.hypot(2.5, 5), 9) },
      { count: 1, speedMean: expect.closeTo(1, 9), nearestMean: null },
    ]);
    expect(await startsAsTracks(piecesOf(contents))).toBe(
      !options?.columns && !`${contents}`.startsWith("X1"),
    );
  });

  test.each([
    [LONG, {}, /^t.csv: does not say how many frames.*--fps.*taken as given.*--unit/],
    [`# framerate: 2\n${PEDPY}`, { fps: 25 }, /has 2 frames a second, but --fps is 25/],
    [`# id frame x/m y/m z/m\n${PEDPY}`, { fps, unit: "cm" }, /is in m, but --unit is cm/],
    [`${LONG}1,2,3,4`, { fps }, /two positions for 2 in frame 1/],
    [LONG.replace("id", "bee"), { fps }, /no column that tells individuals apart.*--columns/],
    [LONG.replace("frame", "when"), { fps }, /no column of frames or times/],
    [LONG.replace("x,y", "east,north"), { fps }, /line 1: nothing says which columns.*--columns/],
    [`${LONG}3,1,abc,4`, { fps }, /line 7: x must be a number, not "abc"/],
    [`${LONG}3,1,2`, { fps }, /line 7: has an x, but no y/],
    [`${LONG}3,1,2,5,0,5`, { fps }, /line 7: has 6 values.*decimal mark/],
    [`${LONG}3.5,1,2,0`, { fps }, /line 7: the frame must be a whole number/],
    ["t;x;y\n0;1,5;2,5\n1;919.600;3", {}, /line 3: x can be read two ways/],
    ["frame,x,y,x,y\n0,1,2,3,4", { fps }, /line 1: can be read two ways: "x"/],
    ["frame,id,x,y\n0,1,nan,nan", { fps }, /has no positions/],
    ["frame,id,x,y\n", { fps }, /has no rows/],
    ["", {}, /is empty/],
    [Buffer.from([0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 3]), {}, /is not a text file/],
  ])("a file is refused with the cause (%#)", async (contents, options, message) => {
    await expect(read(contents, options)).rejects.toThrow(message);
  });
});

test("no obstacle list is taken for tracks", async () => {
  const lists = [
    ...readdirSync("tests/fixtures/obstacle-lists").map((name) => fixture(`obstacle-lists/${name}`)),
    "id,x,y\n1,5,6",
    "x1;y1;x2;y2\n1;2;3;4",
    "id,x,y,radius,time\n1,5,6,7,8",
  ];
  for (const list of lists) expect(await startsAsTracks(piecesOf(list))).toBe(false);
});

test("speed is the central difference, one-sided beside a gap, and unknown for one who is seen once", async () => {
  const rows = [0, 1, 2, 6, 7].map((frame) => `${frame},a,${frame * frame},0`);
  const figures = await figuresOf(`frame,id,x,y\n${rows.join("\n")}\n1,once,9,9\n4,a,,`, { fps: 1 });
  expect(figures.map(({ count, speedMean, polarization }) => [count, speedMean, polarization])).toEqual([
    [1, 1, 1],
    [2, 2, 1],
    [1, 3, 1],
    [0, null, null],
    [1, 13, 1],
    [1, 13, 1],
  ]);
});

test("rounded times are numbered as frames, and skipped ones are left out", async () => {
  const frames = [...Array(400).keys()].filter((frame) => frame % 50 !== 7);
  const { steps } = await read(
    `seconds,x,y\n${frames.map((frame) => `${(frame / 28).toFixed(3)},1,2`).join("\n")}`,
  );
  expect([...steps]).toEqual(frames);
});

test("a long file reads the same in any order and any pieces, and its errors name the right line", async () => {
  const roll = dice(1);
  const rows = Array.from(
    { length: 14_000 },
    (_, row) => `${Math.floor(row / 20)},"fish\r\n${row % 20}",${roll(0, 99)},${roll(0, 99)}`,
  ).filter(() => roll() > 0.1);
  const text = (list) => `frame,id,x,y\r\n${list.join("\r\n")}\r\n`;
  const shuffled = rows
    .map((row) => [roll(), row])
    .sort(([first], [second]) => first - second)
    .map(([, row]) => row);
  const mixed = text(shuffled);
  expect(mixed.length).toBeGreaterThan(600_000);
  const figures = await figuresOf(text(rows), { fps: 1, size: 1e9 });
  expect(figures.reduce((sum, { count }) => sum + count, 0)).toBe(rows.length);
  expect(await figuresOf(mixed, { fps: 1, size: 4099 })).toEqual(figures);
  await expect(read(`${mixed}0,new,?!,0`, { size: 4099 })).rejects.toThrow(
    `line ${2 * rows.length + 2}: x must`,
  );
});

test.each(["wrap", "bounce"])(
  "a run's own tracks give the very statistics of that run: %s",
  async (border) => {
    const scene = {
      seed: 3,
      world: { width: 300, height: 200, border },
      species: { a: { behaviors: { cohesion: {}, wander: {} } }, b: { behaviors: { separation: {} } } },
      spawn: [
        { species: "a", count: 40 },
        { species: "b", count: 9 },
      ],
      zones: [
        { name: "pond", points: box(0, 50, 120, 100) },
        { name: "line", points: box(200, 0, 0.25, 200), species: ["a"] },
      ],
    };
    const simulation = await start(scene);
    const expected = [];
    let text = TRAJECTORY_HEADER;
    for (let step = 0; step < 60; step++, await simulation.step()) {
      expected.push({ ...simulation.stats(), time: expect.closeTo(step / 60, 9) });
      text += [...trajectoryRows(step, simulation.agents())].join("");
    }
    expect(expected.at(-1).species.a.zones.line.entered).toBeGreaterThan(2);
    expect(measureAll(await read(text, { fps: 60 }), scene)).toEqual(expected);
  },
);

describe("on a floor plan", () => {
  const TRACKS =
    "# framerate: 2\n# id frame x/cm y/cm\n1 10 -100 300\n1 11 -100 400\n2 11 200 100\n2 12 100 100";
  const world = { width: 10, height: 8, dt: 0.25, border: "bounce", unit: "m", plan: { x: -5, y: 6 } };

  test("centimetres become metres, and y is turned over", async () => {
    const figures = await figuresOf(
      TRACKS,
      {},
      { world, zones: [{ name: "top", points: box(3, 1, 2, 1.5) }] },
    );
    expect(figures.map(({ zones }) => zones.top)).toEqual([
      { count: 0, density: 0, speedMean: null, entered: 0 },
      { count: 1, density: 1 / 3, speedMean: 2, entered: 1 },
      { count: 0, density: 0, speedMean: null, entered: 1 },
    ]);
  });

  test("agents come when and where the recorded ones do, bound for the target nearest to where those end", async () => {
    const targets = [
      { x: 6, y: 7 },
      { x: 4, y: 0 },
    ];
    const simulation = await start({ world, species: { person: {} }, targets });
    const arrivals = listArrivals(await read(TRACKS), world);
    expect([0, 1, 2, 3].map((step) => dueArrivals(arrivals, simulation.world, step))).toEqual([
      [{ species: "person", x: 4, y: 3, vx: 0, vy: -2, target: 1 }],
      [],
      [{ species: "person", x: 7, y: 5, vx: -2, vy: 0, target: 0 }],
      [],
    ]);
  });

  test("tracks that have none get a world around them", async () => {
    const recording = await read(TRACKS);
    const fitted = fittedLevel(recording).world;
    expect(fitted).toMatchObject({
      width: 3.3,
      height: 3.3,
      unit: "m",
      plan: { x: -1.15, y: expect.closeTo(4.15) },
    });
    expect([fitted, { width: 1600, height: 900 }].map((each) => suits(recording, each))).toEqual([
      true,
      false,
    ]);
  });
});
